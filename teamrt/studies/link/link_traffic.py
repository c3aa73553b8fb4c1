"""What a team of six puts on the air in a match, by multicast and by unicast."""

from collections import Counter
from typing import TYPE_CHECKING

from teamrt.link.messages import COACH
from teamrt.link.wire import PACKET_HEADERS
from teamrt.sim.channel import Channel, on_air
from teamrt.sim.lockstep import Simulation
from teamrt.sim.random_streams import stream
from teamrt.studies.study import Experiment, Figure, Findings, Study

if TYPE_CHECKING:
    from matplotlib.figure import Figure as Canvas

_DURATION = 30
_MODES = ("multicast", "unicast")


def _match(experiment: Experiment, seed: int) -> tuple[dict[str, Channel], set[str]]:
    """Sends the messages of a match over both channels. Also returns what the links object to."""
    robots, channels, problems = experiment.settings.team.robots, {}, set[str]()
    for mode in _MODES:
        settings = on_air(experiment.settings, robots, multicast=mode == "multicast")
        channels[mode] = Channel(settings, stream(seed, mode))
        for member in (COACH, *robots):
            channels[mode].join(member)
    match = Simulation.of_match(
        experiment.software, experiment.settings, seed=seed, duration=_DURATION
    )
    for snapshot in match:
        for mode, channel in channels.items():
            channel.run_until(snapshot.time)
            for member, heard in match.teams["us"].sent.items():
                station = channel.stations[member]
                now = station.clock(channel.now)
                station.endpoint.publish(heard.message, now)
                current = station.endpoint.problems.current(now).values()
                problems.update(f"{mode}: {problem}" for problem in current)
    return channels, problems


def _by_second(channel: Channel) -> list[float]:
    """Mbit/s."""
    sizes: Counter[int] = Counter()
    for sent in channel.log:
        sizes[int(sent.start)] += sum(len(data) + PACKET_HEADERS for data, _ in sent.copies)
    return [8e-6 * sizes[second] for second in range(_DURATION)]


def _run(experiment: Experiment) -> Findings:
    rates: dict[str, list[float]] = {mode: [] for mode in _MODES}
    largest, problems = 0, set()
    for seed in experiment.seeds():
        channels, noted = _match(experiment, seed)
        problems |= noted
        for mode, channel in channels.items():
            rates[mode] += _by_second(channel)
            largest = max(largest, *(len(data) for sent in channel.log for data, _ in sent.copies))

    def draw(canvas: "Canvas") -> None:
        axes = canvas.subplots()
        for mode, series in rates.items():
            axes.plot(series, label=mode)
        axes.set(xlabel="time (s)", ylabel="whole team (Mbit/s)", ylim=(0, None))
        axes.legend()

    figures = (
        *(
            Figure(f"{mode}, busiest second", "Mbit/s", {"default": max(rates[mode])}, at_most=goal)
            for mode, goal in zip(_MODES, (0.5, 2.2), strict=True)
        ),
        Figure("largest datagram", "bytes", {"default": largest}, at_most=1200),
    )
    return Findings(figures, draw, {"problems": sorted(problems)})


STUDY = Study("Measure the team's traffic in a match, with packet headers", _run)
