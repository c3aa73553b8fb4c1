"""A sparring robot's senses and legs, in its own team's frame."""

from collections import deque
from math import copysign, cos, hypot, sin, sqrt

from attrs import frozen

from teamrt.geometry import ORIGIN, ZERO, Pose, Vec, clamp, wrap
from teamrt.sim.physics.chassis import wheel_rows
from teamrt.sim.physics.robot import Robot
from teamrt.world.percepts import VisionFrame

_BRAKING = 0.75  # share of the acceleration limit that plans count on
_LOOK_AHEAD = 3.0
_TOO_FAST = 0.15
_STUCK = 0.8  # s without headway before a robot passes on the outside, for twice as long
_STALE = 0.15  # s from a frame to the wheels' answer
_HISTORY = 7  # frames


@frozen
class Fence:
    """The two areas beyond `front` at either end."""

    front: float
    half_width: float

    def clearance(self, point: Vec) -> tuple[float, Vec]:
        """The distance from the nearer one, negative inside, and the way out."""
        x, y = self.front - abs(point.x), abs(point.y) - self.half_width
        back, aside = -copysign(1.0, point.x), copysign(1.0, point.y)
        if x > 0 and y > 0:
            return hypot(x, y), Vec(back * x, aside * y).unit()
        return (x, Vec(back, 0.0)) if x > y else (y, Vec(0.0, aside))


@frozen
class Manners:
    """How a robot treats those in its way."""

    #: Metres between bodies when passing.
    clearance: float = 0.2
    #: Metres between bodies, a ball's width, by which it has slowed down to the speed below.
    contact_gap: float = 0.25
    contact_speed: float = 0.35


