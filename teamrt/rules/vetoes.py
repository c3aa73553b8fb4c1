"""Says in words what the guard has cut or dropped. Worked out only for somebody who looks."""

from collections.abc import Iterator

from attrs import evolve

from teamrt.link.messages import PassPlan
from teamrt.motion.moves import Dribble, GoTo, Move
from teamrt.motion.steering import Steering
from teamrt.rules.guard import guard, legal_move
from teamrt.rules.kicks import legal_kick
from teamrt.rules.restrictions import MARGIN, Restrictions
from teamrt.world.world import World

_NOTICEABLE = 0.2  # m/s; the guard trims less than this all the time
_AT_THE_MOUTH = 0.7  # m from the ball; further off, nobody misses the handler


def vetoes(
    world: World,
    allowed: Restrictions,
    move: Move,
    announced: PassPlan | None,
    asked: Steering,
    given: Steering,
) -> Iterator[str]:
    """`move` is the skill's, `asked` what went into the guard and `given` what came out."""
    if allowed.halted:
        return
    if asked.kick and asked.kick != given.kick:
        what = "lob played flat" if given.kick else "kick dropped"
        yield f"{what}: {legal_kick(world, asked.kick, allowed, announced)[1] or 'not allowed now'}"
    ball, here = world.ball, world.me.position
    if asked.grip and not given.grip and ball and ball.position.distance_to(here) < _AT_THE_MOUTH:
        barred = not allowed.may_play_ball
        yield "grip dropped: " + (
            "may not play the ball now" if barred else "the dribble is used up"
        )
    if isinstance(move, GoTo | Dribble):
        for zone in allowed.zones:
            if zone.clearance(move.target)[0] < -MARGIN:
                yield f'target out of reach: it lies in the zone "{zone.name}"'
    if legal_move(world, move, allowed) != move:
        names = (zone.name for zone in allowed.zones if zone.clearance(here)[0] < 0)
        yield f'move replaced: must leave the zone "{next(names, "")}"'
    wanted = asked.field_velocity.linear.limited(world.platform.max_speed)
    if wanted.distance_to(given.field_velocity.linear) > _NOTICEABLE:
        yield f"speed cut: {_what_slowed(world, allowed, asked)}"


def _what_slowed(world: World, allowed: Restrictions, asked: Steering) -> str:
    """The limit that cuts most by itself, found by asking the guard about each alone."""
    if allowed.on_the_spot:
        return "must stay on the spot"
    bare = evolve(world, mates=(), opponents=(), game=evolve(world.game, caught_at=None))
    free, motion = evolve(allowed, zones=()), Steering(asked.field_velocity)
    suspects = {
        "the barrier or a goal is near": (bare, free),
        "an opponent is in the way": (evolve(bare, opponents=world.opponents), free),
        "a team-mate is in the way": (evolve(bare, mates=world.mates), free),
        "the dribble is nearly used up": (evolve(bare, game=world.game), free),
    }
    for name in dict.fromkeys(zone.name for zone in allowed.zones):
        zones = tuple(zone for zone in allowed.zones if zone.name == name)
        suspects[f'the zone "{name}" is near'] = bare, evolve(free, zones=zones)

    def cut(reason: str) -> float:
        there, rules = suspects[reason]
        left = guard(there, motion, rules).field_velocity.linear
        return left.distance_to(asked.field_velocity.linear)

    return max(suspects, key=cut)
