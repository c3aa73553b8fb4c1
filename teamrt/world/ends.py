"""From the venue's fixed frame to ours, in which +x points at the opponents' goal all match."""

from math import pi

from attrs import evolve

from teamrt.config.tables.ends import EndSettings
from teamrt.game.state import Period
from teamrt.geometry import wrap
from teamrt.world.percepts import VisionFrame


def attacks_minus_x(ends: EndSettings, period: Period) -> bool:
    """A break counts with the half that follows it, since the robots line up for that."""
    match period:
        case Period.PRE_GAME | Period.FIRST_HALF:
            return ends.first_half == "-x"
        case Period.HALF_TIME | Period.SECOND_HALF | Period.OVER:
            return ends.first_half == "+x"
        case Period.FULL_TIME | Period.FIRST_OVERTIME:
            return ends.overtime == "-x"
        case Period.OVERTIME_BREAK | Period.SECOND_OVERTIME:
            return ends.overtime == "+x"
        case Period.SHOOTOUT:
            return ends.shootout == "-x"


class Ends:
    """Puts each frame in the team's frame."""

    def __init__(self, ends: EndSettings) -> None:
        self._ends = ends
        self._turned = attacks_minus_x(ends, Period.PRE_GAME)
        self._in_venue = False

    def change(self, period: Period) -> bool:
        """Follows the game. True when all that was seen so far is now the wrong way round."""
        before, self._turned = self._turned, attacks_minus_x(self._ends, period)
        return self._in_venue and before != self._turned

    def orient(self, frame: VisionFrame) -> VisionFrame:
        self._in_venue = frame.in_venue
        if not (frame.in_venue and self._turned):
            return frame
        return evolve(
            frame,
            pose=None if frame.pose is None else frame.pose.mirrored(),
            compass=None if frame.compass is None else wrap(frame.compass + pi),
        )
