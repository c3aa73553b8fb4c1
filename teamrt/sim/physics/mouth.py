"""The front of a robot: a damped recess, the ball handler in it, and the kicker behind it."""

from collections import deque
from math import cos, isfinite, sin
from random import Random

from teamrt.config.tables.platform import Platform
from teamrt.config.tables.simulator import SimulatorSettings
from teamrt.geometry import Vec, clamp
from teamrt.motion.commands import Kick
from teamrt.record.truth import TICK, ContactKind
from teamrt.sim.physics.ball import BallBody
from teamrt.sim.physics.chassis import Chassis, drive_ticks
from teamrt.sim.physics.shapes import mouth_half_width

_REACH = 0.05  # m beyond the holding point within which handler, sensor and kicker meet the ball
_WIDTH = 0.08  # m to either side
_HEIGHT = 0.08
_SETTLED = 0.7  # m/s between ball and mouth below which the robot has the ball
_ABSORBED = 0.7  # m/s of an impact that the padding swallows
_RESTITUTION = 0.4  # of the rest
_CENTRING = 20.0  # 1/s
_RELEASE_TICKS = round(0.3 / TICK)  # the handler lets go for a kick


class Mouth:
    def __init__(
        self,
        chassis: Chassis,
        platform: Platform,
        hidden: SimulatorSettings,
        chance: Random,
        aim_error: float = 0.0,
    ) -> None:
        self._chassis, self._platform, self._hidden = chassis, platform, hidden
        self._chance, self._aim_error = chance, aim_error
        self._delay = drive_ticks(platform, hidden)
        self._near = platform.hold_distance + 2 * _REACH
        self._switches: deque[tuple[int, bool]] = deque()
        self._asked_to_grip = self._running = False
        self._kick: Kick | None = None
        self._kick_tick = -_RELEASE_TICKS
        self._charged_tick = 0
        self.has_ball = self.gripping = False

    def grip(self, tick: int, on: bool) -> None:
        if on != self._asked_to_grip and self._platform.handler == "active":
            self._asked_to_grip = on
            self._switches.append((tick + self._delay, on))

    def is_charged(self, tick: int) -> bool:
        return self._kick is None and tick >= self._charged_tick

    def kick(self, tick: int, kick: Kick) -> None:
        able = self.is_charged(tick) and self._platform.max_kick_speed > 0
        if able and isfinite(kick.speed) and kick.speed > 0:
            self._kick, self._kick_tick = kick, tick + self._delay
            self._charged_tick = self._kick_tick + round(self._hidden.kick_recharge / TICK)

    def restitution(self, ball: BallBody, closing_speed: float) -> float | None:
        """Of an impact in the mouth; None if the ball meets another part of the body."""
        local = self._local(ball)
        if local.x <= 0 or abs(local.y) > mouth_half_width(ball.radius) or ball.height > _HEIGHT:
            return None
        caught = self._running and closing_speed <= self._hidden.catch_speed
        if caught or closing_speed <= _ABSORBED:
            return 0.0
        return _RESTITUTION * (1 - _ABSORBED / closing_speed)

    def act(self, tick: int, ball: BallBody | None) -> tuple[ContactKind, float] | None:
        """Work on the ball for one tick. Returns a grip that begins, or a kick, and its speed."""
        while self._switches and self._switches[0][0] <= tick:
            self._running = self._switches.popleft()[1]
        kick = None
        if self._kick is not None and tick >= self._kick_tick:
            kick, self._kick = self._kick, None
        was_gripping, self.gripping, self.has_ball = self.gripping, False, False
        if ball is None or not self._contains(ball):
            return None
        slip = self._velocity_at(ball) - Vec(ball.vx, ball.vy)
        if kick is not None:
            return "kick", self._strike(ball, kick, slip)
        self.has_ball = slip.length < _SETTLED
        releasing = 0 <= tick - self._kick_tick < _RELEASE_TICKS
        if self._running and not releasing and slip.length <= self._hidden.catch_speed:
            self.gripping = True
            self._pull(ball, slip)
            if not was_gripping:
                return "grip", slip.length
        return None

    def _local(self, ball: BallBody) -> Vec:
        chassis = self._chassis
        return Vec(ball.x - chassis.x, ball.y - chassis.y).rotated(-chassis.heading)

    def _contains(self, ball: BallBody) -> bool:
        chassis = self._chassis
        if abs(ball.x - chassis.x) > self._near or abs(ball.y - chassis.y) > self._near:
            return False
        local = self._local(ball)
        ahead = 0 < local.x <= self._platform.hold_distance + _REACH
        return ahead and abs(local.y) <= _WIDTH and ball.height <= _HEIGHT

    def _velocity_at(self, ball: BallBody) -> Vec:
        chassis = self._chassis
        return Vec(
            chassis.vx - chassis.omega * (ball.y - chassis.y),
            chassis.vy + chassis.omega * (ball.x - chassis.x),
        )

    def _pull(self, ball: BallBody, slip: Vec) -> None:
        chassis = self._chassis
        seat = Vec.polar(self._platform.hold_distance, chassis.heading)
        error = Vec(chassis.x + seat.x - ball.x, chassis.y + seat.y - ball.y)
        # Half of what is missing, so that two handlers on one ball stay stable.
        change = (slip + error * _CENTRING) * 0.5
        change = change.limited(self._hidden.holding_force / ball.mass * TICK)
        ball.vx += change.x
        ball.vy += change.y
        # The handler's wheels keep the ball rolling with the robot.
        ball.spin_x, ball.spin_y = ball.vx, ball.vy

    def _strike(self, ball: BallBody, kick: Kick, slip: Vec) -> float:
        hidden, platform = self._hidden, self._platform
        power = clamp(kick.speed / platform.max_kick_speed, 0.0, 1.0)
        speed: float = platform.max_kick_speed * hidden.kick_gain * power**hidden.kick_exponent
        speed *= max(0.0, self._chance.gauss(1.0, hidden.kick_speed_error))
        heading = self._chassis.heading + self._aim_error
        aim = Vec.polar(1.0, self._chance.gauss(heading, hidden.kick_direction_error))
        elevation = platform.lob_angle if kick.lob else 0.0
        # The plunger sets the ball's speed away from the robot, however the ball came in.
        change = aim * max(0.0, speed * cos(elevation) + slip.dot(aim))
        ball.vx += change.x
        ball.vy += change.y
        ball.climb += speed * sin(elevation)
        return speed
