"""From which side, and how hard, a robot should meet the ball."""

from collections.abc import Sequence
from math import acos, pi, sqrt

from attrs import frozen

from teamrt.ball.interception import room_ahead, sure_acceleration, travel_time
from teamrt.ball.rolling import time_to_roll
from teamrt.ball.state import Ball
from teamrt.geometry import Vec, clamp
from teamrt.motion.handling.access import access_to
from teamrt.motion.moves import FetchBall
from teamrt.world.world import World

_STOPPING_SHARE = 0.85
_LEAST_OVERTAKING = 1.0  # m/s
_ROLLING, _STILL = 0.3, 0.15  # m/s; between them the ball counts as what it was
_SLICK = 0.1  # m/s²; on a slicker carpet those speeds shrink, until they are the tracker's noise
_AIR = 0.05  # m to keep from a robot beside the ball
_CONTESTED = 1.5  # m that an opponent may be further from the ball, and still be a rival
_LAST_CHANCE = 0.4  # s before the ball is out, from when it is worth running over the line
_REACTION = 0.25  # m that a robot drives on before it knows of its catch
_GIVE_WAY = 0.35  # m/s
_FLIPPER_SLACK = 0.45  # rad; a ball that comes in more askew rattles between the flippers
_LONGEST_FOLLOWED = 4.0  # s; it is quicker to get ahead of a ball that rolls for longer
_DANGER_ZONE = 0.5  # m inside the lines

#: The position and velocity of another robot.
Body = tuple[Vec, Vec]


@frozen
class Approach:
    """The robot's heading at the catch, which may be `slack` off, and the speed of closing."""

    heading: float
    slack: float
    speed: float
    #: Stop at the ball instead of driving through it.
    gentle: bool = False


class Approaches:
    """Chooses an approach in each cycle, and is slow to change its mind."""

    def __init__(self) -> None:
        self._rolling = self._saving = False

    def choose(
        self, world: World, move: FetchBall, ball: Ball, met: Ball, others: Sequence[Body]
    ) -> Approach:
        """`met` is the ball as it will be at the earliest meeting."""
        wanted = self._wanted(world, move, ball, met, others)
        if self._rolling or (access := access_to(world, met.position)) is None:
            return wanted
        present = world.me.position.angle_to(met.position)
        heading, slack = access.narrowed(wanted.heading, wanted.slack, present)
        return Approach(heading, slack, wanted.speed, wanted.gentle)

    def _wanted(
        self, world: World, move: FetchBall, ball: Ball, met: Ball, others: Sequence[Body]
    ) -> Approach:
        handling, active = world.settings.handling, world.platform.handler == "active"
        # Flippers must wait for a ball that they follow to stop, which is long on a slick carpet.
        scale = 1.0 if active else clamp(world.settings.ball.deceleration / _SLICK, 0.5, 1.0)
        self._rolling = met.velocity.length > scale * (_STILL if self._rolling else _ROLLING)
        if side := _beside_a_robot(world, ball, others) or self._at_the_barrier(world, met):
            incoming = max(0.0, -ball.velocity.dot(Vec.polar(1.0, side[0])))
            most = handling.catch_speed if active else handling.cushion_speed
            return Approach(*side, min(handling.touch_speed + incoming, most), incoming < _ROLLING)
        if move.careful and not (self._rolling and ball.velocity.length > 2 * _ROLLING):
            heading = ball.position.angle_to(move.facing) if move.facing else 0.0
            return Approach(heading, 0.0 if move.facing else pi, handling.touch_speed, True)
        if not active and _has_slipped(world, ball):
            return Approach(0.0, pi, handling.touch_speed / 2, True)
        if self._rolling and not active:
            # Flippers can only push, so they stop a ball only from ahead.
            # The robot should still be giving way at the catch, so that braking seats the ball.
            speed = ball.velocity.length
            closing = clamp(speed - _GIVE_WAY, min(_GIVE_WAY, 0.8 * speed), handling.cushion_speed)
            slack = _FLIPPER_SLACK * clamp(2 * (speed - 0.4), 0.0, 1.0)
            return Approach((-ball.velocity).angle, slack, closing)
        if self._must_save(world, ball, met):
            return Approach((-ball.velocity).angle, 1.0, handling.catch_speed)
        heading, slack = (0.0, pi) if self._rolling else _for_a_still_ball(world, move, met)
        if not active:
            return Approach(heading, slack, handling.touch_speed, True)
        return Approach(heading, slack, _catching_speed(world, met, others))

    def _at_the_barrier(self, world: World, met: Ball) -> tuple[float, float] | None:
        field, at = world.field, met.position
        room = field.border - world.platform.hold_distance - world.platform.radius - 2 * _AIR
        outward = at - field.nearest_inside(at, max(room, 0.0))
        if self._rolling or not (outward.x or outward.y):
            return None
        return outward.angle, 0.2 if outward.x and outward.y else 0.4

    def _must_save(self, world: World, ball: Ball, met: Ball) -> bool:
        """Whether a catch from behind would carry the ball out, and we can get ahead of it."""
        saving, self._saving = self._saving, False
        if not self._rolling:
            return False
        me, platform, field = world.me, world.platform, world.field
        direction, radius = ball.velocity.unit(), world.settings.ball.radius
        needed = (met.velocity.length + 0.3) ** 2 / (2 * sure_acceleration(platform))
        if room_ahead(met.position, direction, field, radius) > needed + (0.5 if saving else 0.0):
            return False
        room = room_ahead(ball.position, direction, field, radius)
        leaves = time_to_roll(room, ball.velocity.length, world.settings.ball.deceleration)
        post = ball.position + direction * (room + platform.hold_distance)
        self._saving = saving or leaves > 0.3 + travel_time(
            me.position, me.velocity.linear, post, platform
        )
        return self._saving


