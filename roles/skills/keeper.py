"""The goalkeeper's skills."""

from attrs import frozen

from roles.reading import ball_place
from teamrt.config.tunable import tunable
from teamrt.decide.intent import Intent
from teamrt.decide.skill import Ranking
from teamrt.geometry import Vec, clamp
from teamrt.world.world import World


@frozen
class KeepGoal:
    """Stay in front of the goal line, in the ball's way."""

    depth: float = tunable(0.45, "m", "in front of the goal line", above=0)

    def rank(self, world: World) -> Ranking:
        return Ranking(parts={"base": 0.1})

    def act(self, world: World) -> Intent:
        x, ball = world.field.our_goal.x + self.depth, world.ball
        y = 0.15 * ball_place(world).y
        if ball and ball.velocity.x < -1.0:
            y = ball.position.y + ball.velocity.y * (x - ball.position.x) / ball.velocity.x
        reach = world.field.goal_width / 2 - world.platform.radius
        return Intent.go_to(Vec(x, clamp(y, -reach, reach)), 0.0)
