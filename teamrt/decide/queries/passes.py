"""Finds the best pass."""

from math import tau

from attrs import evolve, frozen

from teamrt.config.restart import Restart
from teamrt.decide.mu import PASS, points
from teamrt.decide.passes.marker import MARKS, UNDER_WAY, followed, gap_to_lane
from teamrt.decide.passes.timing import (
    feet,
    kick_speed,
    lateness,
    rolling_time,
    settling,
    time_to_get_there,
)
from teamrt.decide.skill import rising
from teamrt.geometry import Vec
from teamrt.motion.handling.access import STANDING, has_room_to_kick
from teamrt.world.entities import Mate
from teamrt.world.world import World

_LONGEST_RUN = 2.0  # m; a receiver is not in time for more
#: From a receiver's feet to the other targets tried: two rings, and a fan towards their goal.
_RUNS = (
    *(Vec.polar(0.6, tau * i / 6) for i in range(6)),
    *(Vec.polar(1.2, tau * i / 8) for i in range(8)),
    *(Vec.polar(_LONGEST_RUN, angle) for angle in (-1.2, -0.6, 0.0, 0.6, 1.2)),
)
_SHORTEST = 1.8  # m between centres, so that the ball rolls far enough for the pass to count
_LONGEST = 9.0  # m; beyond it the kicker's scatter is wider than a receiver's reach
_AIR = 0.1  # m between the ball and a team-mate that it passes
_OVERRUN = 7.0  # m that a missed pass must be able to roll on without nearing our goal
_NEAR_GOAL = 0.7  # goal widths from its middle: the posts, and some room for error
_HEAD_START = 0.4  # s that the receiver has while the passer turns
_RESTART_START = -0.1  # s; before a restart is kicked, the rules may not let it set off
_RESTART_ROOM = 0.5  # m beyond the distance that team-mates must keep, for the receiver's body
_MOST_BACKWARDS = 0.25  # sine of a kick-off's angle; beyond it the taker stands in their half
# The keeper gets a soft ball to come out for, on a fan round the way to it.
_SOFT, _KEEPER_ROOM = 0.6, 0.8  # m/s; m beyond the distance that it must keep
_FAN = tuple(0.4 * step for step in range(-4, 5))  # rad
# The shares below were tuned in matches against the sparring teams.
_MARKED, _TOO_LONG = 0.3, 0.35  # of the safety that a marked receiver and a long way cost
_SHOT, _ADVANCE, _OPENS_GOAL = 0.45, 0.45, 0.45  # of the gain, which ends at 1
_SAFE, _REFUSED = 0.57, 3.0  # the safety below which a pass loses so much of the field's value
_SAME_RECEIVER, _SAME_TARGET = 0.25, 0.6  # of that value, for the choice made before
_MARKER_TO_RECEIVER = 0.15  # s of the ball's way
_CUTS = 0.25, 0.65  # m beside the lane at which it surely has the ball, and surely has not
_NO_ADVANCE, _FULL_ADVANCE = 0.36, 0.76  # of the term `forward`: 1.7 m back, and 3.1 m ahead


@frozen
class PassOption:
    """A pass that could be played: `Intent.pass_to(option.robot, option.point)`."""

    robot: int
    point: Vec
    #: Of the kick, in m/s.
    speed: float
    #: From 0 to 1: how free the lane is.
    safety: float = 0.0
    #: From 0 to 1: how much better off the team is afterwards.
    gain: float = 0.0


def best_pass(
    world: World, before: PassOption | None = None, arrival_speed: float | None = None
) -> PassOption | None:
    """The best pass by the `pass` mu-field, to a team-mate's feet or into its run; None if none.

    Give the option chosen `before`, or the choice may flicker. The ball is to arrive at
    `arrival_speed`, by default `tactics.pass_speed`.
    """
    origin = world.me.position if world.me.has_ball else world.ball_place
    wanted = arrival_speed or world.settings.tactics.pass_speed
    options = [
        option
        for mate in _receivers(world)
        for target, arrival in _offers(world, origin, mate, before, wanted)
        if (option := _option(world, origin, mate, target, arrival))
    ]
    if not options:
        return None
    land = PASS.evaluate(world, points([each.point for each in options]), before and before.point)
    lane, marked, length = (land.layers[n] for n in ("pass_lane", "opponents", "pass_length"))
    safety = lane * (1 - _MARKED * marked) * (1 - _TOO_LONG * (1 - length))
    safety = safety * (1 - land.layers["forbidden"]) * [each.safety for each in options]
    # A pass that would be refused must not hide a humbler one.
    loyal = [_loyalty(each, before) for each in options]
    index = int((land.total + loyal - _REFUSED * (_SAFE - safety).clip(min=0)).argmax())
    at = {name: float(layer[index]) for name, layer in land.layers.items()}
    gain = _SHOT * at["shot"] + _OPENS_GOAL * at["their_half"] * (not world.game.may_score)
    gain += rising(at["forward"], zero_at=_NO_ADVANCE, full_at=_FULL_ADVANCE, weight=_ADVANCE)
    return evolve(options[index], safety=float(safety[index]), gain=min(gain, 1.0))


