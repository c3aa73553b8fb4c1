"""Finds the best pass, and plays it once the receiver has agreed."""

from math import hypot, sqrt, tau

from attrs import frozen

from roles.fields import PASS
from roles.queries import ball_place, opponents
from teamrt.ball.rolling import launch_speed, time_to_roll
from teamrt.config.restart import Restart
from teamrt.decide.intent import Intent
from teamrt.decide.mu import points
from teamrt.geometry import ZERO, Vec, clamp, wrap
from teamrt.link.messages import PassPlan
from teamrt.motion.commands import Kick
from teamrt.motion.handling.speed_profiles import time_to_null
from teamrt.motion.moves import Aim
from teamrt.world.entities import Mate
from teamrt.world.world import World

_LONGEST_RUN = 2.0
_RUNS = (
    *(Vec.polar(0.6, tau * i / 6) for i in range(6)),
    *(Vec.polar(1.2, tau * i / 8) for i in range(8)),
    *(Vec.polar(_LONGEST_RUN, angle) for angle in (-1.2, -0.6, 0.0, 0.6, 1.2)),
)
_SHORTEST = 1.8  # m between centres, so that the ball rolls far enough for the pass to count
_LONGEST = 9.0
_OVERRUN = 7.0  # m that a missed pass must be able to roll on without nearing our goal
_SOFT = 0.6  # m/s
_HEAD_START = 0.4  # s that the receiver has while the passer turns
_BRAKING_SHARE = 0.85
_NEAR_ENOUGH = 0.05
_NO_RECEIVERS = ("keeper", "bench", "manual", "")


@frozen
class PassOption:
    plan: PassPlan
    #: From 0 to 1: how free the lane is, and how much better off the team is afterwards.
    safety: float
    gain: float


NO_PASS = PassOption(PassPlan(0, ZERO, 0.0), 0.0, 0.0)


def best_pass(world: World, before: PassOption | None, arrival_speed: float) -> PassOption:
    origin = world.me.position if world.me.has_ball else ball_place(world)
    kept = before.plan if before and before is not NO_PASS else None
    rivals = opponents(world, 0.4)
    plans = [
        plan
        for mate in _receivers(world)
        for target, arrival in _offers(world, origin, mate, kept, rivals, arrival_speed)
        if (plan := _plan(world, origin, mate, target, arrival))
    ]
    if not plans:
        return NO_PASS
    land = PASS.evaluate(world, points([plan.target for plan in plans]), kept and kept.target)
    top = land.top
    at = {name: float(layer[top.index]) for name, layer in land.layers.items()}
    safety = at["pass_lane"] * (1 - 0.5 * at["opponents"]) * (0.6 + 0.4 * at["pass_length"])
    advance = clamp(2.5 * at["forward"] - 0.9, 0.0, 1.0)
    opens_goal = at["their_half"] * (not world.game.may_score)
    gain = 0.35 * at["shot"] + 0.35 * advance + 0.3 * opens_goal
    return PassOption(plans[top.index], safety * (1 - at["forbidden"]), gain)


def _receivers(world: World) -> list[Mate]:
    able = [m for m in world.mates if not m.report.health.faults and m.robot != world.game.barred]
    outfield = [mate for mate in able if mate.report.role not in _NO_RECEIVERS]
    if outfield or not world.game.restart:
        return outfield
    return [mate for mate in able if mate.report.role == "keeper"]


def _offers(
    world: World, origin: Vec, mate: Mate, kept: PassPlan | None, rivals: list[Vec], arrival: float
) -> list[tuple[Vec, float]]:
    """Targets, each with the ball's speed there. The keeper gets a soft ball to come out for."""
    if mate.report.role != "keeper":
        return [(target, arrival) for target in _targets(mate, kept, rivals)]
    reach, towards = world.rules.restart_mate_distance + 0.8, origin.angle_to(mate.position)
    return [(origin + Vec.polar(reach, towards + 0.4 * step), _SOFT) for step in range(-4, 5)]


def _targets(mate: Mate, kept: PassPlan | None, rivals: list[Vec]) -> list[Vec]:
    """Its feet, and the runs that it would win."""
    feet = mate.position + mate.velocity.linear * (mate.velocity.speed / 5)  # where it can stop
    runs = [feet + run for run in _RUNS]
    if kept and kept.receiver == mate.robot:
        runs.append(kept.target)
    near = [at for at in rivals if at.distance_to(feet) < 2 * _LONGEST_RUN]
    return [
        feet,
        *(run for run in runs if all(run.distance_to(at) > run.distance_to(feet) for at in near)),
    ]


def _plan(world: World, origin: Vec, mate: Mate, target: Vec, arrival: float) -> PassPlan | None:
    distance, game = origin.distance_to(target), world.game
    shortest = world.rules.restart_mate_distance + 0.5 if game.restart else _SHORTEST
    # The taker of a kick-off stands behind the ball, and must stay in its own half.
    if distance < shortest or (game.restart is Restart.KICKOFF and target.x < -0.25 * distance):
        return None
    goal = world.field.our_goal
    overrun = min(_OVERRUN, arrival**2 / max(world.settings.ball.deceleration, 0.01))
    missed_by = goal.distance_to_segment(target, origin.towards(target, distance + overrun))
    if missed_by < world.field.goal_width * 0.7 or distance > _LONGEST:
        return None
    speed = launch_speed(distance, arrival, world.settings.ball.deceleration)
    plan = PassPlan(mate.robot, target, min(speed, world.platform.hardest_kick))
    # Before a restart is kicked, the rules may not let the receiver set off.
    head_start = -0.1 if game.restart else _HEAD_START
    return plan if _lateness(world, origin, mate, plan) < head_start else None


def _lateness(world: World, origin: Vec, mate: Mate, plan: PassPlan) -> float:
    distance = origin.distance_to(plan.target) - 2 * world.platform.hold_distance
    rolling = time_to_roll(max(distance, 0.0), plan.speed, world.settings.ball.deceleration)
    if rolling > 10:
        return rolling
    return _time_to_stand(world, mate, plan.target) - rolling


def _time_to_stand(world: World, mate: Mate, target: Vec) -> float:
    """A receiver that is still running across the ball's path, or along it, does not catch it."""
    way, velocity = target - mate.position, mate.velocity.linear
    direction, braking = way.unit(), _BRAKING_SHARE * world.platform.max_acceleration
    along = time_to_null(way.length, velocity.dot(direction), braking, _NEAR_ENOUGH)
    across = time_to_null(0.0, direction.cross(velocity), braking, _NEAR_ENOUGH)
    return hypot(along, across)


def _will_be_ready(world: World, origin: Vec, mate: Mate, plan: PassPlan) -> bool:
    rolling = origin.distance_to(plan.target) / plan.speed
    turn = abs(wrap(plan.target.angle_to(origin) - mate.pose.heading))
    turning = 2 * sqrt(turn / world.platform.max_turn_acceleration)
    return turning < rolling and _lateness(world, origin, mate, plan) < 0


def play_pass(world: World, plan: PassPlan, *, pivot: bool = False, hurry: bool = False) -> Intent:
    """Announce the pass and aim; kick when the receiver has answered and will be there in time."""
    mate, here = world.mate(plan.receiver), world.me.position
    answered = mate is not None and mate.report.skill == "receive"
    ready = mate is not None and answered and _will_be_ready(world, here, mate, plan)
    kick = Kick(plan.speed) if hurry or ready else None
    return Intent(Aim(plan.target, kick, tolerance=0.3 if hurry else 0.06, pivot=pivot), plan)
