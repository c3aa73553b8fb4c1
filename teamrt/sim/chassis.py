"""A robot's body on its wheels: delay, motor lag, slip and the motor controllers' watchdog."""

from collections import deque
from collections.abc import Sequence
from math import cos, exp, isfinite, sin, sqrt
from operator import mul

import numpy as np
import pymunk

from teamrt.config.platform import Platform
from teamrt.config.simulator import SimulatorSettings
from teamrt.geometry import Pose
from teamrt.sim.truth import TICK

# m/s²; a slow robot is slow for want of motors, not of grip.
_LEAST_TRACTION = 3.5


def camera_ticks(platform: Platform) -> int:
    return round(platform.camera_delay / TICK)


def drive_ticks(platform: Platform, hidden: SimulatorSettings) -> int:
    """The rest of the delay, so that rounding twice does not change the whole."""
    return max(0, round((platform.delay + hidden.extra_delay) / TICK) - camera_ticks(platform))


def wheel_rows(platform: Platform) -> list[tuple[float, float, float]]:
    """Each wheel's rad/s for a unit of forward, leftward and turning speed."""
    radius, distance = platform.wheel_radius, platform.wheel_distance
    return [(-sin(a) / radius, cos(a) / radius, distance / radius) for a in platform.wheel_angles]


class Chassis:
    """Its state, in our team's frame, is mirrored in plain floats."""

    def __init__(self, platform: Platform, hidden: SimulatorSettings, pose: Pose) -> None:
        self.body = pymunk.Body(platform.mass, platform.mass * platform.radius**2 / 2)
        self._to_twist: list[list[float]] = np.linalg.pinv(wheel_rows(platform)).round(12).tolist()
        self._top_speed = platform.max_wheel_speed
        self._delay = drive_ticks(platform, hidden)
        self._watchdog = round(hidden.wheel_watchdog / TICK)
        self._follow = 1 - exp(-TICK / platform.motor_lag) if platform.motor_lag else 1.0
        self._grip = TICK * max(hidden.traction * platform.max_acceleration, _LEAST_TRACTION)
        self._turn_grip = max(
            TICK * hidden.traction * platform.max_turn_acceleration,
            self._grip / platform.wheel_distance,
        )
        self._stopped = [0.0] * len(platform.wheel_angles)
        self._commands: deque[tuple[int, list[float]]] = deque()
        self._command, self._command_tick = self._stopped, 0
        self.wheel_speeds = self._stopped
        self.place(pose)

    def place(self, pose: Pose) -> None:
        """Put the robot down, at rest."""
        self.body.position, self.body.angle = (pose.x, pose.y), pose.heading
        self.body.velocity, self.body.angular_velocity = (0.0, 0.0), 0.0
        self.after_step()

    def command(self, tick: int, speeds: Sequence[float]) -> None:
        top = self._top_speed
        if len(speeds) == len(self._stopped) and isfinite(sum(speeds)):
            wanted = [top if s > top else -top if s < -top else s for s in speeds]
        else:
            wanted = self._stopped
        self._commands.append((tick + self._delay, wanted))

    def before_step(self, tick: int) -> None:
        commands = self._commands
        while commands and commands[0][0] <= tick:
            self._command_tick, self._command = commands.popleft()
        wanted = self._command if tick - self._command_tick <= self._watchdog else self._stopped
        follow = self._follow
        self.wheel_speeds = speeds = [
            speed + follow * (goal - speed) if abs(goal - speed) > 1e-6 else goal
            for speed, goal in zip(self.wheel_speeds, wanted, strict=True)
        ]
        # The carpet drags the body towards the wheels' velocity, as hard as its grip allows.
        to_forward, to_left, to_turn = self._to_twist
        forward, left = sum(map(mul, to_forward, speeds)), sum(map(mul, to_left, speeds))
        heading = self.heading + 0.5 * TICK * self.omega
        c, s = cos(heading), sin(heading)
        slip_x, slip_y = c * forward - s * left - self.vx, s * forward + c * left - self.vy
        slip_turn = sum(map(mul, to_turn, speeds)) - self.omega
        load = (slip_x**2 + slip_y**2) / self._grip**2 + (slip_turn / self._turn_grip) ** 2
        if load:
            share = 1 / sqrt(load) if load > 1 else 1.0
            self.body.velocity = self.vx + share * slip_x, self.vy + share * slip_y
            self.body.angular_velocity = self.omega + share * slip_turn

    def after_step(self) -> None:
        body = self.body
        self.x, self.y = body.position
        self.vx, self.vy = body.velocity
        self.heading, self.omega = body.angle, body.angular_velocity
