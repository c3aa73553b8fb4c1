"""A sparring robot's senses and legs, in its own team's frame."""

from collections import deque
from math import copysign, cos, sqrt

from teamrt.geometry import ORIGIN, ZERO, Pose, Vec, clamp, wrap
from teamrt.sim.chassis import wheel_rows
from teamrt.sim.robot import Robot
from teamrt.world.percepts import VisionFrame

_BRAKING = 0.75  # share of the acceleration limit that plans count on
_CLEARANCE = 0.2  # m between bodies when passing
_LOOK_AHEAD = 3.0


class Player:
    def __init__(self, robot: Robot) -> None:
        self.robot, self.platform = robot, robot.platform
        self._rows = wheel_rows(robot.platform)
        self._period = 1 / robot.platform.camera_rate
        #: Where the robot will be once the commands on their way have acted.
        self.pose = ORIGIN
        self.velocity, self.omega = ZERO, 0.0
        self.obstacles: list[Vec] = []
        self.located = False
        self._frame = VisionFrame(0.0)
        self._seen = ORIGIN
        lag = robot.platform.delay + robot.platform.motor_lag
        self._sent: deque[tuple[float, float, float]] = deque(
            maxlen=max(1, round(lag / self._period))
        )

    @property
    def position(self) -> Vec:
        return self.pose.position

    def see(self, frame: VisionFrame) -> None:
        if frame.pose is None:
            return
        self._seen, self.located = frame.pose, True
        self._frame = frame
        x, y, heading = frame.pose.x, frame.pose.y, frame.pose.heading
        for dx, dy, turn in self._sent:
            x, y, heading = x + dx, y + dy, heading + turn
        self.pose = Pose(x, y, wrap(heading))
        self.obstacles = [
            frame.pose.to_field(o) for o in frame.obstacles if abs(o.x) + abs(o.y) < 4.5
        ]

    def far_obstacles(self) -> list[Vec]:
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
        direction, room = self._steer(way.unit(), distance, avoid)
        speed = min(speed, sqrt(2 * braking * room) + 0.8)
        self.move(direction * speed + carry, heading, effort)

    def _steer(
        self, direction: Vec, distance: float, avoid: tuple[Vec, float] | None
    ) -> tuple[Vec, float]:
        """A tangent to the first circle in the way, and the free distance before that circle."""
        here, width = self.position, 2 * self.platform.radius + _CLEARANCE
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
        tangent = offset.unit() * sqrt(1 - sine**2) + offset.unit().left() * side
        return tangent, max(0.0, offset.length - radius) + 0.5

    def move(self, velocity: Vec, heading: float, effort: float = 1.0) -> None:
        """Head for a velocity and a heading within the platform's limits."""
        platform = self.platform
        if platform.drive == "differential" and velocity.length > 0.15:
            heading = velocity.angle
            velocity = velocity * max(0.0, cos(heading - self.pose.heading)) ** 3
        error = wrap(heading - self.pose.heading)
        braking = _BRAKING * effort * platform.max_turn_acceleration
        rate = min(sqrt(2 * braking * abs(error)), 6 * abs(error), effort * platform.max_turn_rate)
        self._command(velocity.limited(platform.max_speed), copysign(rate, error), effort)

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
        local = velocity.rotated(-heading)
        return [a * local.x + b * local.y + c * omega for a, b, c in self._rows]


def _share(values: list[float], limit: float) -> float:
    return limit / max(limit, *map(abs, values))
