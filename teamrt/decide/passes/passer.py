"""The passer's side of a pass."""

from math import inf

from attrs import evolve

from teamrt.ball.course import kick_time
from teamrt.config.restart import Restart
from teamrt.decide.intent import Intent, PassRequest
from teamrt.decide.passes.catch import Catcher
from teamrt.decide.passes.marker import MARKS, followed, gap_to_lane
from teamrt.decide.passes.timing import feet, is_ready, kick_speed
from teamrt.geometry import Vec
from teamrt.link.messages import PassPlan
from teamrt.motion.commands import Kick
from teamrt.motion.handling.access import access_to
from teamrt.motion.moves import Aim, FetchBall, GoTo, Move
from teamrt.world.entities import Mate, Opponent
from teamrt.world.world import World

_TELLING = 0.3  # s for which a kick is announced: six rounds, of which one is sure to arrive
_BREAK = 0.2  # s without the ball or the wish to pass, after which patience starts afresh
# Radians off the target at which the kick may go. A mouth is wider than a face's sweet spot.
_TO_CATCH, _TO_PUSH, _AT_ONCE = 0.03, 0.02, 0.3
_STRAYED = 0.4  # m from the target at which a pass to a robot's feet is aimed afresh
_SHUT_OUT = 0.6  # s; an opponent that has stood in the lane so long is not just passing through
_KEEPS_COURSE = 0.7  # s for which a robot is taken to drive on as it does
_OWN_HALF = 0.05  # m by which the taker of a kick-off keeps behind the halfway line


def line_up(world: World, target: Vec, distance: float = 0.65) -> Intent:
    """For our restart: wait `distance` behind the ball, facing `target`; after START creep up."""
    if world.game.started:
        return Intent(FetchBall(facing=target, careful=True))
    spot = world.ball_place
    heading = spot.angle_to(target)
    if access := access_to(world, spot):
        heading, _ = access.narrowed(heading, 0.0, world.me.position.angle_to(spot))
    behind = spot - Vec.polar(distance, heading)
    if world.game.restart is Restart.KICKOFF:
        behind = Vec(min(behind.x, -_OWN_HALF), behind.y)
    return Intent(GoTo(behind, heading))


class Passer:
    """Turns `Intent.pass_to` and `Intent.receive` into moves, and into what the team is told."""

    def __init__(self) -> None:
        #: Why the pass of this cycle was given up; None if it was not.
        self.given_up: str | None = None
        #: What kept the kick from going in this cycle.
        self.waits: str | None = None
        self._waiting_since = self._waited_at = self._kicked_at = -inf
        self._kicked: PassPlan | None = None
        self._feet: Vec | None = None
        self._lane_open_at = -inf
        self._catcher = Catcher()

    def carry_out(self, world: World, intent: Intent) -> Intent:
        self.given_up = self.waits = None
        if intent.answer == "catch":
            move, grip = self._catcher.move(world)
            return evolve(intent, move=move, grip=grip or intent.grip)
        if (request := intent.pass_request) is None:
            return intent
        if (mate := world.mate(request.receiver)) is None:
            self.given_up = f"robot {request.receiver} is no team-mate on the field"
            return intent
        target = request.point or self._feet_of(mate)
        origin = world.me.position if world.me.has_ball else world.ball_place
        arrival = world.settings.tactics.pass_speed
        speed = request.speed or kick_speed(world, origin.distance_to(target), arrival)
        plan = PassPlan(mate.robot, target, speed, onward=request.onward)
        if self._kicked and world.time - self._kicked_at < _TELLING:
            return intent  # the ball is still leaving the mouth
        move = self._move(world, request, mate, plan)
        # Before START a receiver must not set off, and a ball still far away may never be ours.
        soon = world.me.has_ball or world.game.ours or request.onward is not None
        announced = soon and world.game.started and not self.given_up
        return evolve(intent, move=move, pass_plan=plan if announced else None)

    def announcement(self, now: float, plan: PassPlan | None, *, kicks: bool) -> PassPlan | None:
        """What the team is told: the pass in hand, and for a moment the one just kicked."""
        if kicks:
            self._kicked, self._kicked_at = plan and evolve(plan, kicked=True), now
        return self._kicked if self._kicked and now - self._kicked_at < _TELLING else plan

    def _feet_of(self, mate: Mate) -> Vec:
        """Held steady, or the receiver would chase the place at which it could stop."""
        now = feet(mate)
        if self._feet is None or self._feet.distance_to(now) > _STRAYED:
            self._feet = now
        return self._feet

    def _move(self, world: World, request: PassRequest, mate: Mate, plan: PassPlan) -> Move:
        game = world.game
        if not (world.me.has_ball and game.started):
            return line_up(world, plan.target).move if game.ours else FetchBall(plan.target)
        # The target is in the receiver's idea of the field, and the ball flies in ours.
        aim, pivot = plan.target + mate.offset, game.restart is not None
        if request.at_once:
            return Aim(aim, Kick(plan.speed), _AT_ONCE, pivot)
        waited, shut = self._waited(world.time), _in_the_lane(world, mate, plan)
        if not (shut and waited):
            self._lane_open_at = world.time
        hindrance = f"{shut} stood in the lane" if shut else _hindrance(world, mate, plan)
        self.waits = hindrance
        patience = request.patience or world.settings.tactics.pass_patience
        # Only at a restart is the ball safe while the passer waits.
        if waited > patience or (not pivot and world.time - self._lane_open_at > _SHUT_OUT):
            self.given_up = hindrance or "the kick never came off"
        kick = None if hindrance or self.given_up else Kick(plan.speed)
        return Aim(aim, kick, _TO_PUSH if plan.onward else _TO_CATCH, pivot)

    def _waited(self, now: float) -> float:
        if now - self._waited_at > _BREAK:
            self._waiting_since = now
        self._waited_at = now
        return now - self._waiting_since


def _hindrance(world: World, mate: Mate, plan: PassPlan) -> str | None:
    """Why the ball is not to be kicked yet."""
    if not mate.report.receiving:
        return f"robot {mate.robot} did not answer"
    if not is_ready(world, mate, plan):
        return f"robot {mate.robot} was not ready"
    return None


def _in_the_lane(world: World, receiver: Mate, plan: PassPlan) -> str | None:
    """The robot of either team that is in the lane, or will be as the ball comes by."""
    here, touching = world.me.position, world.platform.radius + world.settings.ball.radius
    start, margin = here.towards(plan.target, 2 * touching), world.settings.world.obstacle_offset
    mates = (mate for mate in world.mates if mate.robot != plan.receiver)
    others: tuple[Opponent | Mate, ...] = (*world.opponents, *mates)
    for each in others:
        at, passed = each.position, each.position.nearest_on_segment(start, plan.target)
        time = kick_time(start.distance_to(passed), plan.speed, world.settings.ball)
        later = at + each.linear_velocity * min(time, _KEEPS_COURSE)
        gap = later.distance_to_segment(start, plan.target)
        if isinstance(each, Opponent) and at.distance_to(receiver.position) < MARKS:
            following = at + followed(world, receiver, plan.target, time)
            gap = min(gap, gap_to_lane(start, plan.target, at, following))
        steps_in = gap < touching + margin
        if steps_in or (time < _KEEPS_COURSE and at.distance_to(passed) < touching):
            return f"robot {each.robot}" if isinstance(each, Mate) else "an opponent"
    return None
