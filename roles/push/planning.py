"""The shooter's side of a push: the point of intercept, the speed of the pass, and its worth."""

from math import inf

from attrs import frozen

from roles.push.conditions import before_the_pass, in_zone, is_shot, throughout
from roles.push.field import PUSH
from roles.push.meeting import (
    EASY,
    Meeting,
    as_kick,
    effort,
    meet,
    meet_running,
    push_angle,
    time_to_pass,
)
from roles.push.odds import goal_aims, held, keeping, lane, pushed_shot
from teamrt.api import (
    ZERO,
    Ball,
    Intent,
    Mate,
    PassPlan,
    Pose,
    PushTarget,
    Vec,
    World,
    clamp,
    mu,
)
from teamrt.ball.course import kick_speed, kick_time, kicked

_NEAREST, _FARTHEST, _POINTS = 0.5, 2.0, 16  # the line's ends, in metres from the pusher
_REACTION = 0.12  # s from the kick until the pusher's wheels answer it
_SLOWER = 0.93  # from one speed of pass that is tried to the next
_ON_SPEED = 0.03  # share by which a push may miss the speed wanted
_SLOWER_PASS = 0.88  # share of it that will do for a pass, which then arrives a little later
_SLOWEST_PASS = 1.5  # m/s; a slower pass gives the push no pace
_CATCHABLE = 3.2  # m/s at which a pass is to reach its receiver
_PASS_LENGTHS = (2.5, 7.0)  # m: long enough to count, and short enough for a push's aim
_STRAYED = 0.6  # m from where the pusher is to wait
_STOPPING = 1.6  # twice the share of its acceleration with which a robot brakes
_HOPELESS = 0.01  # chance below which the shot is not worth working out
_OVER_HALFWAY = 0.5  # m, for the error of the ball's place
_SHORTEST_LEAD = 0.5  # m ahead of the pusher at which it can meet a ball
_SHUT = 0.5  # chance of a direct pass below which the way round is worth it


@frozen
class PushOption:
    plan: PassPlan
    meeting: Meeting
    #: That it ends in a goal, and that ordinary play in its place does.
    chance: float = 0.0
    otherwise: float = 0.0


def resting_place(world: World, position: Vec, velocity: Vec) -> Vec:
    return position + velocity * (velocity.length / (_STOPPING * world.platform.max_acceleration))


def station(place: Vec, point: Vec, target: Vec) -> Vec:
    """Where a pusher now at `place` waits: behind the intercept, in line with the target."""
    way = (target - point).unit()
    return point - way * clamp((point - place).dot(way), _NEAREST, _FARTHEST)


def passed_ball(world: World, origin: Vec, plan: PassPlan, carried: Vec = ZERO) -> Ball:
    """A passer that `carried` the ball along kicks so that it rolls as it would from rest."""
    model, way = world.settings.ball, (plan.target - origin).unit()
    own = carried.dot(way)
    return kicked(origin, way * (plan.speed + own - own / model.roll_share), model, way * own)


def intercept_point(world: World, pusher: Mate, target: Vec) -> Vec:
    feet = resting_place(world, pusher.position, pusher.linear_velocity)
    region = mu.line(feet.towards(target, _NEAREST), feet.towards(target, _FARTHEST), _POINTS)
    return PUSH.evaluate(world, region, Pose(feet.x, feet.y, pusher.pose.heading), target).top.point


def plan_push(
    world: World, pusher: Mate, point: Vec, target: Vec, speed: float | None, receiver: int = 0
) -> PushOption | None:
    """The hardest pass to `point` that the pusher can meet in comfort and send on at `speed`."""
    origin, push, platform = world.ball_place, world.settings.push, world.platform
    feet = resting_place(world, pusher.position, pusher.linear_velocity)
    start, heading = station(feet, point, target), pusher.pose.heading
    if push_angle(point - origin, target - point) > push.widest_angle or _is_shut_out(world, point):
        return None
    run_up = max(start.distance_to(point) - platform.face_distance, 0.0)

    kick = min(push.pass_speed, platform.hardest_kick) / _SLOWER
    while (kick := kick * _SLOWER) > _SLOWEST_PASS:
        ball = passed_ball(world, origin, PassPlan(0, point, kick))
        if (time := time_to_pass(world, ball, point)) == inf:
            break
        if speed is None:
            run = min(push.run_speed, 2 * run_up / max(time - _REACTION, 0.1))  # one even ramp
            meeting = meet_running(world, ball, time, target, heading, run=run)
        else:
            meeting = meet(world, ball, time, target, heading, speed=speed)
        least = _SLOWER_PASS if receiver else 1 - _ON_SPEED
        if meeting is None or (speed and not least <= meeting.speed / speed <= 1 + _ON_SPEED):
            continue
        if (
            effort(world, meeting, Pose(start.x, start.y, meeting.pose.heading), ZERO, _REACTION)
            < EASY
        ):
            onward = PushTarget(target, meeting.speed, receiver)
            return PushOption(PassPlan(pusher.robot, point, kick, onward=onward), meeting)
    return None


def _is_shut_out(world: World, point: Vec) -> bool:
    """Whether the passer still takes up the one place in their penalty area as the run begins."""
    reach = world.platform.hold_distance
    return world.rules.penalty_area_robots < 2 and all(
        world.field.in_penalty_area(at, ours=False, margin=reach)
        for at in (world.ball_place, point)
    )


