"""The base's Odometry: its velocity for the wheels, and its recent poses for perception."""

from collections import deque

from drivers.ros2 import messages
from drivers.ros2.conventions import Frame, read_frame, read_pose, read_twist
from drivers.ros2.topics import Node, Stamped, Subscription
from teamrt.geometry import Pose, Twist

_KEPT = 256  # more than a second at the default wheel rate


class Odometry:
    def __init__(self, node: Node) -> None:
        self._settings, self._reach = node.settings, node.settings.timeout
        self._history: deque[Stamped[tuple[Pose, Twist]]] = deque(maxlen=_KEPT)
        self.topic = Subscription(node, "odom", messages.Odometry, self._decode, self._reach)

    def poll(self) -> None:
        if new := self.topic.poll():
            if self._history and new.time < self._history[-1].time:  # the clock was set back
                self._history.clear()
            self._history.append(new)

    @property
    def velocity(self) -> Twist | None:
        """In the robot's frame; None while the topic has a fault."""
        fresh = self.topic.fresh
        return fresh.value[1] if fresh else None

    def pose_at(self, time: float) -> Pose | None:
        """In the odom frame, at a ROS time; None if no message was stamped near it."""
        near = None
        for near in reversed(self._history):
            if near.time <= time:
                break
        if near is None or abs(time - near.time) > self._reach:
            return None
        pose, velocity = near.value
        return pose.driven(velocity, time - near.time)

    def _decode(self, message: messages.Odometry) -> tuple[Pose, Twist]:
        read_frame(self._settings, message.child_frame_id, Frame.BASE, field="child_frame_id")
        return read_pose(message.pose.pose, Frame.ODOM), read_twist(message.twist.twist)
