"""A team's world state, as the league logs it, in our values. What makes no sense is left out."""

from collections.abc import Iterator, Mapping
from typing import Any

from attrs import evolve, frozen

from teamrt.geometry import ZERO, Pose, Twist, Vec, clamp, wrap
from teamrt.link.messages import Health, RobotReport, SeenBall, SeenOpponent

_LARGEST = 200.0  # beyond this a number is some team's way to say "unknown"
_LONGEST_TEXT = 60
_MOST_ITEMS = 200  # robots, balls or obstacles of one state
_SETTLED = 0.02  # m of doubt about a position that a team has already fused
_SAME_ROBOT = 0.35  # m; two robots touch at 0.5


@frozen
class TeamState:
    """In that team's own frame. The reports carry neither ball nor opponents."""

    reports: tuple[RobotReport, ...] = ()
    ball: SeenBall | None = None
    obstacles: tuple[SeenOpponent, ...] = ()


def team_state(state: Mapping[str, Any]) -> TeamState:
    state = _respelt(state)
    reports = {each.robot: each for each in map(_report, _items(state, "robots")) if each}
    balls = [(_confidence(each), _ball(each)) for each in _items(state, "balls")]
    seen = [(confidence, ball) for confidence, ball in balls if ball and confidence > 0]
    obstacles = (
        SeenOpponent(at, _vector(each.get("velocity")) or ZERO, _SETTLED)
        for each in _items(state, "obstacles")
        if (at := _vector(each.get("position"))) and _confidence(each) > 0
    )
    ball = max(seen, key=lambda each: each[0])[1] if seen else None
    return TeamState(tuple(reports.values()), ball, tuple(dict.fromkeys(obstacles)))


def opponents(ours: TeamState, theirs: TeamState) -> tuple[SeenOpponent, ...]:
    """They know best where they are. Failing that, our obstacles that are none of our robots."""
    mates = [report.pose.position for report in ours.reports if report.pose]
    return tuple(
        SeenOpponent(-each.pose.position, -each.velocity.linear, _SETTLED)
        for each in theirs.reports
        if each.pose
    ) or tuple(
        obstacle
        for obstacle in ours.obstacles
        if all(obstacle.position.distance_to(mate) > _SAME_ROBOT for mate in mates)
    )


def joined(ours: TeamState, theirs: TeamState) -> tuple[RobotReport, ...]:
    """Our reports, the first with the ball and the opponents."""
    if not ours.reports:
        return ()
    ball = ours.ball
    if ball is None and theirs.ball:
        ball = evolve(theirs.ball, position=-theirs.ball.position, velocity=-theirs.ball.velocity)
    first, *others = sorted(ours.reports, key=lambda report: report.pose is None)
    return evolve(first, ball=ball, opponents=opponents(ours, theirs)), *others


def _respelt(entry: Mapping[str, Any]) -> dict[str, Any]:
    """Teams write targetPose, "target pose" and target_pose."""
    return {"".join(filter(str.isalpha, key)).lower(): value for key, value in entry.items()}


def _items(state: Mapping[str, Any], key: str) -> Iterator[dict[str, Any]]:
    items = state.get(key)
    listed = items[:_MOST_ITEMS] if type(items) is list else ()
    return (_respelt(each) for each in listed if type(each) is dict)


def _number(value: Any) -> float | None:
    return float(value) if isinstance(value, int | float) and abs(value) < _LARGEST else None


def _component(values: Any, index: int) -> float | None:
    return _number(values[index]) if isinstance(values, list) and index < len(values) else None


def _vector(values: Any) -> Vec | None:
    """The league has +y towards the opponents' goal, where heading is 0, and +x to the right."""
    right, ahead = _component(values, 0), _component(values, 1)
    return None if right is None or ahead is None else Vec(ahead, -right)


def _pose(values: Any) -> Pose | None:
    at = _vector(values)
    return Pose(at.x, at.y, wrap(_component(values, 2) or 0.0)) if at else None


def _confidence(entry: Mapping[str, Any]) -> float:
    confidence = _number(entry.get("confidence"))
    return 0.5 if confidence is None else confidence


def _ball(entry: Mapping[str, Any]) -> SeenBall | None:
    at, height = _vector(entry.get("position")), _component(entry.get("position"), 2) or 0.0
    return SeenBall(at, _vector(entry.get("velocity")) or ZERO, max(height, 0.0)) if at else None


def _report(entry: Mapping[str, Any]) -> RobotReport | None:
    number, battery = _number(entry.get("id")), _number(entry.get("batterylevel"))
    if number is None:
        return None
    velocity, intention = _vector(entry.get("velocity")) or ZERO, entry.get("intention")
    return RobotReport(
        int(number),
        _pose(entry.get("pose")),
        Twist(velocity.x, velocity.y, _component(entry.get("velocity"), 2) or 0.0),
        has_ball=bool(_number(entry.get("ballengaged"))),
        skill=_printable(intention) if isinstance(intention, str) else "",
        target=_pose(entry.get("targetpose")),
        health=Health(None if battery is None else clamp(battery / 100, 0.0, 1.0)),
    )


def _printable(text: str) -> str:
    return "".join(filter(str.isprintable, text[:_LONGEST_TEXT]))
