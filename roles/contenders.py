"""The robots that could own the ball, and what each would cost the team."""

from collections.abc import Collection

from roles.assignment import ATTACKER, BENCH, KEEPER, can_play
from roles.queries import beaten_by
from teamrt.ball.interception import travel_time
from teamrt.geometry import Vec
from teamrt.link.messages import RobotReport
from teamrt.world.world import World

_NEVER = 1000.0  # s
_NO_TAKER = 100.0  # s; at our restart anybody who can kick is better
_PRESSING = 0.8  # m from their receiver, towards our goal
_TOO_LATE = 1.5  # s, so that a robot that can cut the pass off comes first
_FACING = 2.5  # m from their restart, towards our goal


class Contenders:
    """One cycle's view. `resting` are passed over, unless nobody else is left."""

    def __init__(self, world: World, resting: Collection[int]) -> None:
        self._world = world
        orders, me = world.orders.assignments, world.me
        self.nominee = next((each for each in orders if each.role == ATTACKER), None)
        heard = {mate.robot: mate.report for mate in world.mates} | {me.robot: world.said}
        unfit = {robot for robot, report in heard.items() if report.health.faults}
        others = (KEEPER, BENCH)
        #: The field players that are fit, as far as this robot has heard.
        self.fielded = {a.robot for a in orders if not (a.forced or a.role in others)} - unfit
        allowed = self.fielded - {world.game.barred} or self.fielded
        self.eligible = allowed - set(resting) or allowed
        self.reports = {robot: heard[robot] for robot in sorted(self.eligible) if robot in heard}

    def place(self, robot: int | None) -> Vec | None:
        world = self._world
        if robot == world.me.robot:
            return world.me.position
        mate = world.mate(robot or 0)
        return mate.position if mate else None

    def has_ball(self, robot: int) -> bool:
        """A report of holding the ball outlives its kick."""
        me = self._world.me
        if robot == me.robot:
            return me.has_ball
        report = self.reports[robot]
        return report.has_ball and not (report.pass_plan and report.pass_plan.kicked)

    def can_play(self, robot: int) -> bool:
        return can_play(self.reports[robot])

    def soonest(self, but: int | None = None) -> int | None:
        others = (robot for robot in self.reports if robot != but)
        return min(others, key=self.cost, default=None)

    def cost(self, robot: int) -> float:
        """In seconds."""
        world, report = self._world, self.reports[robot]
        game, time = world.game, _NEVER if report.time_to_ball is None else report.time_to_ball
        if game.spot and report.pose:
            # Against a restart the work is to get between the ball and our goal.
            post = game.spot.towards(world.field.our_goal, 0.0 if game.ours else _FACING)
            time = report.pose.position.distance_to(post) / (world.platform.max_speed / 2)
        elif report.pose and (receiver := beaten_by(world, report.time_to_ball)):
            # The same against their pass, which nobody need chase beyond its receiver.
            post = receiver.position.towards(world.field.our_goal, _PRESSING)
            at, velocity = report.pose.position, report.velocity.linear
            time = _TOO_LATE + travel_time(at, velocity, post, world.platform)
        if game.ours and not self.can_play(robot):
            return time + _NO_TAKER
        return time + world.settings.tactics.defect_cost * is_impaired(report)


def is_impaired(report: RobotReport) -> bool:
    return bool(report.health.defects) or not report.health.can_kick
