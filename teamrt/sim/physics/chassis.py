"""A robot's body on its wheels: delay, motor lag, slip and the motor controllers' watchdog."""

from collections import deque
from collections.abc import Sequence
from math import cos, exp, isfinite, sin, sqrt

import numpy as np
import pymunk

from teamrt.config.tables.platform import Platform
from teamrt.config.tables.simulator import SimulatorSettings
from teamrt.geometry import Pose, clamp
from teamrt.record.truth import TICK
from teamrt.sim.physics.bodies import Mover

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


class Chassis(Mover):
    """Its state is in our team's frame. `wheel_sizes` are shares of the platform's."""

    def __init__(
        self,
        platform: Platform,
        hidden: SimulatorSettings,
        pose: Pose,
        wheel_sizes: Sequence[float] = (),
    ) -> None:
        super().__init__(pymunk.Body(platform.mass, platform.mass * platform.radius**2 / 2))
        to_twist = np.linalg.pinv(wheel_rows(platform)).round(12) * (wheel_sizes or 1.0)
        self._to_twist: list[list[float]] = to_twist.T.tolist()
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
        self.put(pose.x, pose.y, pose.heading)

    def command(self, tick: int, speeds: Sequence[float]) -> None:
        top = self._top_speed
        wanted = list(speeds)
        if len(wanted) != len(self._stopped) or not isfinite(sum(wanted)):
            wanted = self._stopped
        elif max(wanted) > top or min(wanted) < -top:
            wanted = [clamp(speed, -top, top) for speed in wanted]
        self._commands.append((tick + self._delay, wanted))

    def before_step(self, tick: int) -> None:
        commands = self._commands
        while commands and commands[0][0] <= tick:
            self._command_tick, self._command = commands.popleft()
        wanted = self._command if tick - self._command_tick <= self._watchdog else self._stopped
        if wanted == self.wheel_speeds == self._stopped and not (self.vx or self.vy or self.omega):
            return
        forward = left = turn = 0.0
        speeds = []
        for wheel, speed in enumerate(self.wheel_speeds):
            lag = wanted[wheel] - speed
            speed = wanted[wheel] if -1e-6 <= lag <= 1e-6 else speed + self._follow * lag
            speeds.append(speed)
            to_forward, to_left, to_turn = self._to_twist[wheel]
            forward += to_forward * speed
            left += to_left * speed
            turn += to_turn * speed
        self.wheel_speeds = speeds
        # The carpet drags the body towards the wheels' velocity, as hard as its grip allows.
        heading = self.heading + 0.5 * TICK * self.omega
        c, s = cos(heading), sin(heading)
        slip_x, slip_y = c * forward - s * left - self.vx, s * forward + c * left - self.vy
        slip_turn = turn - self.omega
        turn_load = slip_turn / self._turn_grip
        load = (slip_x * slip_x + slip_y * slip_y) / (self._grip * self._grip)
        load += turn_load * turn_load
        share = 1 / sqrt(load) if load > 1.0 else 1.0
        self.vx += share * slip_x
        self.vy += share * slip_y
        self.omega += share * slip_turn