class Player:
    def __init__(self, robot: Robot, manners: Manners) -> None:
        self.robot, self.platform, self._manners = robot, robot.platform, manners
        self._rows = wheel_rows(robot.platform)
        self._period = 1 / robot.platform.camera_rate
        #: Where the robot will be once the commands on their way have acted.
        self.pose, self.position = ORIGIN, ZERO
        self.velocity, self.omega = ZERO, 0.0
        self.obstacles: list[Vec] = []
        self.located = False
        self._stuck = 0.0
        self.fence: Fence | None = None
        #: The centre and radius of a circle to keep out of.
        self.circle: tuple[Vec, float] | None = None
        self._history: deque[tuple[float, list[Vec]]] = deque(maxlen=_HISTORY)
        self._frame = VisionFrame(0.0)
        self._seen = ORIGIN
        lag = robot.platform.delay + robot.platform.motor_lag
        self._sent: deque[tuple[float, float, float]] = deque(
            maxlen=max(1, round(lag / self._period))
        )

    @property
    def has_ball(self) -> bool:
        return bool(self.robot.kicker().has_ball)

    def stopping_point(self) -> Vec:
        braking = self.platform.max_acceleration
        return self.position + self.velocity * (self.velocity.length / (2 * braking))

    def see(self, frame: VisionFrame) -> None:
        if frame.pose is None:
            return
        self._seen, self.located = frame.pose, True
        self._frame = frame
        x, y, heading = frame.pose.x, frame.pose.y, frame.pose.heading
        for dx, dy, turn in self._sent:
            x, y, heading = x + dx, y + dy, heading + turn
        self.pose, self.position = Pose(x, y, wrap(heading)), Vec(x, y)
        self.obstacles = [
            frame.pose.to_field(o) for o in frame.obstacles if abs(o.x) + abs(o.y) < 6.0
        ]
        self._history.append((frame.captured, self.obstacles))

    def in_view(self) -> list[Vec]:
        """Everything in view; `obstacles` has only those nearby."""
        return [self._seen.to_field(o) for o in self._frame.obstacles]

    def go(
        self,
        target: Vec,
        heading: float,
        *,
        carry: Vec = ZERO,
        avoid: tuple[Vec, float] | None = None,
        effort: float = 1.0,
    ) -> None:
        """Drive to a point that moves at `carry`, round other robots and the circle `avoid`."""
        way = target - self.position
        distance = way.length
        braking = _BRAKING * effort * self.platform.max_acceleration
        speed = min(sqrt(2 * braking * distance), 4.0 * distance)
        stuck = distance > 0.7 and self.velocity.length < 0.3
        if stuck or self._stuck > _STUCK:
            self._stuck = (self._stuck + self._period) % (3 * _STUCK)
        else:
            self._stuck = 0.0
        direction, room = self._steer(way.unit(), distance, avoid)
        speed = min(speed, sqrt(2 * braking * room) + 0.8)
        self.move(direction * speed + carry, heading, effort)

    def _steer(
        self, direction: Vec, distance: float, avoid: tuple[Vec, float] | None
    ) -> tuple[Vec, float]:
        """A tangent to the first circle in the way, and the free distance before that circle."""
        here, width = self.position, 2 * self.platform.radius + self._manners.clearance
        circles = [(obstacle, width) for obstacle in self.obstacles]
        first, nearest = None, min(distance, _LOOK_AHEAD)
        for centre, radius in [*circles, avoid] if avoid else circles:
            dx, dy = centre.x - here.x, centre.y - here.y
            along = dx * direction.x + dy * direction.y
            if 0 < along < nearest and abs(dx * direction.y - dy * direction.x) < radius:
                first, nearest = (Vec(dx, dy), radius), along
        if first is None:
            return direction, distance
        offset, radius = first
        sine = min(1.0, radius / offset.length)
        side = copysign(sine, offset.cross(direction))
        if self._stuck > _STUCK and self.circle:
            side = copysign(sine, offset.cross(here - self.circle[0]))
        tangent = offset.unit() * sqrt(1 - sine**2) + offset.unit().left() * side
        return tangent, max(0.0, offset.length - radius) + 0.5

    def move(self, velocity: Vec, heading: float, effort: float = 1.0) -> None:
        """Head for a velocity and a heading within the platform's limits."""
        platform = self.platform
        velocity = self._careful(velocity.limited(platform.max_speed))
        if platform.drive == "differential" and velocity.length > 0.15:
            heading = velocity.angle
            velocity = velocity * max(0.0, cos(heading - self.pose.heading)) ** 3
        error = wrap(heading - self.pose.heading)
        braking = _BRAKING * effort * platform.max_turn_acceleration
        rate = min(sqrt(2 * braking * abs(error)), 6 * abs(error), effort * platform.max_turn_rate)
        self._command(velocity.limited(platform.max_speed), copysign(rate, error), effort)

    def _careful(self, velocity: Vec) -> Vec:
        """Slow enough to stop at the fence and the circle, and to meet a robot gently."""
        braking, here = 0.6 * self.platform.max_acceleration, self.position
        limits = [self.fence.clearance(here)] if self.fence else []
        if self.circle:
            centre, radius = self.circle
            limits.append((here.distance_to(centre) - radius, (here - centre).unit()))
        for gap, away in limits:
            allowed = copysign(min(sqrt(2 * braking * abs(gap)), 4 * abs(gap)), gap)
            if (excess := -velocity.dot(away) - allowed) > 0:
                velocity += away * excess
        for obstacle in self.obstacles:
            x, y = obstacle.x - here.x, obstacle.y - here.y
            distance = hypot(x, y) or 1.0
            wanted = (velocity.x * x + velocity.y * y) / distance
            present = (self.velocity.x * x + self.velocity.y * y) / distance
            if max(wanted, present) > self._manners.contact_speed:
                coming = self._approach_of(obstacle)
                gap = distance - 2 * self.platform.radius - self._manners.contact_gap
                gap -= _STALE * coming
                allowed = sqrt(coming**2 + 2 * braking * max(0.0, gap)) - coming
                allowed = max(allowed, self._manners.contact_speed)
                if present > allowed + _TOO_FAST:  # spend all grip on braking
                    return self.velocity - Vec(x, y) * (present / distance)
                velocity -= Vec(x, y) * (max(0.0, wanted - allowed) / distance)
        return velocity

    def _approach_of(self, obstacle: Vec) -> float:
        """Its speed towards this robot, from where it was some frames ago."""
        time, earlier = self._history[0]
        elapsed, here = self._frame.captured - time, self.position
        was = min(earlier, key=obstacle.distance_to, default=obstacle)
        if elapsed <= 0 or was.distance_to(obstacle) > 1.5 * self.platform.max_speed * elapsed:
            return 0.0
        return max(0.0, (was.distance_to(here) - obstacle.distance_to(here)) / elapsed)

    def brake(self) -> None:
        self._command(ZERO, 0.0, 1.0)

    def _command(self, velocity: Vec, omega: float, effort: float) -> None:
        platform, period = self.platform, self._period
        heading = self.pose.heading + 0.5 * period * self.omega
        if platform.drive == "differential":
            ahead = Vec.polar(1.0, heading)
            velocity = ahead * velocity.dot(ahead)
        change = (velocity - self.velocity).limited(effort * platform.max_acceleration * period)
        most_turn = platform.max_turn_acceleration * period
        turn = clamp(omega - self.omega, -most_turn, most_turn)
        share = _share(
            self._wheels(change, turn, heading), platform.max_wheel_acceleration * period
        )
        velocity, omega = self.velocity + change * share, self.omega + turn * share
        speeds = self._wheels(velocity, omega, heading)
        share = _share(speeds, platform.max_wheel_speed)
        self.velocity, self.omega = velocity * share, omega * share
        self._sent.append((self.velocity.x * period, self.velocity.y * period, self.omega * period))
        self.robot.drive([speed * share for speed in speeds])

    def _wheels(self, velocity: Vec, omega: float, heading: float) -> list[float]:
        along, across = cos(heading), sin(heading)
        forward = along * velocity.x + across * velocity.y
        left = along * velocity.y - across * velocity.x
        return [a * forward + b * left + c * omega for a, b, c in self._rows]


def _share(values: list[float], limit: float) -> float:
    return limit / max(limit, *map(abs, values))
