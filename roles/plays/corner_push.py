"""A corner that is pushed into the goal without a catch."""

from math import copysign

from attrs import define, field

from roles.plays.restart_cast import nearest_cast, our_restart
from roles.push.odds import goal_aims, is_reached
from roles.push.planning import intercept_point, pass_for, plan_push, weigh
from teamrt.api import (
    Cast,
    Intent,
    Mate,
    PassPlan,
    Ranking,
    Restart,
    Step,
    Vec,
    World,
    arrived,
    has_ball,
    kicked,
    lane_is_free,
    run_to,
)

RANK = 0.8  # above `take_restart`; a push that offers itself anyway, `pass_to_push`, is higher
REACH = 12.0  # m that a robot covers before the referee tires of waiting
DEPTH = 5.0  # m from their goal line: the pass comes in at a right angle to the shot, or less
LINE_UP = 1.5  # s after START that a late pusher may take, of the restart's seven
PASS = 5.0  # s to get the ball, wait for the pusher, and for the ball to reach it
ROLLING = 1.5  # s that the pass takes
REACHED = 0.5  # m from the ball at which a defender spoils a push
ASIDE = 1.5  # m from the middle towards the corner, which shortens the pass


@define
class CornerPush:
    """At a corner the pusher waits before their goal, and pushes the taker's pass in."""

    _plan: PassPlan | None = field(init=False, default=None)

    @property
    def steps(self) -> tuple[Step, ...]:
        return (
            Step(pusher=run_to(self.before_their_goal), until=arrived("pusher"), within=LINE_UP),
            Step(taker=self.pass_for_a_push, until=pusher_is_on_the_ball, within=PASS),
        )

    def rank(self, world: World) -> Ranking:
        self._plan = None
        wanted = our_restart(world, Restart.CORNER)
        wanted["has a flat face"] = bool(world.platform.push_faces)
        if all(wanted.values()):
            wanted["no defender can get to the pass"] = self._is_open(world)
        return Ranking(wanted, {"base": RANK})

    def _is_open(self, world: World) -> bool:
        """Against a full defence an ordinary pass keeps the ball more often."""
        corner, lead = world.ball_place, world.settings.push.lead
        point = self.before_their_goal(world).towards(world.field.their_goal, lead)
        return lane_is_free(world, corner, point) and not is_reached(world, point, ROLLING, REACHED)

    def cast(self, world: World) -> dict[str, int] | None:
        return nearest_cast(world, {"pusher": self.before_their_goal(world)}, REACH)

    def before_their_goal(self, world: World, cast: Cast | None = None) -> Vec:
        corner, scale = world.ball_place, world.field.scale
        x, side = world.field.their_goal.x - DEPTH * world.field.room, copysign(scale, corner.y)
        return Vec(x, side * ASIDE)

    def pass_for_a_push(self, world: World, cast: Cast) -> Intent:
        """Planned once, since every change would send the pusher to a new station."""
        pusher = cast["pusher"]
        assert isinstance(pusher, Mate)
        if cast.progress["taker"].kicked:
            return Intent.halt()
        self._plan = self._plan or _push_at_goal(world, pusher)
        return pass_for(self._plan) if self._plan else Intent.pass_to(pusher.robot)


def pusher_is_on_the_ball(world: World, cast: Cast) -> bool:
    """Where no push can be planned, it catches the pass and plays on."""
    return kicked("pusher")(world, cast) or has_ball("pusher")(world, cast)


def _push_at_goal(world: World, pusher: Mate) -> PassPlan | None:
    """The push that is likeliest to score, of those at either post."""
    options = []
    for aim in goal_aims(world):
        point = intercept_point(world, pusher, aim)
        if option := plan_push(world, pusher, point, aim, world.settings.push.speed):
            options.append(weigh(world, pusher, option))
    return max(options, key=lambda each: each.chance).plan if options else None
