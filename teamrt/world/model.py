"""One robot's world model: senses and team-mates' reports in, an Estimate out."""

from collections.abc import Sequence
from math import inf

from teamrt.ball.state import Ball
from teamrt.config.settings import Settings
from teamrt.game.state import GameState
from teamrt.geometry import ORIGIN, ZERO, Pose
from teamrt.link.messages import Heard, RobotReport, SeenBall
from teamrt.value import evolve
from teamrt.world.ball.fusion import as_ball, elect, held_view, merge, seen_view
from teamrt.world.ball.lobs import LobWatch
from teamrt.world.ball.surroundings import Surroundings
from teamrt.world.ball.tracker import BallTracker
from teamrt.world.checks.mouth import MouthCheck
from teamrt.world.checks.pose import PoseCheck, Trust
from teamrt.world.checks.spare_balls import SpareBalls
from teamrt.world.entities import Estimate, Mate, Me, Opponent, Senses
from teamrt.world.fusion import ball_view, friend, mate_now, outvoted
from teamrt.world.localisation.localiser import Localiser
from teamrt.world.offsets import MateOffsets
from teamrt.world.opponents import OpponentTracker
from teamrt.world.percepts import DriveReport, KickerReading, VisionFrame
from teamrt.world.pose_filter import FixStatus, PoseFilter
from teamrt.world.possession import OwnGrip, TheirGrip
from teamrt.world.sightings import SightingPlacer
from teamrt.world.tracks import Friend

_CLOCK_SLACK = 0.05  # s by which a frame's stamp may lie in the future
_MERGE_PERIOD = 0.07  # s; more often costs time, and adds little to our own camera
_JUST_HELD = 0.15  # s in which a far camera notices a kick
_SURE_POSE = 0.3  # m; what is seen from a vaguer pose is not told to the team
_NO_GAME = GameState()

#: Team-mates, each with the age of its report.
_Mates = list[tuple[Mate, float]]


