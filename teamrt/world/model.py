"""One robot's world model: senses and team-mates' reports in, an Estimate out."""

from collections import deque
from collections.abc import Sequence
from math import inf

from teamrt.config.settings import Settings
from teamrt.geometry import ORIGIN, Pose, Vec, wrap
from teamrt.link.messages import Heard, RobotReport, SeenOpponent
from teamrt.world.ball_tracker import BallTracker
from teamrt.world.entities import Ball, Estimate, Mate, Me
from teamrt.world.fusion import fuse_reports
from teamrt.world.percepts import DriveReport, KickerReading, VisionFrame

_FIX_GAIN = 0.2
_JUMP = 1.0


class WorldModel:
    def __init__(self, settings: Settings, robot: int) -> None:
        self._settings = settings
        self._robot = robot
        self._drives: deque[DriveReport] = deque(maxlen=50)
        self._fix: tuple[Pose, Pose] | None = None  # a pose, and the odometer at that moment
        self._last_frame = -inf
        self._tracker = BallTracker(settings.ball.deceleration)
        self._obstacles: tuple[SeenOpponent, ...] = ()
        self._heard: dict[int, Heard] = {}

    def update(
        self,
        now: float,
        frames: Sequence[VisionFrame],
        drive: DriveReport,
        kicker: KickerReading,
        heard: Sequence[Heard],
    ) -> Estimate:
        self._drives.append(drive)
        for frame in frames:
            self._see(frame)
        for item in heard:
            if isinstance(item.message, RobotReport) and item.message.robot != self._robot:
                self._heard[item.message.robot] = item
        pose = self._pose_at(self._odometer_at(now))
        own_ball = self._tracker.ball(now)
        own = RobotReport(self._robot, pose, ball=own_ball, opponents=self._obstacles)
        team = fuse_reports([Heard(own, now), *self._heard.values()], now, self._settings)
        has_ball = self._holds(pose, team.ball) if kicker.has_ball is None else kicker.has_ball
        me = Me(
            self._robot,
            pose,
            drive.measured.rotated(pose.heading),
            has_ball,
            can_kick=kicker.fault is None,
            localised=self._fix is not None,
            kicker_ready=kicker.ready,
        )
        mates = self._mates(now)
        return Estimate(
            me, team.ball, mates, team.opponents, own_ball, self._obstacles, self._faults(now)
        )

    def _see(self, frame: VisionFrame) -> None:
        self._last_frame = frame.captured
        odometer = self._odometer_at(frame.captured)
        pose = self._pose_at(odometer)
        if seen := frame.pose:
            far = self._fix is None or pose.position.distance_to(seen.position) > _JUMP
            gain = 1.0 if far else _FIX_GAIN
            pose = Pose(
                pose.x + gain * (seen.x - pose.x),
                pose.y + gain * (seen.y - pose.y),
                wrap(pose.heading + gain * wrap(seen.heading - pose.heading)),
            )
            self._fix = pose, odometer
        if self._fix:
            self._tracker.see(frame.captured, pose, frame.balls)
            self._obstacles = tuple(SeenOpponent(pose.to_field(each)) for each in frame.obstacles)

    def _odometer_at(self, time: float) -> Pose:
        drive = next((d for d in reversed(self._drives) if d.time <= time), self._drives[0])
        return drive.odometer.driven(drive.measured, time - drive.time)

    def _pose_at(self, odometer: Pose) -> Pose:
        pose, then = self._fix or (ORIGIN, ORIGIN)
        return pose.moved(then.step_to(odometer))

    def _holds(self, pose: Pose, ball: Ball | None) -> bool:
        mouth = pose.to_field(Vec(self._settings.platform.hold_distance, 0.0))
        return ball is not None and ball.position.distance_to(mouth) < 0.08

    def _mates(self, now: float) -> tuple[Mate, ...]:
        mates = []
        for robot, item in sorted(self._heard.items()):
            report, age = item.message, now - item.time
            fresh = age < self._settings.agent.mate_timeout
            if fresh and isinstance(report, RobotReport) and report.pose:
                own_frame = report.velocity.rotated(-report.pose.heading)
                mates.append(
                    Mate(robot, report.pose.driven(own_frame, age), report.velocity, report)
                )
        return tuple(mates)

    def _faults(self, now: float) -> tuple[str, ...]:
        if now - self._last_frame > self._settings.agent.vision_timeout:
            return ("vision is silent",)
        return () if self._fix else ("vision has not found the robot's pose",)
