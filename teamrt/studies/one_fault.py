"""What any one fault on any one robot costs the team, at a free ball and at our free kick."""

from collections.abc import Iterator, Sequence
from math import inf, pi
from typing import TYPE_CHECKING

from attrs import evolve, frozen

from teamrt.game.commands import Command
from teamrt.geometry import Pose, Vec
from teamrt.sim.drill import Drill, DrillBall, DrillCall, DrillFault, DrillRobot
from teamrt.sim.faults.kinds import BREAKAGES
from teamrt.sim.judge import Goal, RestartResult
from teamrt.sim.random_streams import stream
from teamrt.studies.study import Experiment, Figure, Findings, Study

if TYPE_CHECKING:
    from matplotlib.figure import Figure as Canvas

VICTIMS = {2: "nearest", 3: "second", 1: "keeper"}
_START = 4.0
_ALLOWED_DELAY = 4.0


@frozen
class Outcome:
    #: When a robot without a fault first had the ball, or a goal made that needless.
    had_ball: float
    #: As the judge rules; empty without a restart.
    restart: str
    #: Whether the restart's ball was played within the time allowed, which a foul would hide.
    in_time: bool = True


@frozen
class _Trial:
    seed: int
    scene: str
    fault: str
    kind: str
    delay: float
    restart: str
    in_time: bool


def scenes(seed: int) -> dict[str, Drill]:
    """A keeper and three field players, about 3, 5 and 7 m from the ball."""
    chance = stream(seed, "one fault")
    ball = Vec(chance.uniform(-1.0, 3.0), chance.uniform(-3.0, 3.0))
    robots = [DrillRobot(1, Pose(-10.4, 0.0, 0.0))]
    for number, distance, bearing in ((2, 3.0, pi), (3, 5.0, 0.75 * pi), (4, 7.0, 1.1 * pi)):
        place = ball + Vec.polar(distance, bearing + chance.uniform(-0.15, 0.15))
        robots.append(DrillRobot(number, Pose(place.x, place.y, chance.uniform(-1.0, 1.0))))
    free = Drill(10.0, ball=DrillBall(ball), robots=tuple(robots))
    calls = DrillCall(0.2, Command.FREEKICK, "us"), DrillCall(_START, Command.START)
    return {"free ball": free, "free kick": evolve(free, duration=_START + 10.0, referee=calls)}


def faults(seed: int, drill: Drill, robot: int) -> Iterator[DrillFault]:
    """Each kind, at some moment before the ball would have been reached."""
    chance = stream(seed, "one fault", robot, drill.duration)
    latest = _START + 0.5 if drill.referee else 1.5
    for kind in BREAKAGES:
        yield DrillFault(robot, round(chance.uniform(0.0, latest), 2), kind)
    yield DrillFault(robot, round(chance.uniform(0.0, latest), 2), "dead_kicker", ready=True)


def play(experiment: Experiment, drill: Drill, seed: int) -> Outcome:
    """At a restart it is the second robot to have the ball that counts."""
    had_ball, restart = inf, "expired" if drill.referee else ""
    ruled = in_time = not drill.referee
    simulation = experiment.simulation(drill, seed)
    deadline = _START + simulation.settings.rules.restart_time
    for snapshot in simulation:
        kicked = any(contact.kind == "kick" for contact in snapshot.contacts)
        in_time = in_time or (kicked and _START < snapshot.time < deadline)
        for ruling in snapshot.rulings:
            if isinstance(ruling, RestartResult):
                restart, ruled = ruling.outcome, True
                in_time = in_time or restart == "taken"  # a bump is no kick
            elif isinstance(ruling, Goal) and ruling.team == "us" and not ruling.disallowed:
                return Outcome(snapshot.time, restart, in_time)
        broken = {fault.robot for fault in snapshot.faults}
        if ruled and any(r.has_ball and r.number not in broken for r in snapshot.truth.robots):
            had_ball = snapshot.time
            break
    return Outcome(had_ball, restart, in_time)


def _trials(experiment: Experiment) -> Iterator[_Trial]:
    for seed in experiment.seeds():
        for scene, drill in scenes(seed).items():
            sound = play(experiment, drill, seed)
            for fault in (each for robot in VICTIMS for each in faults(seed, drill, robot)):
                outcome = play(experiment, evolve(drill, faults=(fault,)), seed)
                delay = round(outcome.had_ball - sound.had_ball, 2)
                kind = fault.kind + " (ready)" * bool(fault.ready)
                yield _Trial(seed, scene, str(fault), kind, delay, outcome.restart, outcome.in_time)


def _share(found: Sequence[bool]) -> dict[str, float]:
    return {"default": 100 * sum(found) / len(found)}


def _run(experiment: Experiment) -> Findings:
    trials = list(_trials(experiment))
    free, kicks = ([each for each in trials if bool(each.restart) == has] for has in (False, True))

    def draw(canvas: "Canvas") -> None:
        for axes, own in zip(canvas.subplots(1, 2, sharey=True), (free, kicks), strict=True):
            axes.plot([min(each.delay, 10.0) for each in own], [each.kind for each in own], ".")
            axes.axvline(_ALLOWED_DELAY, color="grey", linestyle=":")
            axes.set(title=own[0].scene, xlabel="delay until a sound robot has the ball (s)")

    shares = {
        "free balls that a sound robot has at most 4 s later": [
            each.delay <= _ALLOWED_DELAY for each in free
        ],
        "free kicks after which one has it at most 4 s later": [
            each.delay <= _ALLOWED_DELAY for each in kicks
        ],
        "free kicks played in time": [each.in_time for each in kicks],
        "free kicks played in time and without a foul": [each.restart == "taken" for each in kicks],
    }
    missed = [
        {"seed": t.seed, "scene": t.scene, "fault": t.fault, "restart": t.restart}
        | {"in_time": t.in_time, "delay": None if t.delay == inf else t.delay}
        for t in trials
        if t.delay > _ALLOWED_DELAY or t.restart not in ("", "taken")
    ]
    figures = (Figure(name, "%", _share(found), at_least=100) for name, found in shares.items())
    return Findings(tuple(figures), draw, {"trials": len(trials), "missed": missed})


STUDY = Study("Play on with each kind of fault on each robot", _run, runs=2)
