"""The routine that makes one robot drive, bounce and kick all that `teamrt calibrate` needs."""

import logging
from collections.abc import Callable, Generator
from functools import partial
from math import atan2, copysign, inf, pi, sin, tau

from roles import ranks
from teamrt.api import (
    ZERO,
    Aim,
    Drive,
    FetchBall,
    GoTo,
    Halt,
    Intent,
    Kick,
    Move,
    Ranking,
    Twist,
    Vec,
    World,
    clamp,
    wrap,
)

_log = logging.getLogger(__name__)

#: Yields a move, and is sent the next cycle's world.
_Steps = Generator[Move, World, None]

_SWAY_TIME, _SWAY_PERIOD, _TWIST_PERIOD = 10.0, 2.0, 1.25
_SWAY_ROOM = 1.2
_SLANTS = (0.6, -0.6, 0.65, -0.65, 0.7, -0.7)  # rad between the run-up and the face's normal
_RUN_UP, _RUN_SPEED = 1.0, 1.4
#: From 0, the softest, to 1, the hardest. The hard ones come last, since they may lose the ball.
_KICKS = (0.05, 0.2, 0.12, 0.02, 0.4, 0.5, 0.35, 0.75, 1.0, 0.9)
_SOFT, _SOFTEST_SPEED = 0.3, 1.0
_WATCH = 1.2
_PATIENCE = 25.0


class Calibrate:
    """Sway on the spot, knock the ball with the body, then kick it ever harder.

    A step that a stoppage interrupts is tried once more; one that takes too long is given up.
    """

    def __init__(self) -> None:
        self._index = 0
        self._steps: _Steps | None = None
        self._deadline = 0.0
        self._repeated: int | None = None

    def rank(self, world: World) -> Ranking:
        return Ranking(
            requires={"open play": world.game.open_play, "steps left": self._index < len(_PLAN)},
            parts={"base": ranks.TASK_CALIBRATE},
        )

    def begin(self, world: World) -> None:
        if self._steps is not None:
            # A referee who stops play whenever the ball rests must not keep the robot swaying.
            if self._repeated == self._index < len(_PLAN) - 1:
                self._index += 1
            else:
                self._repeated = self._index
        self._steps = None

    def act(self, world: World) -> Intent:
        if self._steps is None:
            name, step = _PLAN[self._index]
            _log.info("calibration %d of %d: %s", self._index + 1, len(_PLAN), name)
            self._steps, self._deadline = step(world), world.time + _PATIENCE
            move = next(self._steps, None)
        else:
            move = self._next(self._steps, world)
        if move is None:
            self._index, self._steps = self._index + 1, None
            if self._index == len(_PLAN):
                _log.info("calibration done; give the recording to `teamrt calibrate`")
        return Intent(move or Halt())

    def _next(self, steps: _Steps, world: World) -> Move | None:
        try:
            return steps.send(world) if world.time < self._deadline else None
        except StopIteration:
            return None


def _sway(world: World) -> _Steps:
    """To and fro while twisting, at half the limits, so that the wheels do not slip."""
    spot = world.field.nearest_inside(world.me.position, -2 * _SWAY_ROOM)
    if world.ball and spot.distance_to(world.ball.position) < _SWAY_ROOM:
        spot = world.ball.position.towards(ZERO, 1.5 * _SWAY_ROOM)
    while world.me.position.distance_to(spot) > 0.2:
        world = yield GoTo(spot)
    platform, start = world.platform, world.time
    speed = min(0.5, 0.5 * platform.max_acceleration * _SWAY_PERIOD / tau)
    rate = min(1.5, 0.4 * platform.max_turn_acceleration * _TWIST_PERIOD / tau)
    while (elapsed := world.time - start) < _SWAY_TIME:
        crowded = _anyone_near(world, world.me.position, 2 * platform.radius + 0.4)
        forward = speed * sin(tau * elapsed / _SWAY_PERIOD)
        twist = Twist(forward, 0.0, rate * sin(tau * elapsed / _TWIST_PERIOD))
        world = yield Halt() if crowded else Drive(twist.rotated(world.me.pose.heading))


