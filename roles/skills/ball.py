"""Skills of the robot that plays the ball."""

from math import inf

from attrs import define, field, frozen

from teamrt.agent.commands import Kick
from teamrt.ball.rolling import launch_speed
from teamrt.config.tunable import tunable
from teamrt.decide.intent import Intent
from teamrt.decide.skill import Ranking, falling
from teamrt.game.state import Restart
from teamrt.geometry import Vec
from teamrt.link.messages import PassPlan
from teamrt.motion.moves import Aim
from teamrt.world.entities import Mate
from teamrt.world.world import World


def _may_play(world: World) -> bool:
    return world.game.open_play or (world.game.ours and world.game.started)


def _receiver(world: World) -> Mate | None:
    return max(
        world.mates, key=lambda mate: (mate.report.role == "supporter", mate.pose.x), default=None
    )


def _room(world: World, target: Vec) -> float:
    here = world.me.position
    return min((o.position.distance_to_segment(here, target) for o in world.opponents), default=9)


@frozen
class GetBall:
    """Go and get the ball."""

    def rank(self, world: World) -> Ranking:
        return Ranking(
            requires={"ball known": world.ball is not None, "ball in play": _may_play(world)},
            parts={"free": 0.1 if world.me.has_ball else 0.5},
        )

    def act(self, world: World) -> Intent:
        return Intent.get_ball()


@define
class Receive:
    """Wait for a team-mate's pass, and catch it."""

    _announced: float = field(default=-inf, init=False)

    def rank(self, world: World) -> Ranking:
        plans = (mate.report.pass_plan for mate in world.mates)
        if any(plan and plan.receiver == world.me.robot for plan in plans):
            self._announced = world.time
        ball, me = world.ball, world.me
        coming = ball and ball.velocity.dot((me.position - ball.position).unit()) > 1.0
        return Ranking(
            requires={"pass under way": world.time - self._announced < (4.0 if coming else 0.4)},
            parts={"base": 0.7},
            finished=me.has_ball,
            to_start={"ball is coming": bool(coming)},
        )

    def act(self, world: World) -> Intent:
        return Intent.get_ball()


@frozen
class Shoot:
    """Kick at the more open corner of the goal."""

    reach: float = tunable(10.0, "m", "distance beyond which no shot is taken", above=0)

    def rank(self, world: World) -> Ranking:
        distance = world.me.position.distance_to(world.field.their_goal)
        return Ranking(
            requires={
                "has ball": world.me.has_ball,
                "goal would count": world.game.may_score,
                "in reach": distance < self.reach,
            },
            parts={"base": 0.6, "near": falling(distance, zero_at=self.reach, weight=0.4)},
        )

    def act(self, world: World) -> Intent:
        goal, inside_post = world.field.their_goal, Vec(0.0, world.field.goal_width / 2 - 0.45)
        return Intent.kick_at(
            max(goal + inside_post, goal - inside_post, key=lambda c: _room(world, c))
        )


@frozen
class Pass:
    """Pass to the team-mate furthest up the field."""

    arrival_speed: float = tunable(2.8, "m/s", "of the ball at the receiver", above=0)

    def rank(self, world: World) -> Ranking:
        return Ranking(
            requires={
                "has ball": world.me.has_ball,
                "has a team-mate": bool(world.mates),
                "not a penalty": world.game.restart is not Restart.PENALTY,
            },
            parts={"base": 0.4},
        )

    def act(self, world: World) -> Intent:
        mate = _receiver(world)
        assert mate is not None
        distance = world.me.position.distance_to(mate.position)
        speed = launch_speed(distance, self.arrival_speed, world.settings.ball.deceleration)
        kick = Kick(speed) if mate.velocity.speed < 0.5 else None
        return Intent(Aim(mate.position, kick), PassPlan(mate.robot, mate.position, speed))


@frozen
class LineUp:
    """Stand behind the ball for our restart."""

    distance: float = tunable(0.8, "m", "behind the ball", above=0)

    def rank(self, world: World) -> Ranking:
        game = world.game
        waiting = game.ours and not game.started and game.spot is not None
        return Ranking(requires={"our restart is announced": waiting}, parts={"base": 0.9})

    def act(self, world: World) -> Intent:
        spot, mate = world.game.spot, _receiver(world)
        assert spot is not None
        passing = mate and world.game.restart is not Restart.PENALTY
        target = mate.position if mate and passing else world.field.their_goal
        return Intent.go_to(spot.towards(target, -self.distance), spot.angle_to(target))
