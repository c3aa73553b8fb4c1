"""Twenty members on one channel: how soon slots settle, and how many frames overlap."""

from collections.abc import Sequence
from itertools import pairwise
from math import inf
from random import Random
from statistics import fmean
from typing import TYPE_CHECKING

from teamrt.sim.channel import Channel, Transmission, on_air
from teamrt.sim.random_streams import stream
from teamrt.studies.study import Experiment, Figure, Findings, Study

if TYPE_CHECKING:
    from matplotlib.figure import Figure as Canvas

_MEMBERS = 20
_AIRTIME = 0.0008  # 550 bytes and a preamble at 6 Mbit/s
_STAGE = 3.0
_TOLERANCE = 0.3  # of a slot, by which the gap between two frames may be off
_CHANGES = ("a member is lost", "it joins", "the reference is lost", "it joins again")


def _settled(log: Sequence[Transmission], members: Sequence[int], period: float) -> float:
    """From when on all take their turns in order and evenly spaced."""
    following, slot = dict(pairwise([*members, members[0]])), period / len(members)
    since = log[0].start
    for before, after in pairwise(log):
        even = abs(after.start - before.start - slot) < _TOLERANCE * slot
        if after.overlapped or following[before.sender] != after.sender or not even:
            since = after.start
    return since if since < log[-1].start - 10 * period else inf


def _with_slots(experiment: Experiment, chance: Random) -> tuple[list[Transmission], list[float]]:
    """Every frame after the start-up, and the time to settle after that and each change."""
    settings = on_air(experiment.settings, tuple(range(1, _MEMBERS)))
    channel, period = Channel(settings, chance, airtime=_AIRTIME), settings.link.round
    for starter in chance.sample(range(_MEMBERS), _MEMBERS):
        channel.run_until(channel.now + chance.uniform(0.0, 2 * period / _MEMBERS))
        channel.join(starter)
    victim, times, starts = chance.randrange(1, _MEMBERS), [], []
    for member in (None, victim, victim, 0, 0):
        if member in channel.stations:
            del channel.stations[member]
        elif member is not None:
            channel.join(member)
        began = channel.now
        starts.append(len(channel.log))
        channel.run_until(began + _STAGE + chance.uniform(0.0, period))
        times.append(_settled(channel.log[starts[-1] :], sorted(channel.stations), period) - began)
    return channel.log[starts[1] :], times


def _unsynchronised(period: float, chance: Random) -> list[Transmission]:
    """Each keeps the phase that it started with, on its own clock."""
    log = []
    for member in range(_MEMBERS):
        phase, own = chance.uniform(0.0, period), period * (1 + chance.uniform(-2e-4, 2e-4))
        rounds = range(round(len(_CHANGES) * _STAGE / period))
        log += [Transmission(member, phase + n * own, []) for n in rounds]
    log.sort(key=lambda sent: sent.start)
    for before, after in pairwise(log):
        if after.start - before.start < _AIRTIME:
            before.overlapped = after.overlapped = True
    return log


def _run(experiment: Experiment) -> Findings:
    period = experiment.settings.link.round
    shares: dict[str, list[float]] = {"TDMA": [], "unsynchronised": []}
    logs: dict[str, list[Transmission]] = {}
    times = []
    for seed in experiment.seeds():
        chance = stream(seed, "channel")
        logs["TDMA"], settling = _with_slots(experiment, chance)
        logs["unsynchronised"] = _unsynchronised(period, chance)
        times.append(settling)
        for name, log in logs.items():
            shares[name].append(100 * fmean(sent.overlapped for sent in log))

    def draw(canvas: "Canvas") -> None:
        for axes, (name, log) in zip(canvas.subplots(2), logs.items(), strict=True):
            starts = [sent.start for sent in log]
            colours = ["red" if sent.overlapped else "grey" for sent in log]
            axes.scatter(starts, [1000 * (start % period) for start in starts], s=2, c=colours)
            axes.set(title=f"{name}; red frames overlap", xlabel="time (s)", ylabel="phase (ms)")

    cold, *changes = (max(column) for column in zip(*times, strict=True))
    figures = (
        Figure("frames that overlap", "%", {n: fmean(s) for n, s in shares.items()}, at_most=1.0),
        *(
            Figure(f"settled after {name}, worst", "s", {"TDMA": time}, at_most=1.0)
            for name, time in zip(_CHANGES, changes, strict=True)
        ),
        Figure("settled after all start within one round, worst", "s", {"TDMA": cold}),
    )
    return Findings(figures, draw)


STUDY = Study("Share one channel among 20 members with drifting clocks", _run, runs=10)
