"""The team's mu-fields. Each can be drawn for the whole field from the world alone."""

from roles.push.field import PUSH
from roles.queries import own_place
from teamrt.api import Duty, Vec, World, mu
from teamrt.rules.restrictions import out_of_bounds, restart_zones


def _forbidden(world: World) -> mu.Term:
    return mu.Inside((*out_of_bounds(world.field), *restart_zones(world, Duty.FIELD_PLAYER)), 0.05)


def _mates_places(world: World) -> list[Vec]:
    """Where team-mates are heading. Of two that want one place, the lower number keeps it."""
    return [
        mate.report.target.position
        for mate in world.mates
        if mate.report.target and (mate.robot < world.me.robot or mate.report.role == "attacker")
    ]


def _support(world: World, before: Vec | None = None) -> dict[str, mu.Term]:
    coming, goal = world.game.pass_under_way, world.field.their_goal
    ball = coming.target if coming else world.ball_place
    return {
        "forward": mu.Ramp(ball - Vec(2.0, 0.0), ball + Vec(3.5, 0.0)),
        "place": mu.Bells([own_place(world)], 1.2 if world.game.restart else 3.0),
        "pass_lane": mu.pass_lane(world, ball),
        "pass_length": mu.Band(ball, 2.8, 4.0 if world.game.restart else 4.5, edge=2.5),
        "shot": mu.shooting_place(world),
        "their_half": mu.their_half(),
        "opponents": mu.Bells(world.opponents_in(0.0), 1.3),
        "mates": mu.Bells(_mates_places(world), 1.6),
        "in_the_way": mu.Corridor(ball, goal, 1.0, widening=0.15),
        "near_me": mu.Near(world.me.position, 0.0, 6.0),
        "steady": mu.steady(before),
        "forbidden": _forbidden(world),
    }


def _dribble(world: World, before: Vec | None = None) -> dict[str, mu.Term]:
    here, goal = world.me.position, world.field.their_goal
    others = world.opponents_in(0.3)
    return {
        "free_way": mu.SightLine(here, others, width=0.4, margin=0.4, widening=0.1),
        "forward": mu.Near(goal, here.distance_to(goal) - 3.0, here.distance_to(goal) + 3.0),
        "shot": mu.shooting_place(world),
        "opponents": mu.Bells(others, 1.2),
        "mates": mu.Bells([mate.position for mate in world.mates], 1.5),
        "steady": mu.steady(before),
        "forbidden": mu.Inside(out_of_bounds(world.field)[:-1]),
    }


def _defend(world: World, before: Vec | None = None) -> dict[str, mu.Term]:
    ball, goal = world.ball_place, world.field.our_goal
    mark = world.assignment.mark if world.assignment else None
    shot = mu.Corridor(mark or ball, goal, 0.9, widening=0.1)
    covered = [mate.position for mate in world.mates if not mate.is_keeper]
    return {
        "place": mu.Bells([mark or own_place(world)], 2.5),
        "blocks_shot": mu.Product(shot, mu.Near(goal, 5.5, 9.0)) if mark else shot,
        "cuts_pass": mu.Corridor(ball, mark, 0.9) if mark else mu.Bells([], 1.0),
        "mates": mu.Bells(covered, 0.7),
        "steady": mu.steady(before),
        "forbidden": _forbidden(world),
    }


SUPPORT = mu.MuField(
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
DRIBBLE = mu.MuField(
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
DEFEND = mu.MuField(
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

MU_FIELDS = {field.name: field for field in (SUPPORT, mu.PASS, PUSH, DRIBBLE, DEFEND)}
