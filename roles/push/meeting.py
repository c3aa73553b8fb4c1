"""When, where and how a pusher meets a rolling ball."""

from math import acos, asin, inf, sqrt

from attrs import frozen

from teamrt.api import ZERO, Ball, GoTo, Pose, Vec, World, clamp, wrap
from teamrt.ball.course import (
    abreast,
    ball_after,
    kicked,
    spin_after_bounce,
    spin_of,
    time_to_cover,
)
from teamrt.ball.impact import Impact, Restitution, stance
from teamrt.motion.control.cubic import Cubic, limit_velocity
from teamrt.motion.trajectory import Limits, least_acceleration, plan

EASY = 0.8
"""The effort up to which enough is in hand to correct for what the ball really does."""

# Seconds ahead at which a meeting is tried; closer together where they matter more.
_TIMES = (0.4, 0.5, 0.6, 0.7, 0.8, 0.95, 1.1, 1.3, 1.5, 1.75, 2.0, 2.3, 2.6, 3.0)
_RUNS = (0.75, 0.4, 0.0)  # shares of the run speed
_FARTHEST = 2.8  # m; a ball that must be chased further is better fetched
_SLOWEST_BALL = 0.3  # m/s; a slower ball is better fetched
_GIVING_WAY = 0.5  # share of the run speed at which the pusher may back off to soften a ball
_SETTLING = 0.15  # s that a heading needs after the turn
_SHARED = 0.35  # by which driving is harder while the same wheels turn the robot
_CLOSE = 0.6  # s before the ball from which the moment gives way rather than the velocity
_SHIFT = 0.25  # s by which it may
_OFF_MIDDLE, _DEPTH = 0.03, 0.08  # m
_EARLY = 0.05  # s
_UTMOST = 0.95  # of the acceleration
_REFINEMENTS = 2
_MOST_CURVE = 0.8  # sine of the angle by which a push may be aimed off
_MARGIN = 0.1  # m to other robots
_PER_SECOND = 0.25  # of effort that a second's wait costs; opponents use it too
_PER_METRE = 0.3  # of effort that a metre costs, since errors grow on the way
_PER_RADIAN = 0.2  # of effort that a glancing push costs; it scatters more
_PER_SPEED = 0.25  # of effort that each m/s of the shot is worth
_AIR = 0.05  # m between the ball and a pusher that crosses its path


@frozen
class Meeting:
    #: Seconds from now.
    time: float
    #: Of the ball's centre, and its velocity there.
    point: Vec
    incoming: Vec
    impact: Impact
    pose: Pose
    #: As the velocity at which the incoming ball would roll with it.
    spin: Vec

    @property
    def speed(self) -> float:
        return self.impact.outgoing.length


def as_kick(world: World, meeting: Meeting) -> float:
    """The speed of a kick from rest that rolls on as fast as the pushed ball."""
    model, impact = world.settings.ball, meeting.impact
    spin = spin_after_bounce(meeting.spin, impact.normal, model)
    rolling = kicked(meeting.point, impact.outgoing, model, spin).rolling_velocity
    return rolling.length / model.roll_share


def aimed(world: World, incoming: Vec, spin: Vec, way: Vec, robot: Vec) -> Impact | None:
    """The bounce that brings the ball to the end of `way`, though its old spin curves it."""
    model, bounce, line = world.settings.ball, Restitution.of(world.settings), way.unit()
    impact = bounce.at_velocity(incoming, line, robot)
    for _ in range(_REFINEMENTS):
        if impact is None:
            break
        left = spin_after_bounce(spin, impact.normal, model)
        ball = kicked(ZERO, impact.outgoing, model, left)
        time, slide = (
            time_to_cover(ball, model, way.length),
            ball.slip.length / model.slide_deceleration,
        )
        if not (slide and time):
            break
        # Its mean velocity on the way is a blend of the outgoing one and the spin.
        blend = (1 - model.roll_share) * (
            time / slide / 2 if time < slide else 1 - slide / time / 2
        )
        sine = -blend * line.cross(left) / ((1 - blend) * impact.outgoing.length)
        if abs(sine) > _MOST_CURVE:
            return None
        impact = bounce.at_velocity(incoming, line.rotated(asin(sine)), robot)
    return impact


