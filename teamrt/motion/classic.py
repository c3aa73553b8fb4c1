"""The papers' laws, each made to answer a `GoTo`, and the choice among all laws."""

from collections.abc import Callable

from teamrt.config.motion import LawName
from teamrt.config.settings import Settings
from teamrt.motion.cubic import Cubic, limit_velocity
from teamrt.motion.fastest import Fastest
from teamrt.motion.laws import orient, orient_with_lead, stabilise, track, track_discretely
from teamrt.motion.leg import Law, Leg, Wish
from teamrt.motion.plane import as_complex, as_vec
from teamrt.motion.trajectory import LAST_MOMENT, plan

_FACING = 0.05  # rad
_LEAD_PERIOD = 0.1  # s; tuned for a shorter one, lead compensation saturates the wheels and hunts


class _Classic:
    may_curve = False

    def __init__(self, settings: Settings) -> None:
        self._motion = settings.motion
        self._period = 1 / settings.platform.camera_rate
        self._fastest = Fastest(settings)


class _Stabilise(_Classic):
    def wish(self, leg: Leg) -> Wish:
        velocity = as_complex(
            stabilise(as_vec(leg.offset), self._motion.stabilise_pole, self._period)
        )
        omega = orient(leg.turn, self._motion.heading_pole, self._period)
        return Wish(velocity + (leg.arrival if leg.moving else 0), omega, as_given=True)


class _Track(_Classic):
    def wish(self, leg: Leg) -> Wish:
        error, period = as_vec(leg.offset), self._period
        rate = as_vec((leg.arrival if leg.moving else 0) - leg.velocity)
        poles = (self._motion.track_pole, self._motion.track_pole)
        if self._motion.law == "track":
            acceleration = track(error, rate, poles)
        else:
            acceleration = track_discretely(error, rate, poles, period)
        spin = orient_with_lead(leg.turn, -leg.omega, max(period, _LEAD_PERIOD))
        velocity = leg.velocity + as_complex(acceleration) * period
        return Wish(velocity, leg.omega + spin * period, as_given=True)


class _Cubic(_Classic):
    def wish(self, leg: Leg) -> Wish:
        """Without a time, or with one that cannot be kept, the shortest feasible cubic."""
        ends = as_vec(leg.offset), as_vec(leg.velocity), as_vec(leg.arrival)
        soonest = plan(*ends, leg.limits).duration
        if leg.moving or min(soonest, leg.arrive_in or soonest) < LAST_MOMENT:
            return self._fastest.wish(leg)
        times = [soonest * (1 + 0.05 * step) for step in range(30)]
        for time in [leg.arrive_in, *times] if leg.arrive_in else times:
            cubic = Cubic.joining(*ends, time)
            if cubic.is_feasible(leg.limits):
                on_time = leg.arrive_in in (None, time)
                return Wish(as_complex(cubic.velocity(self._period)), None, time, on_time)
        return self._fastest.wish(leg)


class _VelocityLimit(_Classic):
    def wish(self, leg: Leg) -> Wish:
        if leg.arrive_in is None or leg.arrive_in <= 0:
            return self._fastest.wish(leg)
        velocity = limit_velocity(as_vec(leg.offset), leg.arrive_in, leg.limits.speed)
        arrival = max(leg.arrive_in, abs(leg.offset) / leg.limits.speed)
        return Wish(as_complex(velocity), None, arrival, arrival == leg.arrive_in)


class _TurnThenDrive(_Classic):
    def wish(self, leg: Leg) -> Wish:
        return self._fastest.wish(leg) if abs(leg.turn) < _FACING else Wish(0j)


_LAWS: dict[LawName, Callable[[Settings], Law]] = {
    "fastest": Fastest,
    "stabilise": _Stabilise,
    "track": _Track,
    "track-discrete": _Track,
    "cubic": _Cubic,
    "velocity-limit": _VelocityLimit,
    "turn-then-drive": _TurnThenDrive,
}


def make_law(settings: Settings) -> Law:
    return _LAWS[settings.motion.law](settings)
