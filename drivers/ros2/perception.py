"""Camera frames, put together from three topics that each have their own stamps and frames.

Each message on the leading topic makes a frame: balls, or else obstacles, or else the pose.
The others' newest messages are carried to that stamp by the odometry.
"""

import logging
from math import inf
from typing import Any

import trio
from attrs import frozen

from drivers.ros2 import messages
from drivers.ros2.conventions import Frame, UnusableError, read_frame, read_point, read_pose
from drivers.ros2.odometry import Odometry
from drivers.ros2.topics import Node, Stamped, Subscription
from teamrt.config.settings import Settings
from teamrt.geometry import ORIGIN, Pose, Vec
from teamrt.world.percepts import BallSighting, VisionFrame

_log = logging.getLogger(__name__)

_IDLE = 0.05  # s between looks at the odometry while no message wakes us
_UNSURE = 1.0  # m² of variance, from which a pose is a guess
_LOG_PERIOD = 2.0  # s; longer than discovery takes


@frozen
class _Points:
    """Each with its z."""

    frame: Frame
    points: tuple[tuple[Vec, float], ...]


class Perception:
    def __init__(self, settings: Settings, node: Node, odometry: Odometry) -> None:
        self._node, self._odometry = node, odometry
        self._ball_radius = settings.ball.radius
        self._period = 1 / settings.platform.camera_rate
        oldest, pose_type = (
            settings.agent.vision_timeout,
            getattr(messages, node.settings.pose_type),
        )
        self._pose = Subscription(node, "pose", pose_type, self._decode_pose, oldest, wakes=True)
        self._balls = self._subscribe("balls", oldest)
        self._obstacles = self._subscribe("obstacles", min(oldest, node.settings.timeout))
        self._topics: list[Subscription[Any]] = [
            each for each in (self._balls, self._obstacles, self._pose) if each
        ]
        self._lead: Stamped[Any] | None = None  # of the frame that is being put together
        self._deadline = self._captured = -inf
        self._last_stamp: float | None = None
        self._used_pose: Stamped[Pose] | None = None
        self._unplaced: dict[str, str] = {}
        self._logged: list[str] = []
        self._next_log = trio.current_time() + _LOG_PERIOD

    async def next_frame(self) -> VisionFrame:
        while (frame := self._poll()) is None:
            patience = self._deadline - trio.current_time() if self._lead else _IDLE
            await self._node.participant.wait(patience)
        return frame

    def problems(self) -> list[str]:
        found = [text for topic in self._topics for text in topic.problems()]
        return [*found, *self._unplaced.values()]

    def _subscribe(self, key: str, timeout: float) -> Subscription[_Points] | None:
        if not getattr(self._node.settings, key):
            return None
        kind = messages.PoseArray
        return Subscription(self._node, key, kind, self._decode_points, timeout, wakes=True)

    def _poll(self) -> VisionFrame | None:
        now, (leader, *others) = trio.current_time(), self._topics
        self._odometry.poll()
        if new := leader.poll():
            if self._lead is None:
                self._deadline = now + self._period / 2
            self._lead = new
        for topic in others:
            topic.poll()
        self._log_changes(now)
        if self._lead is None:
            return None
        # A topic that shared the last frame's stamp is about to share this one's.
        expected = any((seen := each.fresh) and seen.time == self._last_stamp for each in others)
        if expected and now < self._deadline:
            return None
        self._last_stamp, self._lead = self._lead.time, None
        return self._frame(self._last_stamp) if leader.fresh else None

    def _frame(self, time: float) -> VisionFrame | None:
        """None rather than a frame that lacks its obstacles: the robot must not drive blind."""
        captured = trio.current_time() - max(0.0, self._node.now() - time)
        balls, obstacles = self._place(self._balls, time), self._place(self._obstacles, time)
        if balls is None or obstacles is None or captured <= self._captured:
            return None
        self._captured = captured
        fix, pose = self._pose.fresh, None
        if fix and fix is not self._used_pose:
            self._used_pose, pose = fix, self._in_map(time)
        sightings = [BallSighting(at, max(0.0, z - self._ball_radius)) for at, z in balls]
        centres = [at for at, _ in obstacles]
        return VisionFrame(captured, pose, tuple(sightings), tuple(centres), in_venue=True)

    def _place(
        self, topic: Subscription[_Points] | None, time: float
    ) -> list[tuple[Vec, float]] | None:
        """The topic's newest points as the robot would see them at `time`."""
        if topic is None:
            return []
        if (seen := topic.fresh) is None:
            return None
        match seen.value.frame:
            case Frame.BASE:
                robot = self._step(topic.name, seen.time, time)
            case Frame.ODOM:
                robot = self._odometry.pose_at(time)
                self._note(topic.name, robot, "is in the odom frame")
            case Frame.MAP:
                robot = self._in_map(time)
        if robot is None:
            return None
        return [(robot.to_local(point), z) for point, z in seen.value.points]

    def _in_map(self, time: float) -> Pose | None:
        fix = self._pose.fresh
        step = fix and self._step(self._pose.name, fix.time, time)
        return fix.value.moved(step) if fix and step else None

    def _step(self, topic: str, start: float, end: float) -> Pose | None:
        """How the robot moved between two times. Without odometry, only within one frame."""
        step = ORIGIN if abs(end - start) <= self._period else None
        if start != end:
            before, after = self._odometry.pose_at(start), self._odometry.pose_at(end)
            step = before.step_to(after) if before and after else step
        self._note(topic, step, f"is stamped unlike {self._topics[0].name}")
        return step

    def _note(self, topic: str, placed: Pose | None, cause: str) -> None:
        if placed is None:
            odom = self._odometry.topic.name
            self._unplaced[topic] = f"{topic} {cause}, which needs odometry; publish {odom}"
        else:
            self._unplaced.pop(topic, None)

    def _log_changes(self, now: float) -> None:
        """A frame has no fault text, so the agent's log says why none comes."""
        if now >= self._next_log:
            self._next_log = now + _LOG_PERIOD
            faults = [topic.fault() for topic in self._topics]
            before, self._logged = self._logged, [*filter(None, faults), *self._unplaced.values()]
            for text in self._logged:
                if text not in before:
                    _log.warning("vision: %s", text)

    def _decode_pose(self, message: Any) -> Pose:
        read_frame(self._node.settings, message.header.frame_id, Frame.MAP)
        pose = message.pose
        if isinstance(pose, messages.PoseWithCovariance):
            if pose.covariance[0] > _UNSURE or pose.covariance[7] > _UNSURE:  # x and y, of 6 x 6
                raise UnusableError("is uncertain by over 1 m; let the robot find itself")
            pose = pose.pose
        return read_pose(pose, Frame.MAP)

    def _decode_points(self, message: messages.PoseArray) -> _Points:
        frame = read_frame(self._node.settings, message.header.frame_id, *Frame)
        return _Points(frame, tuple([read_point(p.position, frame) for p in message.poses]))
