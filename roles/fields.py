"""The team's mu-fields. Each can be drawn for the whole field from the world alone."""

from functools import cache

from roles.push.field import PUSH
from roles.queries import ball_place, opponents, outfield_opponents, own_place
from teamrt.config.tables.field import Field
from teamrt.decide.mu import (
    Band,
    Bells,
    Corridor,
    Inside,
    MuField,
    Near,
    Product,
    Ramp,
    SightLine,
    Term,
)
from teamrt.geometry import Vec
from teamrt.motion.zones import Box, Zone
from teamrt.rules.restrictions import Duty, penalty_area, restart_zones
from teamrt.world.world import World

_FAR = 1000.0
_PASS_SPEED = 3.7


@cache
def _out_of_bounds(field: Field) -> tuple[Zone, ...]:
    x, y = field.length / 2 - 0.5, field.width / 2 - 0.5
    return (
        Box("out", Vec(x, -_FAR), Vec(_FAR, _FAR)),
        Box("out", Vec(-_FAR, -_FAR), Vec(-x, _FAR)),
        Box("out", Vec(-_FAR, y), Vec(_FAR, _FAR)),
        Box("out", Vec(-_FAR, -_FAR), Vec(_FAR, -y)),
        penalty_area(field, ours=True),
        penalty_area(field, ours=False),
    )


def _forbidden(world: World) -> Term:
    return Inside((*_out_of_bounds(world.field), *restart_zones(world, Duty.FIELD_PLAYER)), 0.05)


def _pass_lane(world: World, origin: Vec) -> Term:
    """It widens because an opponent further along has more time to step in."""
    others = opponents(world, 0.1)
    for each in world.opponents:
        if each.velocity.length > 0.7:
            until_passed = min(0.1 + origin.distance_to(each.position) / _PASS_SPEED, 0.7)
            others.append(each.position + each.velocity * until_passed)
    return SightLine(origin, others, width=0.38, margin=0.12, widening=0.26)


def _shooting_place(world: World) -> Term:
    goal = world.field.their_goal
    in_front = Corridor(goal, goal - Vec(world.field.length / 2, 0.0), 3.0, widening=1.5)
    free = SightLine(goal, outfield_opponents(world), width=0.1, margin=0.35, widening=0.03)
    return Product(Product(Near(goal, 4.0, 11.0), in_front), free)


def _their_half() -> Term:
    return Ramp(Vec(0.2, 0.0), Vec(1.0, 0.0))


def _mates_places(world: World) -> list[Vec]:
    """Where team-mates are heading. Of two that want one place, the lower number keeps it."""
    return [
        mate.report.target.position
        for mate in world.mates
        if mate.report.target and (mate.robot < world.me.robot or mate.report.role == "attacker")
    ]


def _steady(place: Vec | None) -> Term:
    return Bells([place] if place else [], 0.6)


def _support(world: World, before: Vec | None = None) -> dict[str, Term]:
    coming, goal = world.game.pass_under_way, world.field.their_goal
    ball = coming.target if coming else ball_place(world)
    return {
        "forward": Ramp(ball - Vec(2.0, 0.0), ball + Vec(3.5, 0.0)),
        "place": Bells([own_place(world)], 1.2 if world.game.restart else 3.0),
        "pass_lane": _pass_lane(world, ball),
        "pass_length": Band(ball, 2.8, 4.0 if world.game.restart else 4.5, edge=2.5),
        "shot": _shooting_place(world),
        "their_half": _their_half(),
        "opponents": Bells(opponents(world), 1.3),
        "mates": Bells(_mates_places(world), 1.6),
        "in_the_way": Corridor(ball, goal, 1.0, widening=0.15),
        "near_me": Near(world.me.position, 0.0, 6.0),
        "steady": _steady(before),
        "forbidden": _forbidden(world),
    }


