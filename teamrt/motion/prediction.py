"""Moves an estimate forward to the moment a command sent now will reach the wheels."""

from attrs import evolve

from teamrt.ball.rolling import roll
from teamrt.config.settings import Settings
from teamrt.geometry import Vec
from teamrt.world.entities import Estimate
from teamrt.world.percepts import DriveReport


class Predictor:
    def __init__(self, settings: Settings) -> None:
        self._settings = settings

    def predict(self, now: float, present: Estimate, drive: DriveReport) -> Estimate:
        platform = self._settings.platform
        lead = platform.drive_delay + platform.motor_lag + max(now - drive.time, 0.0)
        pose = present.me.pose.driven(drive.commanded, lead)
        me = evolve(present.me, pose=pose, velocity=drive.commanded.rotated(pose.heading))
        ball = present.ball
        if ball and me.has_ball:
            mouth = pose.to_field(Vec(platform.hold_distance, 0.0))
            ball = evolve(ball, position=mouth, velocity=me.velocity.linear)
        elif ball:
            deceleration = self._settings.ball.deceleration
            position, velocity = roll(ball.position, ball.velocity, deceleration, lead)
            ball = evolve(ball, position=position, velocity=velocity)
        return evolve(present, me=me, ball=ball)
