"""Moves an estimate forward to the moment a command sent now will reach the wheels."""

from cmath import rect
from math import inf, sqrt

from teamrt.ball.course import ball_after, kicked, spin_after_bounce, spin_of
from teamrt.ball.flight import GRAVITY
from teamrt.ball.state import Ball
from teamrt.config.settings import Settings
from teamrt.geometry import Pose, Twist, Vec, wrap
from teamrt.motion.drive.command_log import CommandLog
from teamrt.motion.plane import as_complex, as_vec, unit
from teamrt.value import evolve
from teamrt.world.entities import Estimate, Mate, Me, Opponent
from teamrt.world.percepts import DriveReport


class Predictor:
    """The commands of the last delay have not acted yet, so they say where the robot will be."""

    def __init__(self, settings: Settings) -> None:
        self._half_step = 0.5 / settings.agent.wheel_rate
        self._commands = CommandLog(0.0)
        self.retune(settings)

    def retune(self, settings: Settings) -> None:
        self._settings, platform = settings, settings.platform
        self._lead = platform.drive_delay + platform.motor_lag if settings.motion.prediction else 0
        self._commands.span = self._lead

    def predict_me(self, now: float, me: Me, drive: DriveReport) -> Me:
        commands = self._commands
        commands.add(drive)
        # A wheel loop that has stalled moves nothing on: the motors' watchdog has braked.
        until = min(now, drive.time + self._settings.agent.setpoint_timeout)
        step = commands.odometer(until - self._lead).step_to(commands.odometer(until))
        pose = me.pose.moved(step)
        # The newest command points the right way in the middle of its own step.
        turned = drive.commanded.omega * (until - drive.time - self._half_step)
        return evolve(me, pose=pose, velocity=drive.commanded.rotated(pose.heading - turned))

    def predict(self, now: float, present: Estimate, drive: DriveReport) -> Estimate:
        lead, me = self._lead, self.predict_me(now, present.me, drive)
        ball = present.ball
        if ball and me.has_ball:
            ball = _held(ball, me.pose, me.velocity, self._settings.platform.hold_distance)
        elif ball:
            ball = predict_ball(ball, present.me.pose, me.pose, lead, self._settings)
        return evolve(
            present,
            me=me,
            ball=ball,
            mates=tuple([_mate_after(mate, lead) for mate in present.mates]),
            opponents=tuple([_opponent_after(each, lead) for each in present.opponents]),
        )


def predict_ball(ball: Ball, start: Pose, end: Pose, time: float, settings: Settings) -> Ball:
    """A free ball after `time`, in which our own robot goes from `start` to `end`."""
    model = settings.ball
    later = ball_after(ball, model, time)
    if ball.height > 0 or ball.vertical_speed > 0:
        height = max(ball.height + (ball.vertical_speed - GRAVITY * time / 2) * time, 0.0)
        climb = ball.vertical_speed - GRAVITY * time
        if not height:
            climb = max(-climb, 0.0) * settings.ball.ground_restitution
        return evolve(later, height=height, vertical_speed=climb)
    position = later.position
    before = complex(ball.position.x - start.x, ball.position.y - start.y)
    step = complex(position.x - end.x, position.y - end.y) - before
    if hit := _first_touch(before, step, end.heading, settings):
        share, normal, in_mouth = hit
        robot = complex(end.x - start.x, end.y - start.y) / time
        incoming = step / time / normal
        rebound = 0.0 if in_mouth else model.normal_restitution
        leaving = normal * complex(
            -rebound * incoming.real, model.tangential_restitution * incoming.imag
        )
        after = before + step * share + leaving * time * (1 - share)
        position, velocity = as_vec(complex(end.x, end.y) + after), as_vec(robot + leaving)
        spin = (
            velocity
            if in_mouth
            else spin_after_bounce(spin_of(later, model), as_vec(normal), model)
        )
        slip = kicked(position, velocity, model, spin).slip
        return evolve(ball, position=position, velocity=velocity, slip=slip)
    return later


def _first_touch(
    ball: complex, step: complex, heading: float, settings: Settings
) -> tuple[float, complex, bool] | None:
    """After what share of its step the ball meets the body, the normal, and if that is the mouth.

    The body is a circle cut by its flat faces, so the ball is in once it is inside them all.
    """
    platform, radius = settings.platform, settings.ball.radius
    outer, length = platform.radius + radius, abs(step)
    if length < 1e-9 or abs(ball) > outer + length:
        return None
    centre = -ball / unit(step)
    if abs(centre.imag) >= outer:
        return None
    half_chord = sqrt(outer * outer - centre.imag**2)
    enter, leave = (centre.real - half_chord) / length, (centre.real + half_chord) / length
    normal, in_mouth = unit(ball + step * enter), False
    faces = [(angle, platform.face_distance + radius) for angle in platform.push_faces]
    for angle, distance in [(0.0, platform.hold_distance), *faces]:
        outward = rect(1.0, heading + angle)
        gap, closing = (ball / outward).real - distance, -(step / outward).real
        crossing = gap / closing if closing else inf if gap > 0 else -inf
        if closing < 0:
            leave = min(leave, crossing)
        elif crossing > enter:
            enter, normal, in_mouth = crossing, outward, not angle
    # A ball seen a little inside the body is noise, unless it is already on its way out.
    if enter > min(leave, 1.0) or enter * length < -radius / 2 or enter + leave < 0:
        return None
    return max(enter, 0.0), normal, in_mouth


def _held(ball: Ball, pose: Pose, velocity: Twist, distance: float) -> Ball:
    arm = rect(distance, pose.heading)
    swing = as_complex(velocity.linear) + 1j * velocity.omega * arm
    return evolve(ball, position=as_vec(complex(pose.x, pose.y) + arm), velocity=as_vec(swing))


def _mate_after(mate: Mate, time: float) -> Mate:
    at, speed = mate.pose, mate.velocity
    pose = Pose(
        at.x + speed.vx * time, at.y + speed.vy * time, wrap(at.heading + speed.omega * time)
    )
    return Mate(mate.robot, pose, speed, mate.report, mate.offset)


def _opponent_after(opponent: Opponent, time: float) -> Opponent:
    at, speed = opponent.position, opponent.velocity
    if not (speed.x or speed.y):
        return opponent
    position = Vec(at.x + speed.x * time, at.y + speed.y * time)
    return Opponent(position, speed, opponent.track, opponent.has_ball)
