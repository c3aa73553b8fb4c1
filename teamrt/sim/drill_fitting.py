"""Moves a drill that was drawn for the league's field onto another.

It goes by the types and names of a drill's values, so a new table of places needs no code here.
"""

from collections.abc import Callable, Iterator
from itertools import combinations
from math import copysign, inf, sqrt, tau
from typing import TYPE_CHECKING, Any, TypeVar, cast

import attrs

from teamrt.config.lab_field import stretched
from teamrt.config.settings import Settings
from teamrt.config.tables.field import LEAGUE_FIELD, Field
from teamrt.geometry import Pose, Vec

if TYPE_CHECKING:
    from teamrt.sim.drill import Drill, DrillRobot

T = TypeVar("T")

_LEAGUE = Settings()
_NO_PLACES = ("velocity", "offset")  # ends of the names of vectors that are no points of the field
_PLACE_LISTS = ("target", "of", "pose")  # [x, y], [x, y, heading], or two corners of a box
_AT_THE_BALL = 1.0  # m within which a place keeps its offset, since robots do not shrink
_A_PASS = 5.0  # m; up to here, a distance from the ball shrinks only as much as passes do
_RUN_UP = 3.0  # m; a push at goal needs this much before the goal area
_AIR = 0.1  # m between bodies that had to be moved apart


def fit_drill(drill: "Drill", settings: Settings) -> "Drill":
    """Each place keeps its relation to the lines and the ball, and each distance to the rules."""
    field = settings.field
    same_size = (field.length, field.width) == (LEAGUE_FIELD.length, LEAGUE_FIELD.width)
    in_midfield = all(_in_midfield(at, field) for at in _places(drill))
    if same_size or (in_midfield and not settings.scaled):
        return drill
    ball = drill.ball.position if drill.ball else None

    def place(point: Vec) -> Vec:
        moved = _by_the_lines(point, field)
        if ball is None:
            return moved
        distance, moved_ball = point.distance_to(ball), _by_the_lines(ball, field)
        if distance <= _AT_THE_BALL:
            return field.nearest_inside(moved_ball + point - ball, field.border / 2)
        least = max(_AT_THE_BALL, field.room * min(distance, _A_PASS))
        if moved.distance_to(moved_ball) > least or not _in_midfield(point, LEAGUE_FIELD):
            return moved
        return field.nearest_inside(moved_ball.towards(moved, least), -settings.platform.radius)

    def change(owner: Any, name: str, value: Any) -> Any:
        if name == "velocity" and (start := _start(owner)):
            return _velocity(start, value, field)
        if name == "beyond" and value is not None:
            return _distance(value, settings)
        return _moved(name, value, place)

    moved = _rebuilt(drill, change)
    robots = (_with_run_up(*pair, field) for pair in zip(drill.robots, moved.robots, strict=True))
    return _spread(attrs.evolve(moved, robots=tuple(robots)), settings)


def headings_in_degrees(value: Any, path: str = "") -> Iterator[tuple[str, float]]:
    """Every heading of more than a whole turn, with its key."""
    if isinstance(value, Pose):
        if abs(value.heading) > tau + 0.02:  # 6.3 is a turn, roughly written
            yield path, value.heading
    elif isinstance(value, tuple) and _is_place_list(path.rpartition(".")[2], value):
        yield from headings_in_degrees(Pose(*value) if len(value) == 3 else None, path)
    elif isinstance(value, tuple):
        for index, each in enumerate(value, 1):
            yield from headings_in_degrees(each, f"{path}[{index}]")
    elif _is_table(value):
        for name, each in attrs.asdict(value, recurse=False).items():
            yield from headings_in_degrees(each, f"{path}.{name}".lstrip("."))


def _is_table(value: Any) -> bool:
    return attrs.has(type(value)) and not isinstance(value, Vec | Pose)


def _is_place_list(name: str, value: tuple[Any, ...]) -> bool:
    return name in _PLACE_LISTS and all(isinstance(each, int | float) for each in value)


def _rebuilt(table: T, change: Callable[[Any, str, Any], Any]) -> T:
    """With `change(owner, name, value)` for every value in it and in its tables."""

    def new(name: str, value: Any) -> Any:
        if _is_table(value):
            return _rebuilt(value, change)
        if isinstance(value, tuple) and not _is_place_list(name, value):
            return tuple(new(name, each) for each in value)
        return change(table, name, value)

    values = attrs.asdict(cast(Any, table), recurse=False)
    return cast(T, attrs.evolve(cast(Any, table), **{k: new(k, v) for k, v in values.items()}))


