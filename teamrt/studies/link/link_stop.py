"""Whether STOP gets through, and the team still scores, with 30 % of frames lost in bursts."""

from math import inf
from random import Random
from statistics import fmean
from typing import TYPE_CHECKING

from teamrt.agent.orders import OrderBook
from teamrt.config.settings import Settings
from teamrt.game.state import GameState, Phase
from teamrt.link.messages import COACH, CoachOrders, RobotReport
from teamrt.sim.channel import Channel, on_air
from teamrt.sim.drill import load_drill
from teamrt.sim.radio import Fading, Radio
from teamrt.sim.random_streams import stream
from teamrt.studies.study import Experiment, Figure, Findings, Study

if TYPE_CHECKING:
    from matplotlib.figure import Figure as Canvas

_LOSS, _BURST, _JITTER = 0.3, 0.2, 0.05
_FADINGS: dict[str, Fading] = {
    "bursts by path": "path",
    "by receiver": "receiver",
    "by sender": "sender",
}
_ROBOTS = (1, 2, 3, 4, 5)
_STOPS_PER_RUN = 50
_CYCLE = 0.02
_DEADLINE = 0.5
_PATIENCE = 10.0


class _Team:
    """The link and each robot's order book, as they run on a robot; no football."""

    def __init__(self, settings: Settings, chance: Random, fading: Fading) -> None:
        settings, self._chance = on_air(settings, _ROBOTS), chance
        self._channel = Channel(settings, chance, Radio(chance, _LOSS, _BURST, _JITTER, fading))
        for member in (COACH, *_ROBOTS):
            self._channel.join(member)
        self._books = {robot: OrderBook(settings) for robot in _ROBOTS}
        self._serial = 0

    def stop_once(self) -> tuple[float, float]:
        """Starts play, then stops it. Seconds until all have STOP, and until all stand."""
        self._order(Phase.STARTED, self._chance.uniform(0.3, 0.6))
        return self._order(Phase.STOPPED)

    def _order(self, phase: Phase, at_least: float = 0.0) -> tuple[float, float]:
        self._serial += 1
        game, began = GameState(phase, serial=self._serial), self._channel.now
        standing, moving = 0.0, True
        while (elapsed := self._channel.now - began + _CYCLE) < _PATIENCE:
            states = self._cycle(game)
            if moving:
                standing = elapsed
            moving = not all(told or halted for told, halted in states)
            if elapsed >= at_least and all(told for told, _ in states):
                return elapsed, standing
        return inf, inf if moving else standing

    def _cycle(self, game: GameState) -> list[tuple[bool, bool]]:
        """For each robot, whether it has this game state, and whether it halts of itself."""
        channel, states = self._channel, []
        coach = channel.stations[COACH]
        coach.endpoint.publish(CoachOrders(game), coach.clock(channel.now))
        channel.run_until(channel.now + _CYCLE)
        for robot, book in self._books.items():
            station = channel.stations[robot]
            now = station.clock(channel.now)
            standing = book.update(now, station.endpoint.take_heard())
            station.endpoint.publish(RobotReport(robot, relay=standing.relay), now)
            states.append((standing.game.serial == game.serial, standing.halt is not None))
        return states


def _scores(experiment: Experiment, seed: int, *, lossy: bool) -> bool:
    simulation = experiment.simulation(load_drill("attack"), seed)
    if lossy:
        radio = simulation.teams["us"].radio
        radio.loss, radio.burst, radio.jitter = _LOSS, _BURST, _JITTER
    for _ in simulation:
        if simulation.ball_exit:
            return simulation.ball_exit.scorer == "us"
    return False


def _run(experiment: Experiment) -> Findings:
    stops: dict[str, list[tuple[float, float]]] = {name: [] for name in _FADINGS}
    goals: dict[str, list[bool]] = {"bursts by path": [], "no loss": []}
    for seed in experiment.seeds():
        for name, fading in _FADINGS.items():
            team = _Team(experiment.settings, stream(seed, "stops"), fading)
            stops[name] += [team.stop_once() for _ in range(_STOPS_PER_RUN)]
        for name, scored in goals.items():
            scored.append(_scores(experiment, seed, lossy=name != "no loss"))

    def in_time(which: int) -> dict[str, float]:
        return {n: 100 * fmean(t[which] <= _DEADLINE + 1e-9 for t in s) for n, s in stops.items()}

    def draw(canvas: "Canvas") -> None:
        axes = canvas.subplots()
        for name, times in stops.items():
            axes.ecdf([min(told, _PATIENCE) for told, _ in times], label=name)
        axes.axvline(_DEADLINE, color="grey", linestyle=":")
        axes.set(xlabel="time until every robot has STOP (s)", ylabel="share of stops")
        axes.legend()

    scored_in = {name: 100 * fmean(scored) for name, scored in goals.items()}
    figures = (
        Figure("every robot has STOP within 0.5 s", "%", in_time(0), at_least=99.0),
        Figure("has it, or has stopped by itself", "%", in_time(1), at_least=99.0),
        Figure("attacks that score", "%", scored_in, at_least=1.0),
    )
    return Findings(figures, draw, {"stops": experiment.runs * _STOPS_PER_RUN})


STUDY = Study("Stop and score with 30 % loss in bursts and 50 ms of jitter", _run, runs=10)
