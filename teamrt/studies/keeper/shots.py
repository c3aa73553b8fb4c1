"""What the studies of the goalkeeper share: firing a shot, and whether it can be reached."""

from collections.abc import Iterator, Sequence
from math import inf, pi
from typing import TYPE_CHECKING

from attrs import evolve, frozen

from teamrt.config.settings import Settings
from teamrt.config.tables.platform import Platform
from teamrt.geometry import Pose, Vec, clamp
from teamrt.record.truth import TICK, BallTruth
from teamrt.sim.drill import Drill, DrillRobot
from teamrt.sim.lockstep import Simulation
from teamrt.sim.physics.space import Physics
from teamrt.studies.study import Experiment, Method

if TYPE_CHECKING:
    from matplotlib.axes import Axes

OURS = "default"
REPORT = "arc and line (Lausen)"
POLICIES: dict[str, Method] = {
    OURS: {},
    REPORT: {"keeper": {"policy": "arc-and-line", "danger_zone": 4.5, "radius": 0.6}},
}
_LONGEST = 8.0  # s that a shot is followed
_WIDEST_START = 0.8  # rad from straight ahead
_SAFE_FOR = 0.1  # s for which a touched ball must be harmless


@frozen
class ShotOutcome:
    shot: BallTruth
    saved: bool
    reachable: bool


@frozen
class Keeper:
    """One policy in the goal of one pitch, which is a drill with a ball and no robots."""

    experiment: Experiment
    pitch: Drill
    method: Method

    def on_the_arc(self, ball: Vec) -> Pose:
        """Roughly its stance, from which to find its own."""
        settings = self.pitch.applied_to(self.experiment.settings)
        radius = self.method.get("keeper", {}).get("radius", settings.keeper.radius)
        goal, side_on = settings.field.our_goal, settings.platform.drive == "differential"
        bearing = clamp(goal.angle_to(ball), -_WIDEST_START, _WIDEST_START)
        at = goal + Vec.polar(radius, bearing)
        return Pose(at.x, at.y, bearing + (pi / 2 if side_on else 0.0))

    def watch(self, start: Pose, ball: Vec, duration: float, seed: int) -> Simulation:
        """A run in which the ball has lain at a place for a while."""
        assert self.pitch.ball is not None
        lying = evolve(self.pitch.ball, position=ball)
        robots = (DrillRobot(1, start, task="keep"),)
        drill = evolve(self.pitch, duration=duration + _LONGEST, ball=lying, robots=robots)
        simulation = self.experiment.simulation(drill, seed, self.method)
        next(each for each in simulation if each.time >= duration)
        return simulation


def keeper_pose(simulation: Simulation) -> Pose:
    return simulation.arena.truth().robots[0].pose


def is_saved(simulation: Simulation, shot: BallTruth, *, slides: bool = False) -> bool:
    """Sets the ball off, rolling unless it `slides`, and runs on until the shot is decided."""
    ball = simulation.arena.physics.ball
    assert ball is not None
    ball.place(shot.position, shot.velocity, shot.height, shot.climb, kicked=slides)
    harmless_from = inf
    for snapshot in simulation:
        if simulation.ball_exit:
            return simulation.ball_exit.scorer != "them"
        harmless = ball.vx >= 0 or snapshot.truth.robots[0].has_ball
        harmless_from = min(harmless_from, snapshot.time) if harmless else inf
        if snapshot.time - harmless_from >= _SAFE_FOR:
            break
    return True


def free_flight(
    settings: Settings, shot: BallTruth, seed: int = 0, *, slides: bool = False
) -> list[BallTruth] | None:
    """The ball at every tick with nobody in goal; None if it does not go in."""
    physics, way = Physics(settings, seed, (), shot), []
    assert physics.ball is not None
    physics.ball.place(shot.position, shot.velocity, shot.height, shot.climb, kicked=slides)
    while not (left := physics.ball_exit()) and physics.ball.vx < 0:
        way.append(physics.ball.truth())
        physics.step()
    return way if left and left.scorer == "them" else None


def is_reachable(settings: Settings, keeper: Vec, way: Sequence[BallTruth]) -> bool:
    """Whether a keeper that knew the shot one frame after the kick could touch it at all."""
    platform = settings.platform
    delay = platform.delay + platform.motor_lag + 1 / platform.camera_rate
    touch = platform.radius + settings.ball.radius
    return any(
        ball.height <= platform.height
        and keeper.distance_to(ball.position) <= touch + _run(platform, tick * TICK - delay)
        for tick, ball in enumerate(way)
    )


def _run(platform: Platform, time: float) -> float:
    """Metres from rest, flat out."""
    speeding = min(max(time, 0.0), platform.max_speed / platform.max_acceleration)
    return platform.max_acceleration * speeding * (time - speeding / 2)


def saved_share(outcomes: Sequence[ShotOutcome], *, reachable_only: bool) -> float:
    counted = [each.saved for each in outcomes if each.reachable or not reachable_only]
    return 100 * sum(counted) / len(counted) if counted else float("nan")


def draw_shots(axes: "Axes", outcomes: Sequence[ShotOutcome], goal_line: float, title: str) -> None:
    """Each shot by where it crosses the goal line and how long it takes to get there."""
    for label, colour, marker, chosen in _kinds(outcomes):
        shots = [each.shot for each in chosen]
        times = [(goal_line - each.position.x) / each.velocity.x for each in shots]
        ys = [s.position.y + s.velocity.y * time for s, time in zip(shots, times, strict=True)]
        axes.scatter(times, ys, s=14, c=colour, marker=marker, label=f"{label} ({len(shots)})")
    axes.set(title=title, xlabel="distance over speed (s)", ylabel="aim (m)", xscale="log")
    axes.xaxis.set_major_formatter("{x:g}")
    axes.xaxis.set_minor_formatter("")
    axes.set_xticks([0.3, 0.5, 1, 2])
    axes.legend(loc="center right")


def _kinds(outcomes: Sequence[ShotOutcome]) -> Iterator[tuple[str, str, str, list[ShotOutcome]]]:
    goals = [each for each in outcomes if not each.saved]
    yield "saved", "tab:blue", ".", [each for each in outcomes if each.saved]
    yield "out of reach", "tab:grey", "+", [each for each in goals if not each.reachable]
    yield "let in", "tab:red", "x", [each for each in goals if each.reachable]
