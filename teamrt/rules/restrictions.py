"""Where a robot may be right now, and what it may do there."""

from enum import Enum, auto
from functools import cache

from attrs import frozen

from teamrt.config.restart import Restart
from teamrt.config.tables.field import Field
from teamrt.geometry import Vec
from teamrt.motion.zones import Box, Disc, Zone
from teamrt.value import quick
from teamrt.world.world import World

__all__ = ["MARGIN", "goal_area", "out_of_bounds", "penalty_area", "restart_zones"]

MARGIN = 0.15
"""Metres kept beyond what the rules ask, for the error of our own measurement."""

_FAR = 1000.0
_ON_A_MARK = (Restart.KICKOFF, Restart.PENALTY)
_TIME_TO_LEAVE = 3.0  # s before its time in a penalty area is up at which a robot sets off
_INSIDE_THE_LINES = 0.5  # m; nearer to a line, a ball that is fumbled goes out
_OFF_THE_BALL = 0.35  # m between the ball and a robot that may not touch it


class Duty(Enum):
    """What the rules take a robot for."""

    KEEPER = auto()
    BALL_PLAYER = auto()
    FIELD_PLAYER = auto()


@quick
@frozen
class Restrictions:
    halted: bool = False
    zones: tuple[Zone, ...] = ()
    may_play_ball: bool = True
    #: The robot may turn, but not drive.
    on_the_spot: bool = False
    #: Whether the limits on dribbling and shooting hold; a drill's tasks are free of them.
    match_rules: bool = True


def restrictions(world: World, duty: Duty, *, practice: bool = False) -> Restrictions:
    game = world.game
    if game.halt:
        return Restrictions(halted=True, may_play_ball=False)
    if game.alive_check:
        return Restrictions(may_play_ball=False, on_the_spot=True)
    if duty is Duty.KEEPER and (given := world.assignment) and given.stand_in:
        duty = Duty.FIELD_PLAYER
    barred = game.barred == world.me.robot
    zones = _keeper_zones(world) if duty is Duty.KEEPER else restart_zones(world, duty)
    if barred and world.ball:
        reach = world.platform.radius + world.settings.ball.radius + _OFF_THE_BALL
        zones.append(Disc("double touch", world.ball.position, reach))
    zones += _area_zones(world, duty, practice)
    taking = game.ours and duty is Duty.BALL_PLAYER
    in_play = game.open_play or (game.started and (taking or duty is Duty.KEEPER))
    return Restrictions(False, tuple(zones), in_play and not barred, match_rules=not practice)


@cache
def goal_area(field: Field, *, ours: bool) -> Box:
    """A goal area as a zone, grown by `MARGIN`."""
    return _end_box("goal area", field, ours, field.goal_area_depth, field.goal_area_width)


@cache
def penalty_area(field: Field, *, ours: bool) -> Box:
    """A penalty area as a zone, grown by `MARGIN`."""
    return _end_box("penalty area", field, ours, field.penalty_area_depth, field.penalty_area_width)


@cache
def out_of_bounds(field: Field) -> tuple[Zone, ...]:
    """No place to take the ball: near the lines, in our penalty area and, last, in theirs."""
    x, y = field.length / 2 - _INSIDE_THE_LINES, field.width / 2 - _INSIDE_THE_LINES
    return (
        _beyond("out", x, ahead=True),
        _beyond("out", -x, ahead=False),
        Box("out", Vec(-_FAR, y), Vec(_FAR, _FAR)),
        Box("out", Vec(-_FAR, -_FAR), Vec(_FAR, -y)),
        penalty_area(field, ours=True),
        penalty_area(field, ours=False),
    )


def _end_box(name: str, field: Field, ours: bool, depth: float, width: float) -> Box:
    """Open behind the goal line, so that the way out never leads through the goal."""
    front, side = field.length / 2 - depth - MARGIN, width / 2 + MARGIN
    low, high = (-_FAR, -front) if ours else (front, _FAR)
    return Box(name, Vec(low, -side), Vec(high, side))


