"""The terms that several fields share, and the field by which `best_pass` chooses."""

from teamrt.decide.mu.field import MuField
from teamrt.decide.mu.terms import (
    Band,
    Bells,
    Corridor,
    Inside,
    Near,
    Product,
    Ramp,
    SightLine,
    Term,
)
from teamrt.geometry import Vec
from teamrt.rules.restrictions import out_of_bounds
from teamrt.world.world import World

_KICKING = 0.1  # s until the ball leaves
_PASS_SPEED = 3.7  # m/s, the mean of a usual pass
_RUNNING = 0.7  # m/s; a slower opponent's velocity is mostly noise
_DRIFT = 3.0  # m/s more of noise for each metre of lasting error in its place
_FORESIGHT = 0.7  # s for which an opponent keeps its course
_TURNING = 0.4  # s that the passer takes to aim
_KEEPERS_RANGE = 0.7  # goal widths from its middle within which an opponent is their keeper
# A lane is as wide as robot and ball. Its margins, and the shapes below, were tuned in matches.
_LANE = {"width": 0.38, "margin": 0.12, "widening": 0.26}
_SHOT_LINE = {"width": 0.1, "margin": 0.35, "widening": 0.03}
_SURE_SHOT, _HOPELESS_SHOT = 4.0, 11.0  # m from the goal
_IN_FRONT = {"width": 3.0, "widening": 1.5}
_SHORTEST, _LONGEST, _FADING = 2.4, 4.5, 2.0  # m; a longer pass gives a marker time to step in
_FORWARD = Vec(6.0, 0.0)  # the gain at which nothing more is won
_OVER_HALFWAY = (Vec(0.2, 0.0), Vec(1.0, 0.0))  # a catch must surely be in their half to count
_MARKER, _FEET, _SAME_PLACE = 1.4, 1.0, 0.6  # m, the radii of bells
_AHEAD, _NO_TURN = Vec(9.0, 0.0), {"width": 1.0, "widening": 1.5}


def pass_lane(world: World, origin: Vec) -> Term:
    """High where a pass from `origin` gets by the opponents, running ones included."""
    others = world.opponents_in(_KICKING)
    running = _RUNNING + _DRIFT * world.settings.world.obstacle_offset
    for each in world.opponents:
        if each.velocity.length > running:
            until_passed = _KICKING + origin.distance_to(each.position) / _PASS_SPEED
            others.append(each.position + each.velocity * min(until_passed, _FORESIGHT))
    return SightLine(origin, others, **_LANE)


def shooting_place(world: World) -> Term:
    """High near their goal, in front of it, and with nobody but the keeper in the way."""
    goal, keepers = world.field.their_goal, _KEEPERS_RANGE * world.field.goal_width
    in_front = Corridor(goal, goal - Vec(world.field.length / 2, 0.0), **_IN_FRONT)
    outfield = [at for at in world.opponents_in(0.0) if at.distance_to(goal) > keepers]
    near = Near(goal, _SURE_SHOT, _HOPELESS_SHOT)
    return Product(Product(near, in_front), SightLine(goal, outfield, **_SHOT_LINE))


def their_half() -> Term:
    """High where a caught pass makes a goal count."""
    return Ramp(*_OVER_HALFWAY)


def steady(before: Vec | None) -> Term:
    """High round the point chosen before, so that the choice does not flicker."""
    return Bells([before] if before else [], _SAME_PLACE)


def _pass(world: World, before: Vec | None = None) -> dict[str, Term]:
    origin = world.me.position if world.me.has_ball else world.ball_place
    return {
        "pass_lane": pass_lane(world, origin),
        "pass_length": Band(origin, _SHORTEST, _LONGEST, edge=_FADING),
        "forward": Ramp(origin - _FORWARD, origin + _FORWARD),
        "shot": shooting_place(world),
        "their_half": their_half(),
        "opponents": Bells(world.opponents_in(_TURNING), _MARKER),
        "to_feet": Bells([mate.position for mate in world.mates], _FEET),
        "no_turn": Corridor(origin, world.me.pose.to_field(_AHEAD), **_NO_TURN),
        "steady": steady(before),
        "forbidden": Inside(out_of_bounds(world.field)),
    }


PASS = MuField(
    "pass",
    "Where a pass goes: to a team-mate's feet, or into its run.",
    {
        "pass_lane": 1.2,
        "pass_length": 0.6,
        "forward": 1.5,
        "shot": 1.2,
        "their_half": 0.5,
        "opponents": -0.6,
        "to_feet": 0.25,
        "no_turn": 0.25,
        "steady": 0.2,
        "forbidden": -10.0,
    },
    _pass,
)
