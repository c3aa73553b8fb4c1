"""Which robot goes for the ball. Every robot works it out from the same reports."""

from collections.abc import Mapping
from math import inf

from roles.assignment import ATTACKER, BENCH, KEEPER
from teamrt.geometry import Vec
from teamrt.link.messages import RobotReport
from teamrt.world.world import World

_CROSSING = 0.15  # s within which two claims have crossed on the link; the lower number wins
_STALE_CLAIM = 0.6  # s after which every robot has heard of a change, even over a bad link
_PLACING = 0.2  # s for all to see where the ball of a restart lies
_SURE_AFTER = 0.13  # s, more than two rounds of the link
_DUEL = 1.1  # m from the ball
_DEAD_KICKER = 2.0  # s that a robot which could do nothing with the ball is taken to be slower


class BallClaim:
    """The claimant keeps the ball until another is clearly sooner at it, or is passed to."""

    def __init__(self) -> None:
        self._claimant: int | None = None
        self._displaced: int | None = None
        self._since = self._behind_at = -inf
        self._spot: Vec | None = None
        self._choice_at = -inf

    def claimant(self, world: World) -> int | None:
        self._watch_spot(world)
        chosen = self._choose(world)
        if chosen != self._claimant:
            self._displaced, self._claimant, self._since = self._claimant, chosen, world.time
        return chosen

    def _watch_spot(self, world: World) -> None:
        """A restart is given out once, when the ball is placed; later swaps only cross paths."""
        spot = world.game.spot
        if spot and (self._spot is None or spot.distance_to(self._spot) > 1.0):
            dwell_ends = self._since + world.settings.tactics.role_dwell
            self._spot, self._choice_at = spot, max(world.time + _PLACING, dwell_ends)
        elif spot is None:
            self._spot = None

    def _choose(self, world: World) -> int | None:
        game, orders = world.game, {each.robot: each for each in world.orders.assignments}
        nominee = next((each for each in orders.values() if each.role == ATTACKER), None)
        if nominee and nominee.forced:
            return nominee.robot
        eligible = {a.robot for a in orders.values() if not (a.forced or a.role in (KEEPER, BENCH))}
        if len(eligible) > 1:
            eligible -= {game.barred}
        reports = (world.said, *(mate.report for mate in world.mates))
        players = {report.robot: report for report in reports if report.robot in eligible}
        if game.halt and self._claimant in eligible:
            return self._claimant
        if game.pass_under_way and game.pass_under_way.receiver in players:
            return game.pass_under_way.receiver
        holders = [r for r in players.values() if r.has_ball and not _has_just_passed(r)]
        if game.open_play and holders:
            return min(holders, key=lambda r: (r.robot != self._claimant, r.robot)).robot
        age = world.time - self._since
        # Whoever has just been displaced goes on claiming until it has heard of that.
        stale = (self._claimant, self._displaced if age < _STALE_CLAIM else None)
        rivals = [r.robot for r in players.values() if r.role == ATTACKER and r.robot not in stale]
        # It may believe that another has it, after a break in the link, or be busy with a drill.
        claimant = players.get(self._claimant or 0)
        if claimant and claimant.role != ATTACKER and age > _STALE_CLAIM:
            eligible.remove(claimant.robot)
            del players[claimant.robot]
        if self._claimant not in eligible:
            fallback = nominee.robot if nominee and nominee.robot in eligible else None
            return min(rivals, default=fallback or _soonest(world, players))
        if rivals:
            return min([*rivals, self._claimant or 0] if age < _CROSSING else rivals)
        if not self._is_outrun(world, players):
            self._behind_at = world.time
        # Just after a kick everybody is sooner than the others' old reports say they are.
        sure = world.time - self._behind_at > _SURE_AFTER
        settled = age > world.settings.tactics.role_dwell
        return world.me.robot if sure and settled else self._claimant

    def _is_outrun(self, world: World, players: Mapping[int, RobotReport]) -> bool:
        """Only the challenger itself acts on this; the others follow once it says so."""
        game, claimant = world.game, players.get(self._claimant or 0)
        if claimant is None or _soonest(world, players) != world.me.robot:
            return False
        choosing = 0 <= world.time - self._choice_at < 2 * _SURE_AFTER
        if game.restart and not choosing and (claimant.health.can_kick or not game.ours):
            return False
        if game.open_play and _is_at_the_ball(world, claimant):
            return False
        margin = world.settings.tactics.claim_margin
        return _cost(world, world.said) + margin < _cost(world, claimant)


def _is_at_the_ball(world: World, report: RobotReport) -> bool:
    """In a duel the times mean nothing, and only one robot of a team may take part."""
    ball, pose = world.ball, report.pose
    return bool(ball and pose and ball.position.distance_to(pose.position) < _DUEL)


def _has_just_passed(report: RobotReport) -> bool:
    return report.pass_plan is not None and report.pass_plan.kicked


def _soonest(world: World, players: Mapping[int, RobotReport]) -> int | None:
    return min(players, key=lambda robot: (_cost(world, players[robot]), robot), default=None)


def _cost(world: World, report: RobotReport) -> float:
    game, time = world.game, 1000.0 if report.time_to_ball is None else report.time_to_ball
    if game.spot and report.pose:
        # Against a restart the work is to get between the ball and our goal.
        post = game.spot.towards(world.field.our_goal, 0.0 if game.ours else 2.5)
        time = report.pose.position.distance_to(post) / (world.platform.max_speed / 2)
    return time if report.health.can_kick else time + (100.0 if world.game.ours else _DEAD_KICKER)
