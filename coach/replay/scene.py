"""The field and a moment of play as Foxglove's 3D scenes, in the field frame."""

from collections.abc import Iterable
from math import isfinite

from attrs import frozen

from coach.dashboard.moment import Moment
from teamrt.config.settings import Settings
from teamrt.config.tables.field import Field
from teamrt.geometry import Pose, Vec
from teamrt.record import foxglove
from teamrt.record.foxglove import (
    LINE_STRIP,
    Color,
    CylinderPrimitive,
    FrameTransform,
    FrameTransforms,
    LinePrimitive,
    Quaternion,
    SceneEntity,
    SceneUpdate,
    Solid,
    TextPrimitive,
    Time,
    Vector3,
)
from teamrt.world.localisation.markings import polylines

FRAME = "field"

_CARPET, _WHITE, _ORANGE = Color(0.1, 0.42, 0.18), Color(1, 1, 1), Color(1, 0.5, 0)
_OURS, _THEIRS = Color(0.1, 0.75, 0.95), Color(0.9, 0.2, 0.7)
_ROBOT_HEIGHT = 0.8  # m; the rulebook's limit
_POST = 0.125  # m
_LIFT = 0.01  # m; lines in the carpet's plane would flicker


@frozen
class _Body:
    #: Of its frame; an opponent that cannot be told from the others has none.
    name: str | None
    pose: Pose
    colour: Color
    label: str = ""


def field_scene(field: Field, time: Time) -> SceneUpdate:
    size = Vector3(field.length + 2 * field.border, field.width + 2 * field.border, 0.02)
    solids = [Solid(_at(Vec(0.0, 0.0), -0.02), size, _CARPET)]
    for end, colour in ((-1, _OURS), (1, _THEIRS)):
        x, y = end * (field.length - _POST) / 2, (field.goal_width + _POST) / 2
        post, top = Vector3(_POST, _POST, field.goal_height), field.goal_height + _POST / 2
        solids += [Solid(_at(Vec(x, side), post.z / 2), post, colour) for side in (-y, y)]
        solids.append(Solid(_at(Vec(x, 0.0), top), Vector3(_POST, 2 * y + _POST, _POST), colour))
    lines = tuple(_line(points, field.line_width, _WHITE) for points in polylines(field))
    return SceneUpdate((SceneEntity(time, FRAME, "field", tuple(solids), lines=lines),))


def play_scene(
    moment: Moment, settings: Settings, time: Time
) -> tuple[SceneUpdate, FrameTransforms]:
    """The truth if it is known, else the team's view. One entity, so that nothing lingers."""
    bodies, ball = _on_the_field(moment, settings)
    radius, game = settings.platform.radius, moment.orders.game
    frames = [
        FrameTransform(time, FRAME, body.name, _at(body.pose.position, 0.0).position, _turn(body))
        for body in bodies
        if body.name
    ]
    balls = []
    if ball:
        place, size = _at(ball[0], ball[1] + settings.ball.radius), 2 * settings.ball.radius
        balls.append(Solid(place, Vector3(size, size, size), _ORANGE))
        frames.append(FrameTransform(time, FRAME, "ball", place.position, Quaternion()))
    shape = Vector3(2 * radius, 2 * radius, _ROBOT_HEIGHT)
    state = f"{game.our_goals} - {game.their_goals}  {game.phase} {game.restart or ''}".strip()
    entity = SceneEntity(
        time,
        FRAME,
        "play",
        cubes=tuple(_mouth(body, radius) for body in bodies if body.name),
        spheres=tuple(balls),
        cylinders=tuple(
            CylinderPrimitive(_at(body.pose.position, shape.z / 2), shape, body.colour, 1.0, 0.5)
            for body in bodies
        ),
        lines=tuple(
            _line((report.pose.position, *report.path), 0.03, _OURS)
            for report, _ in moment.reports
            if report.pose and report.path and all(map(Vec.is_finite, report.path))
            if report.pose.is_finite()
        ),
        texts=(
            TextPrimitive(_at(Vec(0.0, settings.field.width / 2 + 1), 1.0), state, 0.7, _WHITE),
            *(
                TextPrimitive(_at(body.pose.position, shape.z + 0.5), body.label, 0.35, _WHITE)
                for body in bodies
                if body.label
            ),
        ),
    )
    return SceneUpdate((entity,)), FrameTransforms(tuple(frames))


def _on_the_field(
    moment: Moment, settings: Settings
) -> tuple[list[_Body], tuple[Vec, float] | None]:
    """The bodies, and the ball's position and height."""
    skills = {report.robot: report.skill for report, _ in moment.reports}

    def ours(number: int, pose: Pose) -> _Body:
        return _Body(f"robot_{number}", pose, _OURS, f"{number} {skills.get(number, '')}".strip())

    if truth := moment.truth:
        bodies = [
            ours(robot.number, robot.pose)
            if robot.team == "us"
            else _Body(f"their_robot_{robot.number}", robot.pose, _THEIRS)
            for robot in truth.robots
        ]
        others = list(truth.obstacles)
        ball = (truth.ball.position, truth.ball.height) if truth.ball else None
    else:
        view = moment.view(settings)
        bodies = [ours(report.robot, report.pose) for report, _ in moment.reports if report.pose]
        others = [opponent.position for opponent in view.opponents]
        ball = (view.ball.position, view.ball.height) if view.ball else None
    bodies += [_Body(None, Pose(at.x, at.y, 0.0), _THEIRS) for at in others]
    seen = ball is not None and ball[0].is_finite() and isfinite(ball[1])
    return [body for body in bodies if body.pose.is_finite()], ball if seen else None


def _mouth(body: _Body, radius: float) -> Solid:
    ahead = _at(body.pose.position + Vec.polar(radius, body.pose.heading), 0.1).position
    return Solid(foxglove.Pose(ahead, _turn(body)), Vector3(0.08, radius, 0.2), _WHITE)


def _turn(body: _Body) -> Quaternion:
    return Quaternion.of_heading(body.pose.heading)


def _at(point: Vec, height: float) -> foxglove.Pose:
    return foxglove.Pose(Vector3(round(point.x, 3), round(point.y, 3), round(height, 3)))


def _line(points: Iterable[Vec], width: float, colour: Color) -> LinePrimitive:
    return LinePrimitive(LINE_STRIP, tuple(_at(p, _LIFT).position for p in points), width, colour)
