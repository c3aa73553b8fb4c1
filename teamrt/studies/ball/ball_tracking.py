"""How well one moving robot knows a ball within 4 m that lies, is kicked, and rolls."""

from collections.abc import Iterable, Sequence
from math import inf, nan, pi, sqrt
from statistics import median
from typing import TYPE_CHECKING, Any

from attrs import evolve, frozen

from teamrt.agent.cycle import CycleInput
from teamrt.config.settings import Settings
from teamrt.geometry import Pose, Vec
from teamrt.record.truth import TICK, BallTruth, Truth
from teamrt.sim.drill import Drill, DrillBall, DrillRobot
from teamrt.sim.physics.space import Obstacle
from teamrt.sim.random_streams import stream
from teamrt.studies.study import Experiment, Figure, Findings, Study
from teamrt.world.model import WorldModel

if TYPE_CHECKING:
    from matplotlib.figure import Figure as Canvas

_FILTERS: tuple[str, ...] = ("kalman", "regression")
_RAW = "raw sightings"
_RANGE = 4.0
_WARM_UP, _KICK, _END = 0.3, 1.5, 2.2
_BAND = 0.15
_DEADLINE = 0.12
_SETTLED = 0.2  # s after the kick


@frozen
class _Error:
    """Of one cycle's belief, against the truth at that same moment."""

    since_kick: float
    position: float
    velocity: float
    speed: float


def _play(experiment: Experiment, seed: int) -> tuple[Settings, list[tuple[CycleInput, Truth]]]:
    """The robot drives off; an opponent kicks the ball in any direction that leaves it in view."""
    chance = stream(seed, "ball tracking")
    bearing = chance.uniform(-pi, pi)
    place = Vec.polar(chance.uniform(1.5, 3.5), bearing)
    aim = bearing + pi + chance.choice((-1, 1)) * chance.uniform(0.6, 2.0)
    kick = Vec.polar(chance.uniform(2.0, 8.0), aim)
    goal = Vec.polar(0.5, chance.uniform(-pi, pi))
    robot = DrillRobot(
        2, Pose(0, 0, 0), task="goto", target=(goal.x, goal.y, chance.uniform(-3, 3))
    )
    kicker = Obstacle(place - kick.unit() * 0.4)
    drill = Drill(duration=_END, ball=DrillBall(place), robots=(robot,), obstacles=(kicker,))
    simulation = experiment.simulation(drill, seed)
    arena, cycles = simulation.arena, []
    # A kick may come at any moment between two frames.
    arena.robot("us", 2).camera.due += chance.randrange(4)
    simulation.observers.append(lambda _, inputs, __: cycles.append((inputs, arena.truth())))
    for snapshot in simulation:
        if abs(snapshot.time - _KICK) < TICK / 2 and arena.physics.ball:
            arena.physics.ball.place(place, kick, kicked=True)
    return simulation.settings, cycles


def _in_range(truth: Truth) -> BallTruth | None:
    ball = truth.ball
    near = ball and ball.position.distance_to(truth.robots[0].pose.position) <= _RANGE
    return ball if near and truth.time >= _WARM_UP else None


def _filtered(settings: Settings, cycles: Iterable[tuple[CycleInput, Truth]]) -> list[_Error]:
    model, errors = WorldModel(settings, 2), []
    for given, truth in cycles:
        belief = model.update(given.now, given.frames, given.drive, given.kicker, ()).ball
        if ball := _in_range(truth):
            position = belief.position.distance_to(ball.position) if belief else inf
            velocity = belief.velocity.distance_to(ball.velocity) if belief else inf
            errors.append(_Error(given.now - _KICK, position, velocity, ball.velocity.length))
    return errors


def _raw(cycles: Sequence[tuple[CycleInput, Truth]], delay: float) -> list[_Error]:
    """Each frame's best sighting, excused its delay and the false balls."""
    errors = []
    for given, truth in cycles:
        for frame in given.frames:
            if (ball := _in_range(truth)) and frame.pose and frame.balls:
                moved = min(delay, max(0.0, given.now - _KICK))
                then = ball.position - ball.velocity * moved
                miss = min(frame.pose.to_field(b.position).distance_to(then) for b in frame.balls)
                if miss < 1.0:
                    errors.append(_Error(given.now - _KICK, miss, nan, ball.velocity.length))
    return errors


def _rms(values: Iterable[float]) -> float:
    squares = [value * value for value in values]
    return sqrt(sum(squares) / len(squares)) if squares else nan


def _convergence(run: Sequence[_Error]) -> float:
    """Seconds from the kick until the velocity is within the band for three cycles running."""
    after = [error for error in run if error.since_kick > 0]
    for index, error in enumerate(after):
        if all(each.velocity <= _BAND * each.speed for each in after[index : index + 3]):
            return error.since_kick
    return inf


def _figures(runs: dict[str, list[list[_Error]]]) -> tuple[Figure, ...]:
    pooled = {name: [error for run in each for error in run] for name, each in runs.items()}
    steady = {
        name: 100 * _rms(e.position for e in errors if not 0 < e.since_kick < _SETTLED)
        for name, errors in pooled.items()
    }
    whole = {name: 100 * _rms(e.position for e in pooled[name]) for name in _FILTERS}
    lying = {name: _rms(e.velocity for e in pooled[name] if e.since_kick <= 0) for name in _FILTERS}
    # A ball that has left the range by then tells nothing either way.
    times = {
        name: [_convergence(run) for run in runs[name] if run and run[-1].since_kick > _SETTLED]
        for name in _FILTERS
    }
    typical = {name: 1000 * median(each or [nan]) for name, each in times.items()}
    timely = {
        name: 100 * sum(time <= _DEADLINE + 1e-9 for time in each) / max(len(each), 1)
        for name, each in times.items()
    }
    return (
        Figure("position error, RMS, kicks included", "cm", whole, at_most=6.0),
        Figure("position error, RMS, lying or rolling", "cm", steady, at_most=steady[_RAW]),
        Figure("speed of a lying ball, RMS", "m/s", lying),
        Figure("kick to velocity within 15 %, median", "ms", typical, at_most=1000 * _DEADLINE),
        Figure("kicks known within 15 % by 120 ms", "%", timely, at_least=timely["regression"]),
    )


def _run(experiment: Experiment) -> Findings:
    runs: dict[str, list[list[_Error]]] = {name: [] for name in (*_FILTERS, _RAW)}
    for seed in experiment.seeds():
        settings, cycles = _play(experiment, seed)
        for name in _FILTERS:
            method: dict[str, Any] = {"ball_filter": name}
            chosen = evolve(settings, world=evolve(settings.world, **method))
            runs[name].append(_filtered(chosen, cycles))
        runs[_RAW].append(_raw(cycles, settings.platform.camera_delay))

    def draw(canvas: "Canvas") -> None:
        for axes, name in zip(canvas.subplots(len(_FILTERS), sharex=True), _FILTERS, strict=True):
            for run in runs[name]:
                after = [error for error in run if 0 < error.since_kick < 0.4 and error.speed]
                shares = [100 * error.velocity / error.speed for error in after]
                axes.plot([1000 * error.since_kick for error in after], shares, "C0", alpha=0.2)
            axes.axhline(100 * _BAND, color="grey", linestyle=":")
            axes.axvline(1000 * _DEADLINE, color="grey", linestyle=":")
            axes.set(title=name, ylabel="velocity error (%)", ylim=(0, 120))
        axes.set(xlabel="time since the kick (ms)")

    return Findings(_figures(runs), draw)


STUDY = Study("Track a ball that is kicked, beside Cunha's sliding regression", _run, runs=200)