def push_angle(incoming: Vec, outgoing: Vec) -> float:
    """0 sends the ball back where it came from."""
    return acos(clamp(-incoming.unit().dot(outgoing.unit()), -1.0, 1.0))


def meet(
    world: World, ball: Ball, time: float, target: Vec, heading: float, *, speed: float
) -> Meeting | None:
    """The meeting at this time that sends the ball off at `speed`, or as near as the run allows."""
    met = ball_after(ball, world.settings.ball, time)
    way, fastest = (target - met.position).unit(), world.settings.push.run_speed
    meeting, leaving = None, way
    for _ in range(_REFINEMENTS):
        wanted = Restitution.of(world.settings).dynamic(met.velocity, leaving * speed, run=way)
        run = clamp(wanted.robot.dot(way) if wanted else 0.0, -_GIVING_WAY * fastest, fastest)
        meeting = meet_running(world, ball, time, target, heading, run=run)
        if meeting is None or run == fastest:
            break
        leaving = meeting.impact.outgoing.unit()
    return meeting


def meet_running(
    world: World, ball: Ball, time: float, target: Vec, heading: float, *, run: float
) -> Meeting | None:
    """The meeting at this time, for a pusher that drives towards the target at `run`."""
    settings = world.settings
    met = ball_after(ball, settings.ball, time)
    point, spin = met.position, spin_of(met, settings.ball)
    impact = aimed(world, met.velocity, spin, target - point, (target - point).unit() * run)
    if impact is None:
        return None
    pose = stance(point, impact.normal, heading, settings)
    return Meeting(time, point, met.velocity, impact, pose, spin)


def time_to_pass(world: World, ball: Ball, spot: Vec) -> float:
    """Until the ball is abreast of a spot; negative once it is past, infinite if it stops short."""
    return abreast(ball, world.settings.ball, spot)[0]


def effort(world: World, meeting: Meeting, start: Pose, velocity: Vec, wait: float = 0.0) -> float:
    """The share of its acceleration that a robot needs for this, if it sets off after `wait`."""
    platform, time = world.platform, meeting.time - wait
    if time <= 0:
        return inf
    offset = meeting.pose.position - start.position
    peak = least_acceleration(offset, velocity, meeting.impact.robot, time)
    turn = abs(wrap(meeting.pose.heading - start.heading))
    turning = 2 * sqrt(turn / platform.max_turn_acceleration)
    driving = (peak / Limits.of(platform).acceleration) * (1 + _SHARED * min(turning / time, 1.0))
    return max(driving, (turning + _SETTLING) / time)


def find_meeting(world: World, ball: Ball, target: Vec, speed: float | None) -> Meeting | None:
    """The best way for this robot to push a ball whose course nobody has planned."""
    me, push = world.me, world.settings.push
    best, least = None, inf
    for time in _TIMES:
        if speed is None:
            runs = (share * push.run_speed for share in _RUNS)
            ways = [meet_running(world, ball, time, target, me.pose.heading, run=r) for r in runs]
        else:
            ways = [meet(world, ball, time, target, me.pose.heading, speed=speed)]
        for each in ways:
            if each is None or not _is_sound(world, each):
                continue
            cost = meeting_cost(world, each, speed)
            if cost < least and _keeps_off_the_ball(world, ball, each):
                best, least = each, cost
    return best


def meeting_cost(world: World, meeting: Meeting, speed: float | None) -> float:
    """Least for a meeting that is easy, soon, near, square, and as fast as wanted."""
    me = world.me
    needed = effort(world, meeting, me.pose, me.linear_velocity)
    cost = needed + 2 * max(needed - EASY, 0.0) + _PER_SECOND * meeting.time
    cost += _PER_METRE * me.position.distance_to(meeting.point)
    cost += _PER_RADIAN * push_angle(meeting.incoming, meeting.impact.outgoing)
    return cost + (-_PER_SPEED * meeting.speed if speed is None else 2 * abs(meeting.speed - speed))


def _is_sound(world: World, meeting: Meeting) -> bool:
    angle = push_angle(meeting.incoming, meeting.impact.outgoing)
    rolling = meeting.incoming.length > _SLOWEST_BALL and world.field.contains(meeting.point)
    near = meeting.point.distance_to(world.me.position) < _FARTHEST
    return rolling and near and angle < world.settings.push.widest_angle


