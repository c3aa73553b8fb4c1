"""The team's mu-fields. Each can be drawn for the whole field from the world alone."""

from roles.push.field import PUSH
from roles.queries import own_place
from teamrt.api import Duty, Vec, World, mu
from teamrt.rules.restrictions import out_of_bounds, restart_zones

_SHARP = 0.05  # m over which a forbidden zone fades: it is a rule, not a preference
_BEHIND = 2.0  # m behind the ball from which an offer gains nothing
_AHEAD = 3.5  # m ahead of it at which it gains most: one short pass
_TIGHT_PLACE = 1.2  # m round a set play's place, which was chosen with care
_LOOSE_PLACE = 3.0  # m round a formation's place, which is only a hint
_SHORTEST_PASS = 2.8  # m; nearer, one opponent covers both robots
_LONGEST_AT_RESTART = 4.0  # m; the taker is slow to kick, so markers have more time
_MARKERS_ROOM = 0.9  # m beyond the distance that opponents keep at our restart, where one fits in
_LONGEST_PASS = 4.5  # m; a longer pass gives a marker time to step in
_PASS_FADES = 2.5  # m over which other lengths lose their worth
_MARKED = 1.3  # m that an opponent covers while a pass rolls
_CROWDED = 1.6  # m; team-mates any closer offer the same pass
_SHOT_WIDTH = 1.0  # m kept clear beside our own shot
_SHOT_WIDENING = 0.15  # m more for each metre, as the goal's mouth opens
_TOO_FAR = 6.0  # m; a place further off is out of date on arrival
_FORESIGHT = 0.3  # s that a dribbler needs to change its course
_DRIBBLE_WIDTH = 0.4  # m: robot and ball; and as much again to spare
_DRIBBLE_WIDENING = 0.1  # m more for each metre, for an opponent that steps in
_ONE_DRIBBLE = 3.0  # m: the most that one dribble can gain or lose
_TACKLED = 1.2  # m from which an opponent can get at a dribbled ball
_MATES_ROOM = 1.5  # m that a team-mate needs to stay a separate offer
_BLOCKS = 0.9  # m off a ball's way from which a robot still gets to it
_BLOCK_WIDENING = 0.1  # m more for each metre, since it then has more time
_DEFENDERS_PLACE = 2.5  # m round its place or its opponent that a defender may roam
_SHOOTS_FROM = 5.5  # m from our goal within which a marked opponent would shoot
_PASSES_FROM = 9.0  # m from which it would pass, so that the lane matters more
_COVERED = 0.7  # m round a team-mate that it blocks by itself


def _forbidden(world: World) -> mu.Term:
    return mu.Inside(
        (*out_of_bounds(world.field), *restart_zones(world, Duty.FIELD_PLAYER)), _SHARP
    )


def _mates_places(world: World) -> list[Vec]:
    """Where team-mates are heading. Of two that want one place, the lower number keeps it."""
    return [
        mate.report.target.position
        for mate in world.mates
        if mate.report.target and (mate.robot < world.me.robot or mate.report.role == "attacker")
    ]


def _unmarkable(world: World, ball: Vec) -> mu.Term:
    """At our restart, where the rules keep every opponent out of the passing lane."""
    if not (world.game.restart and world.game.ours):
        return mu.Bells([], 1.0)
    kept = world.rules.restart_distance
    return mu.Near(ball, kept, kept + _MARKERS_ROOM)


def _support(world: World, before: Vec | None = None) -> dict[str, mu.Term]:
    coming, goal = world.game.pass_under_way, world.field.their_goal
    ball = coming.target if coming else world.ball_place
    return {
        "forward": mu.Ramp(ball - Vec(_BEHIND, 0.0), ball + Vec(_AHEAD, 0.0)),
        "place": mu.Bells([own_place(world)], _TIGHT_PLACE if world.game.restart else _LOOSE_PLACE),
        "pass_lane": mu.pass_lane(world, ball),
        "pass_length": mu.Band(
            ball,
            _SHORTEST_PASS,
            _LONGEST_AT_RESTART if world.game.restart else _LONGEST_PASS,
            edge=_PASS_FADES,
        ),
        "unmarkable": _unmarkable(world, ball),
        "shot": mu.shooting_place(world),
        "their_half": mu.their_half(),
        "opponents": mu.Bells(world.opponents_in(0.0), _MARKED),
        "mates": mu.Bells(_mates_places(world), _CROWDED),
        "in_the_way": mu.Corridor(ball, goal, _SHOT_WIDTH, widening=_SHOT_WIDENING),
        "near_me": mu.Near(world.me.position, 0.0, _TOO_FAR),
        "steady": mu.steady(before),
        "forbidden": _forbidden(world),
    }


def _dribble(world: World, before: Vec | None = None) -> dict[str, mu.Term]:
    here, goal = world.me.position, world.field.their_goal
    others = world.opponents_in(_FORESIGHT)
    return {
        "free_way": mu.SightLine(
            here, others, width=_DRIBBLE_WIDTH, margin=_DRIBBLE_WIDTH, widening=_DRIBBLE_WIDENING
        ),
        "forward": mu.Near(
            goal, here.distance_to(goal) - _ONE_DRIBBLE, here.distance_to(goal) + _ONE_DRIBBLE
        ),
        "shot": mu.shooting_place(world),
        "opponents": mu.Bells(others, _TACKLED),
        "mates": mu.Bells([mate.position for mate in world.mates], _MATES_ROOM),
        "steady": mu.steady(before),
        "forbidden": mu.Inside(out_of_bounds(world.field)[:-1]),
    }


def _defend(world: World, before: Vec | None = None) -> dict[str, mu.Term]:
    ball, goal = world.ball_place, world.field.our_goal
    mark = world.assignment.mark if world.assignment else None
    shot = mu.Corridor(mark or ball, goal, _BLOCKS, widening=_BLOCK_WIDENING)
    covered = [mate.position for mate in world.mates if not mate.is_keeper]
    return {
        "place": mu.Bells([mark or own_place(world)], _DEFENDERS_PLACE),
        "blocks_shot": mu.Product(shot, mu.Near(goal, _SHOOTS_FROM, _PASSES_FROM))
        if mark
        else shot,
        "cuts_pass": mu.Corridor(ball, mark, _BLOCKS) if mark else mu.Bells([], 1.0),
        "mates": mu.Bells(covered, _COVERED),
        "steady": mu.steady(before),
        "forbidden": _forbidden(world),
    }


# The weights were tuned in matches, and `[mu.NAME]` overrides them. -10 outweighs all others.
SUPPORT = mu.MuField(
    "support",
    "Where a robot offers itself for a pass.",
    {
        "place": 0.7,
        "forward": 0.4,
        "pass_lane": 1.0,
        "pass_length": 0.5,
        "unmarkable": 1.2,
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
        "cuts_pass": 1.6,
        "mates": -0.4,
        "steady": 0.05,
        "forbidden": -10.0,
    },
    _defend,
)

MU_FIELDS = {field.name: field for field in (SUPPORT, mu.PASS, PUSH, DRIBBLE, DEFEND)}