def _moved(name: str, value: Any, place: Callable[[Vec], Vec]) -> Any:
    if name.endswith(_NO_PLACES):
        return value
    if isinstance(value, Vec):
        return place(value)
    if isinstance(value, Pose):
        return _put(value, place(value.position))
    if isinstance(value, tuple):
        points = [place(Vec(x, y)) for x, y in zip(value[::2], value[1::2], strict=False)]
        return (*(each for at in points for each in (at.x, at.y)), *value[2 * len(points) :])
    return value


def _put(pose: Pose, at: Vec) -> Pose:
    return Pose(at.x, at.y, pose.heading)


def _places(drill: "Drill") -> list[Vec]:
    found: list[Vec] = []

    def note(point: Vec) -> Vec:
        found.append(point)
        return point

    _rebuilt(drill, lambda _, name, value: _moved(name, value, note))
    return found


def _in_midfield(point: Vec, field: Field) -> bool:
    return all(
        each.contains(point, -1.0) and not each.in_penalty_area(point, ours=point.x < 0, margin=1.0)
        for each in (field, LEAGUE_FIELD)
    )


def _lines(field: Field) -> tuple[list[float], list[float]]:
    end, side = field.length / 2, field.width / 2
    areas = (end - field.penalty_area_depth, end - field.goal_area_depth)
    return (
        [0.0, *areas, end, end + field.border],
        [0.0, field.goal_width / 2, side, side + field.border],
    )


def _by_the_lines(point: Vec, field: Field) -> Vec:
    x, y = (
        copysign(stretched(abs(value), list(zip(drawn, real, strict=True))), value)
        for value, drawn, real in zip(
            (point.x, point.y), _lines(LEAGUE_FIELD), _lines(field), strict=True
        )
    )
    return Vec(x, y)


def _start(table: Any) -> Vec | None:
    """Of whatever this table sets moving."""
    return getattr(table, "position", None) or getattr(table, "ball", None)


def _velocity(start: Vec, velocity: Vec, field: Field) -> Vec:
    """It leaves the field at the same spot, so a shot stays on target.

    Accelerations do not scale, so speeds go with the square root of the distances.
    """
    axes = ((start.x, velocity.x, LEAGUE_FIELD.length), (start.y, velocity.y, LEAGUE_FIELD.width))
    time = min(((copysign(size / 2, v) - at) / v for at, v, size in axes if v), default=inf)
    if not 0 < time < inf:
        return velocity
    way = _by_the_lines(start + velocity * time, field) - _by_the_lines(start, field)
    return way.unit() * sqrt(velocity.length * way.length / time)


def _distance(distance: float, settings: Settings) -> float:
    """A robot's centre stays a body's radius further off than a rule says."""
    body, names = settings.platform.radius, ("drop_ball", "restart_mate", "restart")
    drawn, real = (
        [0.0, body, *(body + getattr(each.rules, f"{name}_distance") for name in names)]
        for each in (_LEAGUE, settings)
    )
    return round(stretched(distance, list(zip(drawn, real, strict=True))), 3)


def _with_run_up(drawn: "DrillRobot", robot: "DrillRobot", field: Field) -> "DrillRobot":
    """Far enough from its target for its task to be worth the name."""
    if drawn.target is None or robot.target is None:
        return robot
    target, at = Vec(*robot.target[:2]), robot.pose.position
    room = min(_RUN_UP, drawn.pose.position.distance_to(Vec(*drawn.target[:2])))
    start = target.towards(at, max(room, at.distance_to(target)))
    return attrs.evolve(robot, pose=_put(robot.pose, field.nearest_inside(start, field.border / 2)))


def _spread(drill: "Drill", settings: Settings) -> "Drill":
    """Moves robots apart that now overlap each other or an obstacle."""
    places = [robot.pose.position for robot in drill.robots]
    movable, room = len(places), 2 * settings.platform.radius + _AIR
    places += [obstacle.position for obstacle in drill.obstacles]
    for _ in range(20):  # enough for a row of ten
        for one, other in combinations(range(len(places)), 2):
            way = places[one] - places[other]
            if one < movable and way.length < room:
                step = Vec.polar((room - way.length) / 2, way.angle)
                places[one] += step
                places[other] -= step * (other < movable)
    inside = (settings.field.nearest_inside(at, settings.field.border) for at in places)
    robots = zip(drill.robots, inside, strict=False)
    return attrs.evolve(
        drill, robots=tuple(attrs.evolve(robot, pose=_put(robot.pose, at)) for robot, at in robots)
    )