def _bounce(world: World, slant: float) -> _Steps:
    """Drive a push face, or else the back, into the ball at rest, sending it towards the centre."""
    platform = world.platform
    omni = platform.drive == "omni"
    flat = omni and bool(platform.push_faces)
    normal = platform.push_faces[0] if flat else pi if omni else pi - slant
    reach = (platform.face_distance if flat else platform.radius) + world.settings.ball.radius
    speed = min(_RUN_SPEED, 0.9 * platform.max_speed)
    way: float | None = None
    while True:
        if not (ball := world.ball):
            world = yield GoTo(ZERO)
            continue
        if way is None or ball.velocity.length > 0.3:
            way = ball.position.angle_to(ZERO) if ball.position.length > 1.0 else 0.0
        heading, along = wrap(way - normal), Vec.polar(1.0, way + slant)
        contact = ball.position - Vec.polar(reach, way)
        start, me = contact - along * _RUN_UP, world.me
        there = me.position.distance_to(start) < 0.1 and abs(wrap(me.pose.heading - heading)) < 0.05
        if there and ball.velocity.length < 0.05 and me.velocity.speed < 0.2:
            break
        world = yield GoTo(start, heading, max_speed=1.5)
    while (offset := world.me.position - contact).dot(along) < 0.15 * speed:
        if _anyone_near(world, contact, 1.2):
            return
        aside = clamp(-4.0 * along.cross(offset), -0.3, 0.3)
        velocity = along * speed + along.left() * aside * omni
        wanted = heading if omni else heading + atan2(aside, speed)
        turn = clamp(4.0 * wrap(wanted - world.me.pose.heading), -1.0, 1.0)
        world = yield Drive(Twist(velocity.x, velocity.y, turn))
    yield from _watch(world)


def _kick(world: World, share: float) -> _Steps:
    """Softly along the field, to be caught again; hard across it, to return off the barrier."""
    hardest, field = world.platform.hardest_kick, world.field
    if hardest < _SOFTEST_SPEED or not world.me.can_kick:
        return
    kick = Kick(_SOFTEST_SPEED + share * (hardest - _SOFTEST_SPEED))
    target: Vec | None = None
    kicked, aimed = False, -inf
    while not kicked:
        if not (ball := world.ball):
            world = yield GoTo(ZERO)
            continue
        if target is None or (ball.velocity.length > 0.3 and not world.me.has_ball):
            at = ball.position
            far = Vec(-copysign(field.length, at.x), -copysign(field.width, at.y)) * 0.4
            target = far if share < _SOFT else Vec(at.x * 0.8, far.y)
        if world.me.has_ball:
            charged, aimed = world.me.kicker_ready, world.time
            world = yield Aim(target, kick, tolerance=0.1)
            kicked = charged and not world.me.kicker_ready
        else:
            world = yield FetchBall()
            # Not every kicker tells when it is charging.
            away = (ball.velocity - world.me.linear_velocity).length
            kicked = (
                world.time - aimed < 0.5
                and away > 0.7 * kick.speed * world.settings.ball.roll_share
            )
    yield from _watch(world)


def _anyone_near(world: World, point: Vec, distance: float) -> bool:
    places = [each.position for each in world.opponents] + [each.position for each in world.mates]
    return any(point.distance_to(place) < distance for place in places)


def _watch(world: World) -> _Steps:
    end = world.time + _WATCH
    while world.time < end:
        world = yield Halt()


_PLAN: tuple[tuple[str, Callable[[World], _Steps]], ...] = (
    ("swaying", _sway),
    *(("bouncing the ball", partial(_bounce, slant=slant)) for slant in _SLANTS),
    *(("kicking", partial(_kick, share=share)) for share in _KICKS),
)
