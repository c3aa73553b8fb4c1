"""Which kicks the guard lets through."""

from teamrt.ball.course import kick_range, kick_time
from teamrt.ball.interception import travel_time
from teamrt.geometry import Vec, wrap
from teamrt.link.messages import PassPlan
from teamrt.motion.commands import Kick
from teamrt.rules.restrictions import MARGIN, Restrictions
from teamrt.world.world import World

_HARMLESS_KICK = 5.0  # m/s at a robot that stands right in front of the ball
_RIGHT_IN_FRONT = 0.3  # m from where a robot that touches the ball would stand
_OFF_COURSE = 0.5  # rad: the loosest aim of a pass, and what a moving robot aims off by
_HARDER = 1.0  # m/s by which a kick may exceed the announced one, as from a reversing robot
_SURELY_OUT = 0.15  # m beyond a ball that is just out: the error of a pose
_LATE = 0.5  # s by which a receiver may seem late and still get a touch


def legal_kick(
    world: World, kick: Kick, allowed: Restrictions, announced: PassPlan | None
) -> tuple[Kick | None, str | None]:
    """The kick that may be made, and why it is not the one asked for."""
    if not allowed.may_play_ball:
        return None, "this robot may not play the ball now"
    pose, platform = world.me.pose, world.platform
    others = [o.position for o in world.opponents] + [mate.position for mate in world.mates]
    ahead = pose.to_field(Vec(platform.hold_distance + platform.radius, 0.0))
    if kick.speed > _HARMLESS_KICK and any(ahead.distance_to(o) < _RIGHT_IN_FRONT for o in others):
        return None, "a robot stands right in front of the ball"
    if not allowed.match_rules:
        return kick, None
    seat = pose.to_field(Vec(platform.hold_distance, 0.0))
    if not world.field.contains(seat, world.settings.ball.radius + _SURELY_OUT):
        return None, "the ball is out, and people may stand there"
    if announced and _is_that_pass(world, kick, announced):
        return kick, None
    if not world.game.may_score and _enters_goal(world, kick):
        return None, "a goal would not count, and it is no pass that a team-mate has answered"
    if kick.lob and pose.x < 0:
        return Kick(kick.speed), "a lob from our half must be a pass"
    return kick, None


def _is_that_pass(world: World, kick: Kick, plan: PassPlan) -> bool:
    """Its receiver has answered and can get there, and the kick is the one announced."""
    mate, pose, platform = world.mate(plan.receiver), world.me.pose, world.platform
    if mate is None or not mate.report.receiving or not world.field.contains(plan.target):
        return False
    off_course = abs(wrap(pose.position.angle_to(plan.target) - pose.heading))
    if (
        off_course > _OFF_COURSE
        or kick.speed > plan.speed + _HARDER / world.settings.ball.roll_share
    ):
        return False
    distance = pose.position.distance_to(plan.target)
    rolling = kick_time(distance, plan.speed, world.settings.ball)
    reach = min(platform.hold_distance, plan.target.distance_to(mate.position))
    touching = plan.target.towards(mate.position, reach)
    return travel_time(mate.position, mate.linear_velocity, touching, platform) < rolling + _LATE


def _enters_goal(world: World, kick: Kick) -> bool:
    model, carried = world.settings.ball, world.me.velocity.rotated(-world.me.pose.heading).vx
    as_from_rest = kick.speed + max(carried, 0.0) / model.roll_share
    rolls = min(kick_range(as_from_rest, model), 2 * world.field.length)
    start, end = world.me.position, world.me.pose.to_field(Vec(rolls, 0.0))
    goal = world.field.their_goal
    if not start.x < goal.x < end.x:
        return False
    crossing = start.y + (end.y - start.y) * (goal.x - start.x) / (end.x - start.x)
    return abs(crossing) < world.field.goal_width / 2 + MARGIN