def _pass(world: World, before: Vec | None = None) -> dict[str, Term]:
    origin = world.me.position if world.me.has_ball else ball_place(world)
    forward = Vec(6.0, 0.0)
    return {
        "pass_lane": _pass_lane(world, origin),
        "pass_length": Band(origin, 2.4, 4.5, edge=2.0),
        "forward": Ramp(origin - forward, origin + forward),
        "shot": _shooting_place(world),
        "their_half": _their_half(),
        "opponents": Bells(opponents(world, 0.4), 1.4),
        "to_feet": Bells([mate.position for mate in world.mates], 1.0),
        "no_turn": Corridor(origin, world.me.pose.to_field(Vec(9.0, 0.0)), 1.0, widening=1.5),
        "steady": _steady(before),
        "forbidden": Inside(_out_of_bounds(world.field)),
    }


def _dribble(world: World, before: Vec | None = None) -> dict[str, Term]:
    here, goal = world.me.position, world.field.their_goal
    others = opponents(world, 0.3)
    return {
        "free_way": SightLine(here, others, width=0.4, margin=0.4, widening=0.1),
        "forward": Near(goal, here.distance_to(goal) - 3.0, here.distance_to(goal) + 3.0),
        "shot": _shooting_place(world),
        "opponents": Bells(others, 1.2),
        "mates": Bells([mate.position for mate in world.mates], 1.5),
        "steady": _steady(before),
        "forbidden": Inside(_out_of_bounds(world.field)[:-1]),
    }


def _defend(world: World, before: Vec | None = None) -> dict[str, Term]:
    ball, goal = ball_place(world), world.field.our_goal
    mark = world.assignment.mark if world.assignment else None
    shot = Corridor(mark or ball, goal, 0.9, widening=0.1)
    covered = [mate.position for mate in world.mates if mate.report.role != "keeper"]
    return {
        "place": Bells([mark or own_place(world)], 2.5),
        "blocks_shot": Product(shot, Near(goal, 5.5, 9.0)) if mark else shot,
        "cuts_pass": Corridor(ball, mark, 0.9) if mark else Bells([], 1.0),
        "mates": Bells(covered, 0.7),
        "steady": _steady(before),
        "forbidden": _forbidden(world),
    }


SUPPORT = MuField(
    "support",
    "Where a robot offers itself for a pass.",
    {
        "place": 0.7,
        "forward": 0.4,
        "pass_lane": 1.0,
        "pass_length": 0.5,
        "shot": 0.7,
        "their_half": 0.3,
        "opponents": -0.6,
        "mates": -0.8,
        "in_the_way": -0.5,
        "near_me": 0.3,
        "steady": 0.12,
        "forbidden": -10.0,
    },
    _support,
)
PASS = MuField(
    "pass",
    "Where a pass goes: to a team-mate's feet, or into its run.",
    {
        "pass_lane": 1.6,
        "pass_length": 0.6,
        "forward": 0.9,
        "shot": 0.8,
        "their_half": 0.5,
        "opponents": -0.6,
        "to_feet": 0.25,
        "no_turn": 0.25,
        "steady": 0.2,
        "forbidden": -10.0,
    },
    _pass,
)
DRIBBLE = MuField(
    "dribble",
    "Where the robot with the ball carries it.",
    {
        "free_way": 1.0,
        "forward": 0.8,
        "shot": 0.8,
        "opponents": -0.8,
        "mates": -0.3,
        "steady": 0.15,
        "forbidden": -10.0,
    },
    _dribble,
)
DEFEND = MuField(
    "defend",
    "Where a robot blocks the shot, or marks its opponent.",
    {
        "place": 0.6,
        "blocks_shot": 1.0,
        "cuts_pass": 0.7,
        "mates": -0.4,
        "steady": 0.05,
        "forbidden": -10.0,
    },
    _defend,
)

MU_FIELDS = {field.name: field for field in (SUPPORT, PASS, PUSH, DRIBBLE, DEFEND)}