def conditions(world: World, pusher: Mate, plan: PassPlan) -> dict[str, bool]:
    """All six hard conditions."""
    assert plan.onward is not None
    ball, at = world.ball_place, pusher.position
    lasting = throughout(world, ball, at, plan.target, plan.onward.target)
    return lasting | _may_pass_to(world, pusher)


def _may_pass_to(world: World, pusher: Mate) -> dict[str, bool]:
    """Before START there is time to come to rest."""
    speed = pusher.velocity.speed if world.game.started else 0.0
    return before_the_pass(world, world.ball_place, pusher.position, speed)


def players(world: World) -> list[Mate]:
    return [
        mate for mate in world.mates if mate.is_field_player and mate.robot != world.game.barred
    ]


def pass_speed(world: World, start: Vec, end: Vec) -> float:
    return kick_speed(
        max(start.distance_to(end) - world.platform.hold_distance, 0.0),
        _CATCHABLE,
        world.settings.ball,
    )


def receivers(world: World, point: Vec) -> list[Mate]:
    """Those to whom a ball pushed at `point` would be a pass that sets up a shot."""
    shortest, longest = _PASS_LENGTHS
    return [
        mate
        for mate in players(world)
        if in_zone(world, mate.position) and shortest < mate.position.distance_to(point) < longest
    ]


def pass_and_shot(world: World, start: Vec, receiver: int, end: Vec, after: float = 0.0) -> float:
    """The chance of a goal by way of a pass that is caught at `end`."""
    speed = pass_speed(world, start, end)
    arrives = lane(world, start, end, speed)
    time = after + kick_time(start.distance_to(end), speed, world.settings.ball)
    return (
        arrives * held(world, receiver, end, time, may_shoot=True) if arrives > _HOPELESS else 0.0
    )


def weigh(world: World, pusher: Mate, option: PushOption) -> PushOption:
    origin, plan, time = world.ball_place, option.plan, option.meeting.time
    onward, point = plan.onward, plan.target
    assert onward is not None
    if onward.receiver:
        scores = pass_and_shot(world, point, onward.receiver, onward.target)
        scores *= world.settings.push.reliability
    else:
        speed = as_kick(world, option.meeting)
        scores = pushed_shot(world, pusher.robot, point, time, onward.target, speed)
    return PushOption(plan, option.meeting, lane(world, origin, point, plan.speed) * scores)


def still_serves(world: World, option: PushOption) -> bool:
    plan, pusher = option.plan, world.mate(option.plan.receiver)
    if pusher is None or plan.onward is None:
        return False
    off = pusher.position.distance_to(station(pusher.position, plan.target, plan.onward.target))
    return off < _STRAYED and weigh(world, pusher, option).chance > option.chance / 2


def best_push(world: World) -> PushOption | None:
    """The likeliest push to end in a goal, with the likeliest ordinary pass beside it."""
    origin, push, mates = world.ball_place, world.settings.push, players(world)
    options = []
    for pusher in mates:
        if not all(_may_pass_to(world, pusher).values()):
            continue
        for target, speed, receiver in _aims(world, pusher):
            if push_angle(pusher.position - origin, target - pusher.position) > push.widest_angle:
                continue
            point = intercept_point(world, pusher, target)
            if _threatens_our_goal(world, origin, point):
                continue
            option = plan_push(world, pusher, point, target, speed, receiver)
            if option and all(conditions(world, pusher, option.plan).values()):
                options.append(weigh(world, pusher, option))
    best = max(options, key=lambda each: each.chance, default=None)
    holding = keeping(world, origin) if world.game.open_play else 0.0
    if best is None or best.chance <= holding + push.advantage / 2:
        return None
    caught = (pass_and_shot(world, origin, mate.robot, mate.position) for mate in mates)
    return PushOption(best.plan, best.meeting, best.chance, max(holding, *caught))


def _threatens_our_goal(world: World, origin: Vec, point: Vec) -> bool:
    """A hard pass that is missed rolls the length of the field."""
    beyond = origin.towards(point, 2 * world.field.length)
    return world.field.our_goal.distance_to_segment(point, beyond) < world.field.goal_width


def _aims(world: World, pusher: Mate) -> list[tuple[Vec, float | None, int]]:
    origin, at = world.ball_place, pusher.position
    aims: list[tuple[Vec, float | None, int]] = []
    # A touch off a team-mate does not make a kick from our own half count.
    if origin.x > _OVER_HALFWAY and in_zone(world, at):
        aims += [(aim, world.settings.push.speed, 0) for aim in goal_aims(world)]
    for mate in receivers(world, at.towards(world.field.their_goal, _SHORTEST_LEAD)):
        end = resting_place(world, mate.position, mate.linear_velocity)
        direct = pass_speed(world, origin, end)
        if not is_shot(world, end) and lane(world, origin, end, direct) < _SHUT:
            aims.append((end, pass_speed(world, at, end), mate.robot))
    return aims


def pass_for(plan: PassPlan, patience: float | None = None) -> Intent:
    return Intent.pass_to(
        plan.receiver, plan.target, speed=plan.speed, patience=patience, onward=plan.onward
    )
