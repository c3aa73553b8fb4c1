"""Skills of the robots away from the ball."""

from attrs import frozen

from teamrt.config.tunable import tunable
from teamrt.decide.intent import Intent
from teamrt.decide.skill import Ranking
from teamrt.geometry import ZERO, Vec, clamp
from teamrt.world.world import World


def _ball(world: World) -> Vec:
    return world.ball.position if world.ball else ZERO


def _watch_from(world: World, place: Vec) -> Intent:
    return Intent.go_to(place, world.me.position.angle_to(_ball(world)))


@frozen
class Support:
    """Offer a pass, ahead of the ball and across from it."""

    lead: float = tunable(5.0, "m", "ahead of the ball", minimum=0)

    def rank(self, world: World) -> Ranking:
        return Ranking(parts={"base": 0.1})

    def act(self, world: World) -> Intent:
        ball, field = _ball(world), world.field
        x = min(ball.x + self.lead, field.length / 2 - field.penalty_mark - 1.0)
        places = [Vec(x, share * field.width) for share in (-0.3, -0.15, 0.0, 0.15, 0.3)]

        def merit(place: Vec) -> float:
            lane = (each.position.distance_to_segment(ball, place) for each in world.opponents)
            apart = min(place.distance_to(ball), 3.0)
            return min([*lane, 1.0]) + apart - 0.1 * place.distance_to(world.me.position)

        return _watch_from(world, max(places, key=merit))


@frozen
class Defend:
    """Stand between the ball and our goal."""

    share: float = tunable(0.5, "", "of the way from our goal to the ball", minimum=0, maximum=1)
    offset: float = tunable(0.0, "m", "to the left of that line")

    def rank(self, world: World) -> Ranking:
        return Ranking(parts={"base": 0.05})

    def act(self, world: World) -> Intent:
        goal = world.field.our_goal
        to_ball = _ball(world) - goal
        depth = max(self.share * to_ball.length, world.field.penalty_area_width / 2 + 0.8)
        return _watch_from(
            world, goal + to_ball.unit() * depth + to_ball.unit().left() * self.offset
        )


@frozen
class KeepGoal:
    """Stay in front of the goal line, in the ball's way."""

    depth: float = tunable(0.45, "m", "in front of the goal line", above=0)

    def rank(self, world: World) -> Ranking:
        return Ranking(parts={"base": 0.1})

    def act(self, world: World) -> Intent:
        x, ball = world.field.our_goal.x + self.depth, world.ball
        y = 0.15 * _ball(world).y
        if ball and ball.velocity.x < -1.0:
            y = ball.position.y + ball.velocity.y * (x - ball.position.x) / ball.velocity.x
        reach = world.field.goal_width / 2 - world.platform.radius
        return Intent.go_to(Vec(x, clamp(y, -reach, reach)), 0.0)


@frozen
class Park:
    """Line up beside our half's touch line."""

    def rank(self, world: World) -> Ranking:
        return Ranking(requires={"told to park": world.game.parking}, parts={"base": 1.0})

    def act(self, world: World) -> Intent:
        place = 1 + sum(mate.robot < world.me.robot for mate in world.mates)
        return Intent.go_to(Vec(-float(place), -world.field.width / 2), 0.0)
