"""Getting hold of the ball: a loose one, a pass, or an opponent's."""

from attrs import frozen

from roles import ranks
from roles.queries import beaten_by
from teamrt.api import GoTo, Intent, Opponent, Ranking, Vec, World, tunable
from teamrt.ball.course import abreast
from teamrt.ball.interception import travel_time

_EXPOSED = 0.3  # cosine; within 70° of our side the holder's body does not hide the ball
_FACES_GOAL = 0.6  # cosine; within 50° of our goal the holder can shoot at once
_LUNGE = 1.5  # m from which the ball is reached before the holder turns away
_LEAD_PER_METRE = 0.15  # s by which a running holder is led, for each metre still to close
_LEAST_LEAD = 0.08  # s: the lag of an opponent's track
_MOST_LEAD = 0.6  # s for which an opponent keeps its course
_CONTESTING = 0.03  # m of air with our mouth on their ball
_CLOSE = 0.1  # m of air: nearer than usual, and still no push
_BODY = 0.3  # m off the ball's way at which the body still stops it
_WORTH_A_TRY = 0.1  # s late: within the error of both times
_IN_THE_WAY = 0.1  # m from that place at which the robot is as good as there


def _may_go_for_ball(world: World) -> dict[str, bool]:
    return {
        "ball known": world.ball is not None,
        "ball in play": world.game.open_play,
        "may touch it": world.game.barred != world.me.robot,
        "no team-mate has it": not any(mate.has_ball for mate in world.mates),
        "the keeper leaves it": all(mate.report.skill != "collect" for mate in world.mates),
    }


@frozen
class GetBall:
    """Go and get the ball."""

    def rank(self, world: World) -> Ranking:
        return Ranking(
            _may_go_for_ball(world),
            parts={"base": ranks.GET_BALL_HELD if world.me.has_ball else ranks.GET_BALL},
        )

    def act(self, world: World) -> Intent:
        return Intent.get_ball()


@frozen
class Press:
    """Stay between the opponent with the ball and our goal, and take the ball when it shows."""

    distance: float = tunable(0.8, "m", "from that opponent, on the way to our goal", above=0)

    def rank(self, world: World) -> Ranking:
        held = not world.me.has_ball and _to_press(world) is not None
        return Ranking(
            _may_go_for_ball(world) | {"an opponent has it": held}, parts={"base": ranks.PRESS}
        )

    def act(self, world: World) -> Intent:
        assert world.ball is not None
        ball, here, goal = world.ball.position, world.me.position, world.field.our_goal
        holder = _to_press(world)
        assert holder is not None
        at, gap = holder.position, holder.position.distance_to(here)
        if not holder.has_ball:
            post = at.towards(goal, self.distance)
            return Intent(GoTo(post, here.angle_to(at), avoid_ball=False, margin=_CLOSE), grip=True)
        exposed = (ball - at).unit().dot((here - at).unit()) > _EXPOSED
        shows_to_goal = (ball - at).unit().dot((goal - at).unit()) > _FACES_GOAL
        if exposed and gap < _LUNGE and at.x > 0 and not shows_to_goal:
            return Intent.get_ball()
        # With the ball on our side, our mouth on it both blocks the shot and contests it.
        hold = world.platform.hold_distance
        block = ball.towards(goal, hold) if shows_to_goal else at.towards(goal, self.distance)
        block += holder.velocity * min(
            _LEAD_PER_METRE * (gap - self.distance) + _LEAST_LEAD, _MOST_LEAD
        )
        margin = _CONTESTING if shows_to_goal and exposed else _CLOSE
        move = GoTo(
            block,
            here.angle_to(ball),
            holder.velocity,
            avoid_ball=False,
            margin=margin,
            moving=True,
        )
        return Intent(move, grip=True)


def _to_press(world: World) -> Opponent | None:
    """The opponent that has the ball, or is about to receive it."""
    holders = (each for each in world.opponents if each.has_ball)
    return next(holders, None) or beaten_by(world, world.said.time_to_ball)


@frozen
class CutOff:
    """Step into the way of an opponent's pass or shot that would roll close by."""

    least_speed: float = tunable(1.5, "m/s", "of the ball", above=0)
    horizon: float = tunable(1.3, "s", "within which the ball must come", above=0)

    def rank(self, world: World) -> Ranking:
        game = world.game
        requires = {"their ball": game.their_ball and game.open_play}
        requires["ball comes within reach"] = requires["their ball"] and bool(self._point(world))
        return Ranking(requires, parts={"base": ranks.CUT_OFF})

    def act(self, world: World) -> Intent:
        point, ball = self._point(world), world.ball
        assert point is not None and ball is not None
        return Intent(
            GoTo(point, (-ball.velocity).angle, avoid_ball=False, margin=_CLOSE), grip=True
        )

    def _point(self, world: World) -> Vec | None:
        ball, me = world.ball, world.me
        if ball is None or ball.rolling_velocity.length < self.least_speed:
            return None
        time, point = abreast(ball, world.settings.ball, me.position)
        if not 0 < time < self.horizon or any(each.has_ball for each in world.opponents):
            return None
        touching = point.towards(me.position, min(_BODY, point.distance_to(me.position)))
        needed = travel_time(me.position, me.linear_velocity, touching, world.platform)
        return (
            point
            if needed < time + _WORTH_A_TRY or touching.distance_to(me.position) < _IN_THE_WAY
            else None
        )


@frozen
class Receive:
    """Answer a team-mate's offer of a pass by going to its target, then catch the ball."""

    def rank(self, world: World) -> Ranking:
        plan = world.offered_pass
        # A pass that was meant to be pushed is caught only if the push has been given up.
        mine = plan is not None and (plan.kicked or not plan.onward) and not world.me.has_ball
        return Ranking(requires={"is offered a pass": mine}, parts={"base": ranks.RECEIVE})

    def act(self, world: World) -> Intent:
        return Intent.receive()