def _beyond(name: str, x: float, *, ahead: bool) -> Box:
    low, high = (x, _FAR) if ahead else (-_FAR, x)
    return Box(name, Vec(low, -_FAR), Vec(high, _FAR))


def _area_zones(world: World, duty: Duty, practice: bool) -> list[Zone]:
    zones: list[Zone] = []
    for ours in (False,) if duty is Duty.KEEPER else (False, True):
        admitted = practice or _admitted(world, duty, ours)
        zones.append((goal_area if admitted else penalty_area)(world.field, ours=ours))
        if not admitted and zones[-1].clearance(world.me.position)[0] < 0:
            zones.append(goal_area(world.field, ours=ours))  # the way out must not lead through it
        if admitted and not (ours or practice):
            zones += _round_their_keeper(world)
    return zones


def _round_their_keeper(world: World) -> list[Zone]:
    """In its goal area it may not be touched at any speed, not even through the ball."""
    area = goal_area(world.field, ours=False)
    reach = 2 * (world.platform.radius + world.settings.ball.radius) + MARGIN / 2
    reach += world.settings.world.obstacle_offset
    places = (opponent.position for opponent in world.opponents)
    return [Disc("their keeper", at, reach) for at in places if area.clearance(at)[0] < 0]


def _admitted(world: World, duty: Duty, ours: bool) -> bool:
    """Only the robot at the ball enters a penalty area, so that two never do at once."""
    game, rules, field = world.game, world.rules, world.field
    if duty is not Duty.BALL_PLAYER or (game.restart and not game.ours):
        return False
    if game.area_time > rules.penalty_area_time - _TIME_TO_LEAVE:
        return False
    others = sum(
        field.in_penalty_area(mate.position, ours=ours, margin=MARGIN / 3)
        for mate in world.mates
        if not (ours and mate.is_keeper)
    )
    return others < rules.penalty_area_robots


def _keeper_zones(world: World) -> list[Zone]:
    game, field = world.game, world.field
    # A shoot-out's penalty stays in hand after the kick, so there START frees the keeper.
    if game.restart is Restart.PENALTY and not game.ours and not (game.started and game.shootout):
        edge = field.our_goal.x + field.goal_area_depth - MARGIN
        return [_beyond("keeper stays in the goal area", edge, ahead=True)]
    if game.restart and game.spot and not field.in_penalty_area(world.me.position, ours=True):
        return restart_zones(world, Duty.FIELD_PLAYER)
    return []


def restart_zones(world: World, duty: Duty) -> list[Zone]:
    """What the restart in hand forbids a robot other than the keeper."""
    game, rules = world.game, world.rules
    if game.restart is None:
        return []
    if game.ours and duty is Duty.BALL_PLAYER:
        lining_up = game.restart is Restart.KICKOFF and not game.started
        return [_beyond("their half", MARGIN, ahead=True)] if lining_up else []
    body = world.platform.radius + MARGIN
    if game.shootout:
        circle = Disc("centre circle", Vec(0.0, 0.0), world.field.centre_circle_radius + body)
        return [circle, _beyond("shoot-out", -body if game.ours else body, ahead=game.ours)]
    zones: list[Zone] = []
    if game.spot:
        if game.restart is Restart.DROP_BALL:
            distance = rules.drop_ball_distance
        elif game.ours and game.restart is not Restart.PENALTY:
            distance = rules.restart_mate_distance
        else:
            distance = rules.restart_distance
        # A camera that misplaces robots for a while misplaces the ball too.
        doubt = world.settings.world.obstacle_offset * (game.restart not in _ON_A_MARK)
        zones.append(Disc("restart distance", game.spot, distance + body + doubt))
    if game.restart is Restart.KICKOFF:
        zones.append(_beyond("their half", -body, ahead=True))
    return zones
