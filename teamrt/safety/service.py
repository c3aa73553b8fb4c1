"""When a robot leaves service, and when it may come back."""

from collections.abc import Iterator
from math import inf

from teamrt.config.settings import Settings
from teamrt.game.state import GameState, Phase
from teamrt.geometry import STILL, Pose, wrap
from teamrt.link.messages import BENCH, CoachOrders
from teamrt.link.safety import SafetyState
from teamrt.safety.reasons import Cause, Reason
from teamrt.world.entities import Me
from teamrt.world.percepts import DriveReport

_OFF = 0.3  # m beyond the lines: the whole robot is outside
_PARKING_ROOM = 0.2  # m that a robot which parks itself stays short of the barrier
_BACK_ON = 0.2  # m further in than where it counts as off
_CARRIED = 0.5  # m from where it last drove; a nudge or a wandering pose is less
_SURELY = 1.2  # s; a wrong pose passes sooner
_UNDER_WAY = 5.0  # s on the match clock; who starts later has been away
_STANDS, _STANDS_TURN = 0.15, 0.15  # m and rad


class ServiceWatch:
    """A robot is withdrawn when it is benched and outside, carried off, or started out there."""

    def __init__(self, settings: Settings) -> None:
        self._field, self._safety = settings.field, settings.safety
        room = settings.field.border - settings.platform.radius - _PARKING_ROOM
        self._parked = min(_OFF, room)
        #: Where it last was by its own doing; None until it has a pose and orders.
        self._own_place: Pose | None = None
        self._carried_since = inf
        self._stand: tuple[Pose, float] | None = None
        self._benched = False
        self._slow_for = 0.0
        self._time = -inf

    def causes(
        self, now: float, me: Me, drive: DriveReport, orders: CoachOrders | None, state: SafetyState
    ) -> Iterator[Cause]:
        """`orders` are None while no coach is heard."""
        elapsed, self._time = now - self._time, now
        was_benched = self._benched
        if orders:
            self._benched = any(a.robot == me.robot and a.role == BENCH for a in orders.assignments)
        if state is SafetyState.OUT_OF_SERVICE:
            self._own_place, self._slow_for = me.pose, self._safety.return_time
            if self._benched or was_benched:
                yield Cause(Reason.OFF_FIELD if self._benched else Reason.SET_ASIDE)
        elif me.localised and orders:
            if self._benched and not self._field.contains(me.position, self._parked):
                yield Cause(Reason.OFF_FIELD)
            else:
                yield from self._taken_off(now, me, drive, orders.game, state)
        if self._slow_for > 0:
            self._slow_for -= min(elapsed, 0.1) * (drive.commanded != STILL)
            yield Cause(
                Reason.RETURNING, "", self._safety.proving_speed, self._safety.proving_turn_rate
            )

    def is_put_down(self, now: float, me: Me, *, sure: bool) -> bool:
        """Whether it has stood on the field for long enough. `sure`: vision confirms the pose."""
        if not (sure and self._field.contains(me.position, self._parked - _BACK_ON)):
            self._stand = None
            return False
        if self._stand is None or not _same_place(self._stand[0], me.pose):
            self._stand = me.pose, now
        return now - self._stand[1] >= self._safety.put_down_time

    def _taken_off(
        self, now: float, me: Me, drive: DriveReport, game: GameState, state: SafetyState
    ) -> Iterator[Cause]:
        self._stand = None
        outside, own = not self._field.contains(me.position, _OFF), self._own_place
        if own is None:
            self._own_place = me.pose
            if outside and (game.clock > _UNDER_WAY or game.our_robots_off):
                yield Cause(Reason.SET_ASIDE)
        elif drive.commanded != STILL or state in (SafetyState.FREE, SafetyState.LIMITED):
            self._own_place, self._carried_since = me.pose, inf
        elif outside and _people_about(game) and _is_elsewhere(own, me.pose):
            self._carried_since = min(self._carried_since, now)
            surely = now - self._carried_since > _SURELY
            yield Cause(Reason.SET_ASIDE if surely else Reason.PUSHED)
        else:
            self._carried_since = inf


def _people_about(game: GameState) -> bool:
    """In running play it is an opponent that moves a robot."""
    return game.phase is not Phase.STARTED or game.our_robots_off > 0


def _is_elsewhere(before: Pose, now: Pose) -> bool:
    """A change of ends mirrors the pose, and moves nothing."""
    places = (before.position, -before.position)
    return min(map(now.position.distance_to, places)) > _CARRIED


def _same_place(one: Pose, other: Pose) -> bool:
    near = one.position.distance_to(other.position) < _STANDS
    return near and abs(wrap(one.heading - other.heading)) < _STANDS_TURN