def _loyalty(option: PassOption, before: PassOption | None) -> float:
    """A new receiver costs a second's turning, and a target that creeps on is never reached."""
    if before is None or before.robot != option.robot:
        return 0.0
    return _SAME_RECEIVER + _SAME_TARGET * (option.point == before.point)


def _receivers(world: World) -> list[Mate]:
    able = [m for m in world.mates if not m.report.health.faults and m.robot != world.game.barred]
    outfield = [mate for mate in able if mate.is_field_player]
    if outfield or not world.game.restart:
        sound = [m for m in outfield if not m.report.health.defects]
        return sound or outfield
    return [mate for mate in able if mate.is_keeper]


def _offers(
    world: World, origin: Vec, mate: Mate, before: PassOption | None, arrival: float
) -> list[tuple[Vec, float]]:
    """Targets, each with the ball's speed there."""
    if not mate.is_keeper:
        return [(target, arrival) for target in _targets(world, mate, before)]
    reach = world.rules.restart_mate_distance + _KEEPER_ROOM
    towards = origin.angle_to(mate.position)
    return [(origin + Vec.polar(reach, towards + turn), _SOFT) for turn in _FAN]


def _targets(world: World, mate: Mate, before: PassOption | None) -> list[Vec]:
    """Its feet, and the runs that it would win."""
    start = feet(mate)
    runs = [start + run for run in _RUNS]
    rivals = world.opponents_in(_HEAD_START)
    near = [at for at in rivals if at.distance_to(start) < 2 * _LONGEST_RUN]
    won = (run for run in runs if all(run.distance_to(at) > run.distance_to(start) for at in near))
    return [start, *won, *([before.point] if before and before.robot == mate.robot else [])]


def _option(
    world: World, origin: Vec, mate: Mate, target: Vec, arrival: float
) -> PassOption | None:
    distance, game = origin.distance_to(target), world.game
    shortest = world.rules.restart_mate_distance + _RESTART_ROOM if game.restart else _SHORTEST
    if not shortest <= distance <= _LONGEST:
        return None
    if game.restart is Restart.KICKOFF and target.x < -_MOST_BACKWARDS * distance:
        return None
    if game.restart and not has_room_to_kick(world, target):
        return None
    if _is_shut_by_a_mate(world, mate, target):
        return None
    goal = world.field.our_goal
    overrun = min(_OVERRUN, arrival**2 / max(world.settings.ball.deceleration, 0.01))
    missed_by = goal.distance_to_segment(target, origin.towards(target, distance + overrun))
    if missed_by < world.field.goal_width * _NEAR_GOAL:
        return None
    speed = kick_speed(world, distance, arrival)
    head_start = _RESTART_START if game.restart else _HEAD_START
    in_time = lateness(world, origin, mate, target, speed) < head_start
    if not in_time:
        return None
    return PassOption(mate.robot, target, speed, _shaken_off(world, origin, mate, target, speed))


def _is_shut_by_a_mate(world: World, receiver: Mate, target: Vec) -> bool:
    """One that stands may be broken, and is not waited for."""
    start, touching = world.ball_place, world.platform.radius + world.settings.ball.radius
    return any(
        mate is not receiver
        and mate.linear_velocity.length < STANDING
        and mate.position.distance_to_segment(start, target) < touching + _AIR
        for mate in world.mates
    )


def _shaken_off(world: World, origin: Vec, mate: Mate, target: Vec, speed: float) -> float:
    """From 0 to 1: that the receiver's marker, which follows its run, is too late in the lane."""
    time = time_to_get_there(world, mate, target) + settling(world)
    if mate.velocity.speed > UNDER_WAY:
        time = max(time, rolling_time(world, origin, target, speed))
    shift, free = followed(world, mate, target, time - _MARKER_TO_RECEIVER), 1.0
    for at in world.opponents_in(0.0):
        if at.distance_to(mate.position) < MARKS and (at + shift - target).dot(origin - target) > 0:
            free *= rising(
                gap_to_lane(origin, target, at, at + shift),
                zero_at=_CUTS[0],
                full_at=_CUTS[1],
                weight=1.0,
            )
    return free
