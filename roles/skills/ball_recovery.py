"""Getting hold of the ball: a loose one, a pass, an opponent's, or one that nobody sees."""

from math import inf

from attrs import define, field, frozen

from roles.queries import watch_from
from teamrt.ball.interception import travel_time
from teamrt.config.tunable import tunable
from teamrt.decide.intent import Intent
from teamrt.decide.skill import Ranking
from teamrt.geometry import Vec
from teamrt.link.messages import PassPlan
from teamrt.motion.moves import FetchBall, GoTo
from teamrt.world.world import World

_LOOKOUTS = ((1, 1), (-1, -1), (1, -1), (-1, 1))  # the middle of each quarter of the field


def _may_go_for_ball(world: World) -> dict[str, bool]:
    return {
        "ball known": world.ball is not None,
        "ball in play": world.game.open_play,
        "may touch it": world.game.barred != world.me.robot,
        "no team-mate has it": not any(mate.has_ball for mate in world.mates),
        "the keeper leaves it": all(mate.report.skill != "collect" for mate in world.mates),
    }


def _is_near(world: World) -> bool:
    return world.ball is not None and world.ball.position.distance_to(world.me.position) < 1.0


@frozen
class GetBall:
    """Go and get the ball."""

    def rank(self, world: World) -> Ranking:
        return Ranking(_may_go_for_ball(world), parts={"base": 0.02 if world.me.has_ball else 0.5})

    def act(self, world: World) -> Intent:
        return Intent.get_ball()


@frozen
class Press:
    """Stay between the opponent with the ball and our goal, and take the ball when it shows."""

    distance: float = tunable(0.8, "m", "from that opponent, on the way to our goal", above=0)

    def rank(self, world: World) -> Ranking:
        held = any(each.has_ball for each in world.opponents) and not world.me.has_ball
        return Ranking(_may_go_for_ball(world) | {"an opponent has it": held}, parts={"base": 0.7})

    def act(self, world: World) -> Intent:
        assert world.ball is not None
        ball, here, goal = world.ball.position, world.me.position, world.field.our_goal
        holder = next(each for each in world.opponents if each.has_ball)
        at, gap = holder.position, holder.position.distance_to(here)
        exposed = (ball - at).unit().dot((here - at).unit()) > 0.3
        shows_to_goal = (ball - at).unit().dot((goal - at).unit()) > 0.6
        if exposed and gap < 1.5 and at.x > 0 and not shows_to_goal:
            return Intent.get_ball()
        # With the ball on our side, our mouth on it both blocks the shot and contests it.
        hold = world.platform.hold_distance
        block = ball.towards(goal, hold) if shows_to_goal else at.towards(goal, self.distance)
        block += holder.velocity * min(0.15 * (gap - self.distance) + 0.08, 0.6)
        margin = 0.03 if shows_to_goal and exposed else 0.1
        move = GoTo(
            block,
            here.angle_to(ball),
            holder.velocity,
            avoid_ball=False,
            margin=margin,
            moving=True,
        )
        return Intent(move, grip=True)


@frozen
class CutOff:
    """Step into the way of an opponent's pass or shot that would roll close by."""

    least_speed: float = tunable(1.5, "m/s", "of the ball", above=0)
    horizon: float = tunable(1.3, "s", "within which the ball must come", above=0)

    def rank(self, world: World) -> Ranking:
        game = world.game
        requires = {"their ball": game.their_ball and game.open_play}
        requires["ball comes within reach"] = requires["their ball"] and bool(self._point(world))
        return Ranking(requires, parts={"base": 0.8})

    def act(self, world: World) -> Intent:
        point, ball = self._point(world), world.ball
        assert point is not None and ball is not None
        return Intent(GoTo(point, (-ball.velocity).angle, avoid_ball=False, margin=0.1), grip=True)

    def _point(self, world: World) -> Vec | None:
        ball, me = world.ball, world.me
        if ball is None or (speed := ball.velocity.length) < self.least_speed:
            return None
        time = (me.position - ball.position).dot(ball.velocity) / speed**2
        if not 0 < time < self.horizon or any(each.has_ball for each in world.opponents):
            return None
        point = ball.position + ball.velocity * time
        touching = point.towards(me.position, min(0.3, point.distance_to(me.position)))
        needed = travel_time(me.position, me.velocity.linear, touching, world.platform)
        return point if needed < time + 0.1 or touching.distance_to(me.position) < 0.1 else None


@frozen
class Receive:
    """Answer a team-mate's offer of a pass by going to its target, then catch the ball."""

    def rank(self, world: World) -> Ranking:
        mine = self._plan(world) is not None and not world.me.has_ball
        return Ranking(requires={"is offered a pass": mine}, parts={"base": 0.9})

    def act(self, world: World) -> Intent:
        plan, ball = self._plan(world), world.ball
        assert plan is not None
        # Until the ball is seen rolling, its target is the better guide.
        if not (
            plan.kicked and ball and (ball.velocity.length > plan.speed / 2 or _is_near(world))
        ):
            return watch_from(world, plan.target)
        me, speed = world.me, max(ball.velocity.length, 0.1)
        braking = me.velocity.speed / (2 * world.platform.max_acceleration)
        stop = me.position + me.velocity.linear * braking
        time = (stop - ball.position).dot(ball.velocity) / speed**2
        stands_still = world.platform.handler == "active" and speed > 2.0
        if stands_still and time > 0.25:
            # Chasing would let a ball through that standing in its way stops.
            post = ball.position + ball.velocity * time
            facing = me.position.angle_to(ball.position)
            return Intent(GoTo(post, facing, avoid_ball=False, margin=0.08), grip=True)
        return Intent(FetchBall())

    def _plan(self, world: World) -> PassPlan | None:
        offers = (world.game.pass_under_way, *(mate.report.pass_plan for mate in world.mates))
        mine = (plan for plan in offers if plan and plan.receiver == world.me.robot)
        # A pass that was meant to be pushed is caught only if the push has been given up.
        return next((plan for plan in mine if plan.kicked or not plan.onward), None)


@define
class Search:
    """Look where the ball was last, then spread out over the field and change places."""

    patience: float = tunable(1.0, "s", "without a ball before leaving the formation", minimum=0)
    stay: float = tunable(4.0, "s", "for each leg of the search", above=0)
    _seen: float = field(init=False, default=-inf)
    _last: Vec | None = field(init=False, default=None)

    def rank(self, world: World) -> Ranking:
        if world.ball:
            self._seen, self._last = world.time, world.ball.position + world.ball.velocity * 0.5
        elif self._seen == -inf:
            self._seen = world.time
        lost = world.time - self._seen > self.patience and world.game.spot is None
        return Ranking({"ball is lost": lost and not world.game.parking}, parts={"base": 0.6})

    def act(self, world: World) -> Intent:
        leg, pitch = int((world.time - self._seen) / self.stay), world.field
        if leg == 0 and self._last and world.said.role == "attacker" and world.game.open_play:
            return Intent.go_to(pitch.nearest_inside(self._last, -1.0))
        turn = sum(mate.robot < world.me.robot for mate in world.mates) + leg
        x, y = _LOOKOUTS[turn % len(_LOOKOUTS)]
        return Intent.go_to(Vec(x * pitch.length / 4, y * pitch.width / 4))
