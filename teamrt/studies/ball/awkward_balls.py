"""Still balls at the lines, the posts and the barrier, all round two fields."""

from collections.abc import Callable
from math import inf, pi, tau
from random import Random
from typing import TYPE_CHECKING

from attrs import evolve

from teamrt.config.tables.field import Field
from teamrt.game.commands import Command
from teamrt.geometry import Pose, Vec
from teamrt.record.truth import BALL_CONTACTS
from teamrt.sim.drill import Drill, DrillBall, DrillCall, DrillRobot
from teamrt.sim.judge import Foul
from teamrt.studies.motion.routes import fields
from teamrt.studies.study import Experiment, Figure, Findings, Study

if TYPE_CHECKING:
    from matplotlib.figure import Figure as Canvas

_KEPT = 1.5  # s after the catch in which a ball would have been carried out
_START = 3.0  # s after a restart is called


def _robot(number: int, at: Vec, chance: Random) -> DrillRobot:
    return DrillRobot(number, Pose(at.x, at.y, chance.uniform(-pi, pi)))


def _near(ball: Vec, field: Field, chance: Random, least: float, most: float) -> Vec:
    """On the field, and outside the goal areas."""
    while True:
        at = ball + Vec.polar(chance.uniform(least, most), chance.uniform(0, tau))
        if field.contains(at) and abs(at.x) < field.length / 2 - field.goal_area_depth - 0.3:
            return at


def at_a_line(field: Field, chance: Random) -> Drill:
    """Up to 70 cm inside a touch line, or a goal line beside the goal area."""
    x, y, inside = field.length / 2, field.width / 2, chance.uniform(0.0, 0.7)
    ball = Vec(chance.uniform(0, x - 0.1), y - inside)
    if chance.random() < 0.3:
        ball = Vec(x - inside, chance.uniform(field.goal_area_width / 2 + 0.7, y - 0.1))
    ball = Vec(ball.x * chance.choice((-1, 1)), ball.y * chance.choice((-1, 1)))
    robot = _robot(2, _near(ball, field, chance, 1.5, 4.5), chance)
    return Drill(8.0, ball=DrillBall(ball), robots=(robot,))


def at_our_post(field: Field, chance: Random) -> Drill:
    """For the keeper, outside the post and up to 30 cm from the goal line."""
    y = (field.goal_width / 2 + chance.uniform(0.25, 0.5)) * chance.choice((-1, 1))
    ball = Vec(chance.uniform(0.05, 0.3) - field.length / 2, y)
    keeper = DrillRobot(1, Pose(field.our_goal.x + 0.7, chance.uniform(-0.8, 0.8), 0.0))
    return Drill(8.0, ball=DrillBall(ball), robots=(keeper,))


def at_our_restart(field: Field, chance: Random) -> Drill:
    """A corner or a throw-in."""
    side, inset = chance.choice((-1, 1)), field.corner_arc_radius / 3
    command, x, y = Command.CORNER, field.length / 2 - inset, field.width / 2 - inset
    if chance.random() < 0.5:
        command, x, y = Command.THROWIN, chance.uniform(-x, x), (field.width - field.line_width) / 2
    ball = Vec(x, side * y)
    places = (_near(ball, field, chance, 0.6, 2.0), _near(ball, field, chance, 2.8, 4.0))
    return Drill(
        _START + 7.0,
        ball=DrillBall(ball),
        robots=tuple(_robot(number, at, chance) for number, at in enumerate(places, 2)),
        referee=(DrillCall(0.1, command, "us"), DrillCall(_START, Command.START)),
    )


KINDS: dict[str, Callable[[Field, Random], Drill]] = {
    "at a line": at_a_line,
    "at our post": at_our_post,
    "corner or throw-in": at_our_restart,
}


def blunder(experiment: Experiment, kind: str, seed: int) -> str | None:
    """What went wrong before the ball was safely caught, or a restart's pass had arrived."""
    settings = experiment.settings
    drill = KINDS[kind](settings.field, Random(seed))
    caught, touched = inf, set[int]()
    for each in experiment.simulation(drill, seed):
        truth = each.truth
        assert truth.ball is not None
        if not settings.field.contains(truth.ball.position, settings.ball.radius):
            return "ball out"
        if any(isinstance(ruling, Foul) for ruling in each.rulings):
            return "foul"
        if any(contact.kind not in BALL_CONTACTS for contact in each.contacts):
            return "contact"
        if any(robot.has_ball for robot in truth.robots):
            caught = min(caught, truth.time)
        touched |= {robot.number for robot in truth.robots if robot.touches_ball}
        if drill.referee:
            if len(touched) > 1:
                return None
        elif truth.time > caught + _KEPT or any(c.kind == "kick" for c in each.contacts):
            return None
    return "not played"


def _run(experiment: Experiment) -> Findings:
    failed: dict[str, dict[int, str]] = {}
    for seed in experiment.seeds():
        for name, settings in fields(experiment.settings).items():
            for kind in KINDS:
                found = failed.setdefault(f"{name}, {kind}", {})
                if what := blunder(evolve(experiment, settings=settings), kind, seed):
                    found[seed] = what

    def draw(canvas: "Canvas") -> None:
        axes = canvas.subplots()
        axes.barh(list(failed), [len(each) for each in failed.values()])
        axes.set(xlabel=f"blunders in {experiment.runs} runs")

    figures = (
        Figure(f"{name}: blunders", "", {"default": len(found)}, at_most=0)
        for name, found in failed.items()
    )
    return Findings(tuple(figures), draw, {"failed": failed})


STUDY = Study("Play still balls at the lines, the posts and the barrier", _run, runs=12)
