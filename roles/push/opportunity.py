"""Whether a ball that nobody has passed is better pushed than caught."""

from roles.push.conditions import in_zone, throughout
from roles.push.meeting import EASY, as_kick, effort, find_meeting
from roles.push.odds import goal_aims, held, is_reached, pushed_shot
from roles.push.planning import pass_and_shot, pass_speed, receivers
from roles.push.run import PushRun
from teamrt.api import Ball, PushTarget, Vec, World
from teamrt.ball.course import ball_after
from teamrt.ball.interception import intercept

_LEAST_SPEED = 1.5  # m/s of the ball
_HORIZON = 1.5  # s within which it must come
_WITHIN = 1.6  # m of its path
_TOUCHING = 0.5  # m from the ball at which an opponent spoils it
_HIGHEST = 0.05  # m; a higher ball bounces off the face as it likes
_BOUNCING = 0.5  # m/s up or down at which a ball would not meet the face low
_TOO_SOON = 0.35  # s; no face can be set in less
_SPEED_ERROR = 0.15  # share by which a pushed pass may be off and still be caught
_FURTHEST_AHEAD = 3.0  # s beyond which nothing can be said of the opponents


def is_coming(world: World) -> bool:
    """Cheap: a low ball rolls this way at a good pace."""
    ball, pose = world.ball, world.me.pose
    if ball is None or ball.height > _HIGHEST or abs(ball.vertical_speed) > _BOUNCING:
        return False
    vx, vy, dx, dy = (
        ball.velocity.x,
        ball.velocity.y,
        pose.x - ball.position.x,
        pose.y - ball.position.y,
    )
    squared = vx * vx + vy * vy
    if squared < _LEAST_SPEED**2 or not _TOO_SOON < (dx * vx + dy * vy) / squared < _HORIZON:
        return False
    return (dx * vy - dy * vx) ** 2 < _WITHIN**2 * squared


def opportunity(world: World) -> PushRun | None:
    ball, me, push = world.ball, world.me, world.settings.push
    assert ball is not None
    aims: list[tuple[Vec, float | None, int]] = []
    if world.game.may_score and in_zone(world, me.position):
        aims += [(aim, push.speed, 0) for aim in goal_aims(world)]
    for mate in receivers(world, me.position):
        aims.append((mate.position, pass_speed(world, me.position, mate.position), mate.robot))
    options = [option for aim in aims if (option := _weighed(world, ball, *aim))]
    if not options:
        return None
    chance, run = max(options, key=lambda option: option[0])
    return run if chance > _by_catching(world, ball) + push.advantage else None


def _weighed(
    world: World, ball: Ball, target: Vec, speed: float | None, receiver: int
) -> tuple[float, PushRun] | None:
    me, meeting = world.me, find_meeting(world, ball, target, speed)
    if meeting is None or effort(world, meeting, me.pose, me.linear_velocity) > EASY:
        return None
    point, time = meeting.point, meeting.time
    if not all(throughout(world, ball.position, me.position, point, target).values()):
        return None
    if is_reached(world, point, time, _TOUCHING):
        return None
    if not receiver:
        chance = pushed_shot(world, me.robot, point, time, target, as_kick(world, meeting))
    elif speed and abs(meeting.speed - speed) < _SPEED_ERROR * speed:
        chance = world.settings.push.reliability * pass_and_shot(world, point, receiver, target)
    else:
        return None
    return chance, PushRun(point, PushTarget(target, meeting.speed, receiver), meeting=meeting)


def _by_catching(world: World, ball: Ball) -> float:
    """The chance of a goal from the catch: by a shot if that would count, or by a pass on."""
    me, settings = world.me, world.settings
    time = min(
        intercept(me.position, me.linear_velocity, ball, settings, me.pose.heading).time,
        _FURTHEST_AHEAD,
    )
    point = ball_after(ball, settings.ball, time).position
    chances = [
        pass_and_shot(world, point, mate.robot, mate.position, time + settings.push.catch_time)
        for mate in receivers(world, point)
    ]

    return max([held(world, me.robot, point, time, may_shoot=world.game.may_score), *chances])
