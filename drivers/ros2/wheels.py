"""A base that takes the body's velocity, shown to the agent as the platform's wheels."""

from collections.abc import Sequence
from math import isnan

import trio

from drivers.battery import Battery
from drivers.interlock import Interlock
from drivers.ros2 import messages
from drivers.ros2.conventions import UnusableError, header, twist_message
from drivers.ros2.odometry import Odometry
from drivers.ros2.topics import Node, Publisher, Subscription
from teamrt.config.settings import Settings
from teamrt.motion.drive.kinematics import Kinematics
from teamrt.world.percepts import WheelReading

_BATTERY_TIMEOUT = 10.0  # s; such nodes publish about once a second


class Wheels:
    """Publishes only when the control loop calls, so that a hung loop starves the base."""

    def __init__(self, settings: Settings, node: Node, odometry: Odometry) -> None:
        self._node, self._odometry = node, odometry
        self._kinematics = Kinematics(settings.platform)
        self._interlock = Interlock(settings.platform)
        self._stamped = node.settings.cmd_vel_type == "TwistStamped"
        self._cmd_vel = Publisher(node, "cmd_vel", getattr(messages, node.settings.cmd_vel_type))
        self._by_voltage = Battery(settings.drivers.battery)
        self._battery = (
            Subscription(node, "battery", messages.BatteryState, self._charge, _BATTERY_TIMEOUT)
            if node.settings.battery
            else None
        )

    def read(self) -> WheelReading:
        self._odometry.poll()
        battery = self._battery and (self._battery.poll() or self._battery.fresh)
        speeds, fault = self._state()
        return WheelReading(
            speeds, battery.value if battery else None, fault or self._interlock.fault
        )

    def drive(self, speeds: Sequence[float]) -> None:
        self._send(self._interlock.permit(trio.current_time(), speeds, *self._state()))

    def stop(self) -> None:
        self._send(self._interlock.stop())

    def problems(self) -> list[str]:
        battery = self._battery.problems(optional=True) if self._battery else []
        return [*self._cmd_vel.problems(), *self._odometry.topic.problems(), *battery]

    def _state(self) -> tuple[tuple[float, ...], str | None]:
        velocity = self._odometry.velocity
        if velocity is None:
            return self._interlock.speeds, self._cmd_vel.fault() or self._odometry.topic.fault()
        return self._kinematics.wheel_speeds(velocity), self._cmd_vel.fault()

    def _send(self, speeds: Sequence[float]) -> None:
        node = self._node
        twist = twist_message(self._kinematics.twist(speeds))
        if self._stamped:
            stamp = header(node.now(), node.settings.base_frame)
            self._cmd_vel.publish(messages.TwistStamped(stamp, twist))
        else:
            self._cmd_vel.publish(twist)

    def _charge(self, state: messages.BatteryState) -> float | None:
        # NaN means unmeasured, but a node that sets only the voltage leaves a zero.
        if isnan(state.percentage) or (state.percentage == 0 and state.voltage > 0):
            self._by_voltage.measure(trio.current_time(), state.voltage)
            if self._by_voltage.charge is not None or isnan(state.percentage):
                return self._by_voltage.charge
        if not 0 <= state.percentage <= 1:
            raise UnusableError("has a percentage that is not from 0 to 1; correct the node")
        return float(state.percentage)
