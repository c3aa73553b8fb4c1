"""Where a robot may be right now, and what it may do there."""

from enum import Enum, auto

from attrs import frozen

from teamrt.config.field import Field
from teamrt.game.state import Restart
from teamrt.geometry import Vec
from teamrt.motion.zones import Box, Disc, Zone
from teamrt.world.world import World

_MARGIN = 0.15
_FAR = 1000.0


class Duty(Enum):
    """What the rules take a robot for."""

    KEEPER = auto()
    BALL_PLAYER = auto()
    FIELD_PLAYER = auto()


@frozen
class Restrictions:
    halted: bool = False
    zones: tuple[Zone, ...] = ()
    may_play_ball: bool = True


def restrictions(world: World, duty: Duty) -> Restrictions:
    game = world.game
    if game.halt:
        return Restrictions(halted=True, may_play_ball=False)
    zones: list[Zone] = []
    if game.restart and duty is not Duty.KEEPER:
        zones += _restart_zones(world, duty)
    zones.append(_goal_area(world.field, side=1.0))
    if duty is not Duty.KEEPER:
        zones.append(_goal_area(world.field, side=-1.0))
    taking = game.ours and game.started and duty is Duty.BALL_PLAYER
    return Restrictions(zones=tuple(zones), may_play_ball=game.open_play or taking)


def _goal_area(field: Field, side: float) -> Box:
    front = side * (field.length / 2 - field.goal_area_depth - _MARGIN)
    half_width = field.goal_area_width / 2 + _MARGIN
    low, high = sorted((front, side * _FAR))
    return Box("goal area", Vec(low, -half_width), Vec(high, half_width))


def _restart_zones(world: World, duty: Duty) -> list[Zone]:
    game, rules = world.game, world.rules
    body = world.platform.radius + _MARGIN
    if game.ours and duty is Duty.BALL_PLAYER:
        return []
    zones: list[Zone] = []
    if game.spot:
        if game.restart is Restart.DROP_BALL:
            distance = rules.drop_ball_distance
        elif game.ours and game.restart is not Restart.PENALTY:
            distance = rules.restart_mate_distance
        else:
            distance = rules.restart_distance
        zones.append(Disc("restart distance", game.spot, distance + body))
    if game.restart is Restart.KICKOFF:
        zones.append(Box("their half", Vec(-body, -_FAR), Vec(_FAR, _FAR)))
    return zones