def _keeps_off_the_ball(world: World, ball: Ball, meeting: Meeting) -> bool:
    """A robot on the target's side of the ball's path must have crossed it in good time."""
    me, model = world.me, world.settings.ball
    offset = meeting.pose.position - me.position
    path = Cubic.joining(offset, me.linear_velocity, meeting.impact.robot, meeting.time)
    for share in (0.25, 0.4, 0.55, 0.7):
        time = share * meeting.time
        at = ball_after(ball, model, time).position
        gap = at.distance_to(me.position + path.displacement(time))
        if gap < world.platform.radius + model.radius + _AIR:
            return False
    return True


def follow(world: World, ball: Ball, spot: Vec, target: Vec, speed: float) -> Meeting | None:
    """The meeting abreast of `spot`, which at the last gives way to how the robot is moving."""
    me, time = world.me, time_to_pass(world, ball, spot)
    meeting = meet(world, ball, time, target, me.pose.heading, speed=speed) if time < inf else None
    if meeting is None or time > _CLOSE:
        return meeting
    # The moment at which the face's plane meets the ball, if the robot speeds up evenly.
    early, normal = clamp(time, 0.0, _EARLY), meeting.impact.normal
    arrival = _attainable(world, meeting.impact.robot, time - early)
    mean = (me.linear_velocity + arrival) / 2
    reached = me.position + mean * (time - early) + arrival * early
    gap, closing = (
        (meeting.pose.position - reached).dot(normal),
        (mean - meeting.incoming).dot(normal),
    )
    time += clamp(gap / max(closing, 0.1), -_SHIFT, _SHIFT)
    return meet(world, ball, time, target, me.pose.heading, speed=speed)


def _attainable(world: World, wanted: Vec, time: float) -> Vec:
    present = world.me.linear_velocity
    most = _UTMOST * Limits.of(world.platform).acceleration * max(time, 0.01)
    return present + (wanted - present).limited(most)


def shortfall(world: World, place: Vec, time: float) -> Vec:
    """What is left of the way to a place after this robot has done its utmost for a time."""
    gap = place - world.me.position - world.me.linear_velocity * time
    return gap - gap.limited(_UTMOST * Limits.of(world.platform).acceleration * time**2 / 2)


def _leeway(meeting: Meeting, miss: Vec) -> Vec:
    """Near the end, the ball may meet the face a little off its middle, and early or late."""
    normal, share = meeting.impact.normal, clamp(2 - meeting.time / _CLOSE, 0.0, 1.0)
    aside = clamp(normal.cross(miss), -_OFF_MIDDLE, _OFF_MIDDLE)
    return (normal.left() * aside + normal * clamp(normal.dot(miss), -_DEPTH, _DEPTH)) * share


def drive_to(world: World, meeting: Meeting, target: Vec) -> GoTo:
    """The face is set for the velocity that the robot will really have, so the aim holds."""
    me, settings, time = world.me, world.settings, max(meeting.time, 1e-3)
    place, limits, velocity = meeting.pose.position, Limits.of(world.platform), me.linear_velocity
    arrival, due = meeting.impact.robot, time
    if settings.motion.law == "velocity-limit":
        expected = limit_velocity(place - me.position, time, limits.speed)
    else:
        # Up to speed a moment early, or the last of it would come after the ball has gone.
        early = clamp(time - 0.01, 0.0, _EARLY)
        due = time - early
        arrival = _attainable(world, arrival, due)
        place -= arrival * early
        place += _leeway(meeting, me.position + (velocity + arrival) * due / 2 - place)
        # The face is wide, so a place that is just out of reach is not worth a second run-up.
        place -= shortfall(world, place, due)
        expected = plan(place - me.position, velocity, arrival, limits, due).velocity(due)
    expected = velocity + (expected - velocity).limited(limits.acceleration * time)
    real = aimed(world, meeting.incoming, meeting.spin, target - meeting.point, expected)
    facing = stance(meeting.point, (real or meeting.impact).normal, meeting.pose.heading, settings)
    return GoTo(place, facing.heading, arrival, avoid_ball=False, arrive_in=due, margin=_MARGIN)
