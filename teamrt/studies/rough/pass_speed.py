"""Two robots pass to and fro, and learn their kickers and the carpet as they do."""

from collections import Counter
from math import inf, pi
from statistics import median
from typing import TYPE_CHECKING

from attrs import evolve, frozen

from teamrt.decide.intent import Intent
from teamrt.decide.role import Role
from teamrt.decide.skill import Ranking
from teamrt.geometry import Pose, Vec
from teamrt.link.messages import Assignment
from teamrt.record.truth import BALL_CONTACTS
from teamrt.rules.restrictions import Duty
from teamrt.sim.drill import Drill, DrillBall, DrillRobot
from teamrt.sim.lockstep import Simulation
from teamrt.sim.random_streams import stream
from teamrt.studies.study import Experiment, Figure, Findings, Study
from teamrt.world.world import World

if TYPE_CHECKING:
    from matplotlib.figure import Figure as Canvas

_METHODS = {"learning": {}, "no learning": {"agent": {"learning": False}}}
_LEARNT_AFTER = 5  # kicks
_ARRIVED = 0.7  # m between the centres of ball and receiver


@frozen
class _ToAndFro:
    """A skill, and the playbook that has nothing else."""

    def rank(self, world: World) -> Ranking:
        return Ranking(parts={"base": 0.5})

    def act(self, world: World) -> Intent:
        if not (world.mates and world.ball):
            return Intent.halt()
        mate, ball = world.mates[0], world.ball.position
        if world.offered_pass and not world.me.has_ball:
            return Intent.receive()
        if ball.distance_to(world.me.position) < ball.distance_to(mate.position):
            return Intent.pass_to(mate.robot, patience=60.0) if _is_mine(world) else Intent.halt()
        return Intent.go_to(world.me.position, world.me.position.angle_to(ball))

    def role(self, world: World) -> Role:
        return Role("passer", (self,), Duty.BALL_PLAYER, practice=True)

    def assign(self, world: World) -> tuple[Assignment, ...]:
        return ()


def _is_mine(world: World) -> bool:
    return world.me.has_ball or world.game.pass_under_way is None


@frozen
class _Pass:
    #: How many kicks the passer had made before.
    after: int
    #: Its speed at the receiver as a share of the plan's; 0 if it never got there.
    speed: float
    caught: bool


def _scene(seed: int) -> Drill:
    half = stream(seed, "pass speed").uniform(4.0, 7.0) / 2
    robots = DrillRobot(2, Pose(-half, 0, 0)), DrillRobot(3, Pose(half, 0, pi))
    return Drill(50.0, platform="msl", ball=DrillBall(Vec(0.7 - half, 0)), robots=robots)


def _passes(simulation: Simulation) -> list[_Pass]:
    wanted, passes = simulation.settings.tactics.pass_speed, []
    kicks: Counter[int] = Counter()
    passer, speed = 0, 0.0
    for snapshot in simulation:
        ball, (one, other) = snapshot.truth.ball, snapshot.truth.robots
        assert ball is not None
        receiver = other if passer == one.number else one
        if passer and not speed and ball.position.distance_to(receiver.pose.position) < _ARRIVED:
            speed = ball.velocity.length / wanted
        touches = [each for each in snapshot.contacts if each.kind in BALL_CONTACTS]
        touched = [each.kind for each in touches if each.robot == receiver.id]
        if passer and (touched or simulation.ball_exit):
            passes.append(_Pass(kicks[passer] - 1, speed, "grip" in touched))
            passer = 0
            if simulation.ball_exit or min(kicks[2], kicks[3]) > _LEARNT_AFTER:
                break
        for contact in touches:
            if contact.kind == "kick":
                passer, speed = contact.robot[1], 0.0
                kicks[passer] += 1
    return passes


def _run(experiment: Experiment) -> Findings:
    software = evolve(experiment.software, make_playbook=lambda *_: _ToAndFro())
    experiment = evolve(experiment, software=software)
    found: dict[str, list[_Pass]] = {name: [] for name in _METHODS}
    for seed in experiment.seeds():
        for name, method in _METHODS.items():
            found[name] += _passes(experiment.simulation(_scene(seed), seed, method))

    def errors(after: int) -> dict[str, list[float]]:
        return {
            name: [100 * abs(each.speed - 1) for each in passes if each.after == after] or [inf]
            for name, passes in found.items()
        }

    def draw(canvas: "Canvas") -> None:
        for axes, (name, passes) in zip(canvas.subplots(2), found.items(), strict=True):
            axes.scatter([each.after + 1 for each in passes], [each.speed for each in passes])
            axes.axhspan(0.9, 1.1, color="grey", alpha=0.2)
            axes.set(title=name, xlabel="the robot's kick", ylabel="speed over plan", ylim=(0, 1.6))

    figures = []
    for label, after, goal in (("first kick", 0, 25), ("after five kicks", _LEARNT_AFTER, 10)):
        each = errors(after)
        typical = {name: median(values) for name, values in each.items()}
        within = {
            n: 100 * sum(e <= goal for e in values) / len(values) for n, values in each.items()
        }
        figures += [
            Figure(f"{label}, median error of the speed", "%", typical, at_most=goal),
            Figure(f"{label}, within {goal} %", "%", within),
        ]
    caught = {n: 100 * sum(e.caught for e in each) / max(len(each), 1) for n, each in found.items()}
    return Findings((*figures, Figure("caught at the first touch", "%", caught)), draw)


STUDY = Study("Pass to and fro, and measure the ball's speed at the receiver", _run, runs=10)