class WorldModel:
    def __init__(self, settings: Settings, robot: int, last_known: Pose | None = None) -> None:
        self._settings = settings
        self._robot = robot
        self._pose = PoseFilter(settings)
        self._localiser = Localiser(settings, self._pose, last_known)
        #: The poses that the last update found from line points, each as a frame.
        self.located: tuple[VisionFrame, ...] = ()
        self._placer = SightingPlacer(settings)
        self._balls = BallTracker(settings)
        self._lobs = LobWatch(settings)
        self._opponents, self._offsets = OpponentTracker(settings), MateOffsets()
        self._own_grip, self._their_grip = OwnGrip(settings), TheirGrip(settings)
        self._pose_check, self._mouth_check = PoseCheck(settings), MouthCheck(settings)
        self._spare_balls = SpareBalls(settings)
        self._reports: dict[int, tuple[RobotReport, float]] = {}
        #: The time of each team-mate's last report whose opponents were taken in.
        self._merged: dict[int, float] = {}
        self._last_frame = -inf
        self._last_ball: Ball | None = None
        #: The ball's velocity when one of ours last held it, and when that was.
        self._carried = ZERO, -inf
        self._last_held: tuple[SeenBall, float] | None = None
        self._strays: list[int] = []
        #: When the last frame was taken whose sightings were used, and the estimate after it.
        self._last_look, self._estimate = -inf, Estimate(Me(robot, ORIGIN))

    def retune(self, settings: Settings) -> None:
        """Go on with what has been learnt about the camera and the ball."""
        self._settings = self._lobs.settings = self._their_grip.settings = settings
        self._placer.world = self._opponents.world = settings.world
        self._balls.retune(settings)

    def for_other_end(self, now: float) -> "WorldModel":
        """A fresh model for the turned field. Lines alone would not tell it which half it is in."""
        last_known = self._pose.at(now)[0].mirrored() if self._pose.found else None
        model = WorldModel(self._settings, self._robot, last_known)
        model._pose_check, model._mouth_check = self._pose_check, self._mouth_check
        self._pose_check.turn_field()
        return model

    def update(
        self,
        now: float,
        frames: Sequence[VisionFrame],
        drive: DriveReport,
        kicker: KickerReading,
        heard: Sequence[Heard],
        game: GameState = _NO_GAME,
    ) -> Estimate:
        wheels_usable = self._pose.odometry.add(drive)
        self._listen(now, heard)
        mates = self._mates(now)
        team = tuple([mate for mate, _ in mates])
        self._pose_check.attend(now, game, mates, hears=bool(heard))
        self.located = ()
        for frame in frames:
            if self._last_frame < frame.captured < now + _CLOCK_SLACK:
                skipped = self._last_frame - self._last_look if self._last_look > -inf else 0.0
                self._last_frame = self._last_look = frame.captured
                if self._locate(frame, team) is FixStatus.MIRRORED:
                    mates, team = [], ()
                self._see(now, frame, mates, skipped)
        me, own_ball = self._me(now, kicker, team)
        ball, held = self._team_ball(me, own_ball, mates)
        opponents = self._team_opponents(now, me, mates)
        if held:
            self._their_grip.release()
            self._carried = ball.velocity if ball else ZERO, now
        else:
            ball, opponents = self._their_grip.update(now, ball, opponents)
        self._last_ball = ball
        self._spare_balls.follow(now, ball, team, game)
        sure = me.localised and me.uncertainty < _SURE_POSE
        self._estimate = Estimate(
            me,
            ball,
            team,
            opponents,
            own_ball if sure else None,
            self._opponents.own(now) if sure else (),
            self._senses(now, wheels_usable),
            self._placer.ignored,
        )
        return self._estimate

    def follow(
        self, now: float, frames: Sequence[VisionFrame], drive: DriveReport, heard: Sequence[Heard]
    ) -> Estimate:
        """In place of `update`, for a robot without the ball: it follows only its own pose.

        The ball and the other robots stay where the last `update` had them.
        """
        wheels_usable, before = self._pose.odometry.add(drive), self._estimate
        self._listen(now, heard)
        self._pose_check.pass_time(now)
        self.located = ()
        for frame in frames:
            if self._last_frame < frame.captured < now + _CLOCK_SLACK:
                self._last_frame = frame.captured
                self._locate(frame, before.mates)
        pose, velocity = self._pose.at(now)
        doubt, localised = self._pose.uncertainty(now, pose), self._is_localised(now)
        sure = localised and doubt < _SURE_POSE
        return evolve(
            before,
            me=evolve(
                before.me, pose=pose, velocity=velocity, localised=localised, uncertainty=doubt
            ),
            own_ball=self._balls.ball(now, doubt) if sure and before.own_ball else None,
            own_opponents=self._opponents.own(now) if sure else (),
            senses=self._senses(now, wheels_usable),
        )

    def _listen(self, now: float, heard: Sequence[Heard]) -> None:
        """Keep each robot's newest report."""
        for item in heard:
            report = item.message
            if isinstance(report, RobotReport) and report.robot != self._robot:
                known = self._reports.get(report.robot)
                if (known[1] if known else -inf) <= item.time < now + _CLOCK_SLACK:
                    self._reports[report.robot] = report, item.time

    def _mates(self, now: float) -> _Mates:
        mates = []
        for robot in sorted(self._reports):
            report, time = self._reports[robot]
            if now - time >= self._settings.agent.mate_timeout:
                del self._reports[robot]
            elif mate := mate_now(report, now - time, self._offsets.of(robot, now)):
                mates.append((mate, now - time))
        return mates

    def _locate(self, frame: VisionFrame, mates: Sequence[Mate]) -> FixStatus:
        """The one entry for pose fixes. When the pose jumps, the tracks follow or start afresh."""
        odometer = self._pose.odometry.at(frame.captured)[0]
        if frame.pose is not None:
            if not self._pose_check.admits(frame, frame.pose, odometer):
                return FixStatus.REJECTED
            verdict = self._pose.fix(frame.captured, frame.pose)
        elif frame.line_points:
            verdict, pose = self._localiser.locate(frame, mates)
            self.located += (VisionFrame(frame.captured, pose),)
            if pose is not None and verdict is not FixStatus.REJECTED:
                self._pose_check.follows(frame, pose, odometer)
        else:
            return FixStatus.REJECTED
        if verdict is FixStatus.MIRRORED:
            self._balls.mirror()
            self._opponents.mirror()
            self._reports.clear()
        elif verdict is FixStatus.RELOCATED:
            self._balls = BallTracker(self._settings)
            self._opponents.clear()
        else:
            return verdict
        self._their_grip.release()
        self._lobs.forget()
        self._offsets.clear()
        self._last_ball = self._last_held = None
        return verdict

    def _see(self, now: float, frame: VisionFrame, mates: _Mates, skipped: float) -> None:
        """`skipped` is the time that `follow` has let pass since the last look."""
        if not self._pose.found:
            return
        time = frame.captured
        pose, velocity = self._pose.at(time)
        obstacles = self._placer.obstacles(pose, frame.obstacles)
        friends = [friend(mate, age, now - time) for mate, age in mates]
        found = self._opponents.see(time, obstacles, friends, skipped)
        for mate, _ in mates:
            if seen := found.get(mate.robot):
                told = mate.position - mate.linear_velocity * (now - time)
                self._offsets.see(
                    mate.robot, time, told, seen, self._settings.world.obstacle_offset
                )
        carried = self._carried[0] if time - self._carried[1] < _JUST_HELD else None
        around = Surroundings(self._settings, pose, velocity, obstacles, carried)
        balls = self._placer.balls(pose, self._lobs.see(time, pose, frame.balls))
        self._balls.see(time, self._spare_balls.sift(now, balls), around, skipped)
        if self._lobs.is_needed:
            self._lobs.remember(time, self._balls.ball(time, 0.0))

    def _is_localised(self, now: float) -> bool:
        confirmed = now - self._pose.confirmed < self._settings.world.doubt_after
        return confirmed and self._pose_check.trust is not Trust.REFUTED

    def _me(
        self, now: float, kicker: KickerReading, team: Sequence[Mate]
    ) -> tuple[Me, SeenBall | None]:
        """This robot, and the ball as its own senses have it."""
        pose, velocity = self._pose.at(now)
        uncertainty = self._pose.uncertainty(now, pose)
        ball = self._lobs.ball(now) or self._balls.ball(now, uncertainty)
        mouth = held_view(self._robot, pose, velocity, 0.0, self._settings)
        localised = self._is_localised(now)
        sensor = self._mouth_check.believed(
            now, kicker.has_ball, pose, mouth, ball, team, sighted=localised
        )
        has_ball = self._own_grip.update(now, sensor, mouth, ball)
        if has_ball:
            held = as_ball(mouth)
            ball = SeenBall(held.position, held.velocity, 0.0, held.uncertainty)
            self._last_held = ball, now
        elif self._last_held:
            ball = self._let_go(now, ball, *self._last_held)
        me = Me(
            self._robot,
            pose,
            velocity,
            has_ball,
            can_kick=kicker.fault is None,
            localised=localised,
            kicker_ready=kicker.ready,
            uncertainty=uncertainty,
        )
        return me, ball

    def _let_go(
        self, now: float, seen: SeenBall | None, held: SeenBall, time: float
    ) -> SeenBall | None:
        """A camera that cannot see into the mouth knows less than the sensor did a moment ago."""
        view = seen_view(self._robot, held, now - time, self._settings)
        if view is None or (seen and seen.age < view.age + self._settings.world.ball_memory / 4):
            self._last_held = None
            return seen
        ball = as_ball(view)
        return SeenBall(ball.position, ball.velocity, 0.0, ball.uncertainty, ball.age)

    def _team_ball(self, me: Me, own: SeenBall | None, mates: _Mates) -> tuple[Ball | None, bool]:
        """The ball, and whether one of ours holds it."""
        if own and me.has_ball:
            self._strays = []
            return Ball(own.position, own.velocity, uncertainty=own.uncertainty), True
        settings = self._settings
        views = [view for mate, age in mates if (view := ball_view(mate, age, settings))]
        if own and (view := seen_view(self._robot, own, 0.0, settings)):
            views.append(view)
        group = elect(views, self._robot, self._last_ball)
        self._strays = outvoted(views, group)
        ball = merge(group, self._robot, settings.world.obstacle_offset) if group else None
        return ball, any(view.held for view in group)

    def _team_opponents(self, now: float, me: Me, mates: _Mates) -> tuple[Opponent, ...]:
        ours = [friend(mate, age) for mate, age in mates]
        ours.append(Friend(me.pose.x, me.pose.y, 0.05))
        for mate, age in mates:
            due = now - age - self._merged.get(mate.robot, -inf) > _MERGE_PERIOD
            if due and mate.robot not in self._strays:
                self._merged[mate.robot] = now - age
                self._opponents.hear(
                    now - age, mate.robot, mate.report.opponents, ours, mate.offset
                )
        return self._opponents.opponents(now, ours)

    def _senses(self, now: float, wheels_usable: bool) -> Senses:
        ages = now - self._last_frame, now - self._pose.confirmed
        defects = (*self._pose_check.defects, *filter(None, [self._mouth_check.defect]))
        hindrance = self._localiser.hindrance or ""
        ambiguous = self._pose_check.is_ambiguous
        return Senses(*ages, self._pose.found, hindrance, wheels_usable, defects, ambiguous)