def _beside_a_robot(world: World, ball: Ball, others: Sequence[Body]) -> tuple[float, float] | None:
    """The headings that leave room for a robot that has the ball, or stands next to it."""
    hold, apart = world.platform.hold_distance, 2 * world.platform.radius + _AIR
    nearest, centre = hold + apart - 0.1, None
    together = 1.5 if any(each.has_ball for each in world.opponents) else 0.6
    for position, velocity in others:
        distance = position.distance_to(ball.position)
        if distance < nearest and velocity.distance_to(ball.velocity) < together:
            nearest, centre = distance, position
    if centre is None:
        return None
    nearest = max(nearest, hold)
    cosine = (apart * apart - hold * hold - nearest * nearest) / (2 * hold * nearest)
    return ball.position.angle_to(centre), 0.85 * acos(clamp(cosine, -1.0, 1.0))


def _has_slipped(world: World, ball: Ball) -> bool:
    """Whether the ball has only just rolled out ahead of a mouth that is following it."""
    me = world.me
    local, velocity = me.pose.to_local(ball.position), me.velocity.linear
    near = 0 < local.x < world.platform.hold_distance + 0.2 and abs(local.y) < 0.12
    following = ball.velocity.dot(ball.position - me.position) > _STILL * local.x
    stops_soon = ball.velocity.length < _LONGEST_FOLLOWED * world.settings.ball.deceleration
    return near and following and stops_soon and velocity.distance_to(ball.velocity) < 0.4


def _for_a_still_ball(world: World, move: FetchBall, met: Ball) -> tuple[float, float]:
    field, at = world.field, met.position
    active = world.platform.handler == "active"
    if move.facing:
        mine = world.me.position.distance_to(at)
        rival = any(o.position.distance_to(at) < mine + _CONTESTED for o in world.opponents)
        if not (active and rival):
            return at.angle_to(move.facing), 0.25 if active else 0.0
    in_their_goal = at.x > 0 and abs(at.y) < field.goal_width / 2
    if active or in_their_goal or field.contains(at, -_DANGER_ZONE) or not field.contains(at):
        return 0.0, pi
    # Flippers cannot pull a ball back from a line, so they come from outside, as Cunha's robots do.
    return at.angle_to(Vec(field.length / 2 - field.penalty_mark, 0.0)), 0.4


def _catching_speed(world: World, met: Ball, others: Sequence[Body]) -> float:
    """As hard as leaves room to stop before the lines and any robot beyond the ball."""
    handling, platform = world.settings.handling, world.platform
    direction = (met.position - world.me.position).unit()
    room = room_ahead(met.position, direction, world.field, world.settings.ball.radius / 2)
    if not world.field.contains(met.position + met.velocity * _LAST_CHANCE):
        room = max(room, world.field.border) if met.velocity.length > _ROLLING else room
    else:
        room = max(room - _REACTION, 0.0)
    for position, _ in others:
        offset = position - met.position
        if offset.dot(direction) > 0 and abs(offset.cross(direction)) < 2 * platform.radius + 0.2:
            room = min(room, max(0.0, offset.length - platform.radius - 0.25))
    own = sqrt(2 * _STOPPING_SHARE * sure_acceleration(platform) * room)
    fleeing = met.velocity.dot(direction)
    wanted = max(handling.approach_speed - fleeing, _LEAST_OVERTAKING)
    least = handling.touch_speed * (2 if fleeing > _ROLLING else 1)
    return min(max(min(wanted, own - fleeing), least), handling.catch_speed)
