"""How likely a push is to end in a goal, beside catching the same ball, turning and shooting."""

from math import cos, inf, pi

from attrs import evolve

from roles.push.conditions import in_zone
from teamrt.api import Kick, Opponent, Pose, Vec, World, best_shot, falling, rising, shot_chance
from teamrt.ball.course import kick_time
from teamrt.ball.interception import travel_time

_REACTION = 0.4  # s before opponents follow a pass
_CLOSED_DOWN = 0.9  # m from the ball at which a defender takes its stand
_ALERT = 0.2  # s before they make for a ball that comes their way
_IN_A_DUEL = 0.6  # share of its chance that a shot keeps with an opponent at the ball
_KEEPER_OUT = 0.65  # m from the middle of the goal
_AIM = 0.68  # of the way from the middle to a post; a push scatters more than a kick
_LANE_REACTION = 0.35  # s before an opponent steps towards a pass
_SURE_CHANCE = 4.0  # m from their goal within which having the ball is worth most
_NO_CHANCE = 16.0  # m from which it is worth nothing: deep in our half
_TACKLED = 0.8  # m to an opponent at which the ball is contested
_UNPRESSED = 2.5  # m to an opponent that leave time to turn and look
_PRESSED_SHARE = 0.5  # of its worth that a contested ball keeps: an even duel
_SHOT_RANGE = 1.5  # m beyond the zone of pushes from which a kick still scores
_KICKING = 0.2  # s until the pass is on its way
_SURELY_CUT = 0.2  # m within an opponent's reach at which a pass is lost
_DOUBTFUL = 0.6  # m over which it goes from lost to safe: the error of that reach


def goal_aims(world: World) -> tuple[Vec, Vec]:
    goal = world.field.their_goal
    aside = _AIM * (world.field.goal_width / 2 - world.settings.ball.radius)
    return Vec(goal.x, aside), Vec(goal.x, -aside)


def _reach(world: World, time: float) -> float:
    """How far an opponent gets in this time, and stops there."""
    platform = world.platform
    return min(platform.max_acceleration * max(time, 0.0) ** 2 / 4, platform.max_speed * abs(time))


def _defence(world: World, point: Vec, time: float) -> tuple[Opponent, ...]:
    """The opponents when the ball has been on its way to `point` for a time.

    Their keeper makes for the line of the shot, and so does whoever else is nearest to it.
    """
    goal, reach = world.field.their_goal, _reach(world, time - _REACTION)
    others = world.opponents_in(min(time, _REACTION))
    keeper = min(others, key=goal.distance_to, default=None)
    if keeper and keeper.distance_to(goal) < world.field.goal_width:
        others.remove(keeper)
        keeper += (goal.towards(point, _KEEPER_OUT) - keeper).limited(reach)
    elif world.me.position.distance_to(goal) > world.platform.camera_range - 1.0:
        keeper = goal.towards(point, _KEEPER_OUT)  # too far off to be seen
    else:
        keeper = None
    if others:
        stand = point.towards(goal, _CLOSED_DOWN)
        others.sort(key=stand.distance_to)
        others[0] += (stand - others[0]).limited(reach)
    return tuple(map(Opponent, [*others, keeper] if keeper else others))


def _as_seen_from(world: World, robot: int, point: Vec, target: Vec) -> World:
    """The world of a robot whose ball lies at `point`."""
    at = point.towards(target, -world.platform.hold_distance)
    me = evolve(world.me, pose=Pose(at.x, at.y, point.angle_to(target)))
    return evolve(world, me=me, mates=tuple(mate for mate in world.mates if mate.robot != robot))


def pushed_shot(world: World, robot: int, point: Vec, time: float, to: Vec, speed: float) -> float:
    there = _as_seen_from(world, robot, point, to)
    scores = shot_chance(there, to, Kick(speed), _defence(world, point, time))
    return world.settings.push.reliability * scores


def caught_shot(world: World, robot: int, point: Vec, time: float) -> float:
    """The best kick of a robot that has the ball at `point` after `time`, and must then turn."""
    there = _as_seen_from(world, robot, point, world.field.their_goal)
    defence = _defence(world, point, time + world.settings.push.catch_time)
    return best_shot(evolve(there, opponents=defence)).chance


def keeping(world: World, point: Vec) -> float:
    """The chance of a goal later on, for a robot that has the ball here and no shot yet."""
    distance = point.distance_to(world.field.their_goal)
    room = min(map(point.distance_to, world.opponents_in(_REACTION)), default=inf)
    near = falling(
        distance, full_at=_SURE_CHANCE, zero_at=_NO_CHANCE, weight=world.settings.push.possession
    )
    return near * (
        _PRESSED_SHARE + rising(room, zero_at=_TACKLED, full_at=_UNPRESSED, weight=_PRESSED_SHARE)
    )


def is_reached(world: World, point: Vec, time: float, distance: float) -> bool:
    """Whether an opponent, not their keeper, can be within a distance of a point in this time."""
    goal, platform = world.field.their_goal, world.platform
    for each in world.opponents:
        at = each.position
        near = point.towards(at, min(distance, point.distance_to(at)))
        in_goal = at.distance_to(goal) < world.field.goal_width / 2 + platform.radius
        if not in_goal and travel_time(at, each.velocity, near, platform) + _ALERT < time:
            return True
    return False


def held(world: World, robot: int, point: Vec, time: float, *, may_shoot: bool) -> float:
    """The chance of a goal once a robot has caught the ball: at once, or later."""
    later = keeping(world, point)
    if may_shoot and in_zone(world, point, _SHOT_RANGE):
        duel = is_reached(world, point, time + world.settings.push.catch_time, _CLOSED_DOWN)
        return max(later, caught_shot(world, robot, point, time) * (_IN_A_DUEL if duel else 1.0))
    return later


def lane(world: World, start: Vec, end: Vec, speed: float) -> float:
    """From 0 to 1: how sure a ball is to get there before any opponent steps in."""
    platform, sure = world.platform, 1.0
    for at in world.opponents_in(_KICKING):
        nearest = at.nearest_on_segment(start, end)
        time = kick_time(start.distance_to(nearest), speed, world.settings.ball)
        moving = max(time - _LANE_REACTION, 0.0)
        reach = platform.radius + world.settings.ball.radius
        reach += platform.max_acceleration / 2 * moving**2
        clear = min(max((at.distance_to(nearest) - reach + _SURELY_CUT) / _DOUBTFUL, 0.0), 1.0)
        sure *= (1 - cos(pi * clear)) / 2
    return sure
