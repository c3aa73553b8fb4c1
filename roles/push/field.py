"""The mu-field from which the shooter picks the point of intercept."""

from math import pi

import numpy as np
from attrs import frozen

from roles.push.conditions import WORTHLESS_DISTANCE, field_players
from teamrt.api import Pose, Vec, World, mu
from teamrt.rules.restrictions import goal_area

_FORESIGHT = 0.25  # s until a hard pass is well on its way
_LANE = 0.38  # m: a robot's radius and the ball's
_PASS_SLACK = 0.12  # m to spare, and as much for each metre; a hard pass leaves little time
_ONWARD_SLACK = 0.3  # m to spare, since a push scatters more than a kick
_OFF_THE_AREA = 0.9  # m from a goal area in which the pusher can brake after the push


def _bearings(x: mu.Array, y: mu.Array, point: Vec) -> mu.Array:
    return np.asarray(np.arctan2(point.y - y, point.x - x))


def _wrapped(angles: mu.Array) -> mu.Array:
    return np.asarray((angles + pi) % (2 * pi) - pi)


@frozen
class _PushAngle:
    """1 where the ball goes back the way it came, 0 where it goes straight on."""

    ball: Vec
    target: Vec

    def __call__(self, x: mu.Array, y: mu.Array) -> mu.Array:
        angle = _wrapped(_bearings(x, y, self.target) - _bearings(x, y, self.ball))
        return np.asarray(1 - np.abs(angle) / pi)


@frozen
class _NoTurn:
    """1 where a face already points halfway between the ball and the target."""

    ball: Vec
    target: Vec
    faces: tuple[float, ...]

    def __call__(self, x: mu.Array, y: mu.Array) -> mu.Array:
        back = _bearings(x, y, self.ball)
        normal = back + _wrapped(_bearings(x, y, self.target) - back) / 2
        least = np.full_like(x, pi)
        for face in self.faces:
            least = np.minimum(least, np.abs(_wrapped(normal - face)))
        return np.asarray(1 - least / pi)


def _terms(
    world: World, pusher: Pose | None = None, target: Vec | None = None
) -> dict[str, mu.Term]:
    ball, target, lead = (
        world.ball_place,
        target or world.field.their_goal,
        world.settings.push.lead,
    )
    pusher = pusher or world.me.pose
    faces = tuple(pusher.heading + face for face in world.platform.push_faces)
    return {
        "near_target": mu.Near(target, 0.0, WORTHLESS_DISTANCE),
        "push_angle": _PushAngle(ball, target),
        "no_turn": _NoTurn(ball, target, faces),
        "run_up": mu.Band(pusher.position, lead, lead, edge=1.0),
        "pass_lane": mu.SightLine(
            ball,
            world.opponents_in(_FORESIGHT),
            width=_LANE,
            margin=_PASS_SLACK,
            widening=_PASS_SLACK,
        ),
        "onward_lane": mu.SightLine(
            target, field_players(world), width=_LANE, margin=_ONWARD_SLACK
        ),
        "forbidden": mu.Inside(
            [goal_area(world.field, ours=ours) for ours in (False, True)], _OFF_THE_AREA
        ),
    }


PUSH = mu.MuField(
    "push",
    "Where a pass meets the robot that is to push it, on the line from there to the target.",
    {
        "near_target": 0.4,
        "push_angle": 0.4,
        "no_turn": 0.2,
        "run_up": 0.3,
        "pass_lane": 1.5,
        "onward_lane": 1.0,
        "forbidden": -10.0,
    },
    _terms,
)
