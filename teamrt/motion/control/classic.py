"""The papers' laws, each made to answer a `GoTo`, and the choice among all laws."""

from collections.abc import Callable

from teamrt.config.settings import Settings
from teamrt.config.tables.motion import LawName
from teamrt.motion.control.cubic import Cubic, limit_velocity
from teamrt.motion.control.fastest import Fastest
from teamrt.motion.control.feedback import (
    orient,
    orient_with_lead,
    stabilise,
    track,
    track_discretely,
)
from teamrt.motion.control.law import ControlLaw, ControlOutput, Reference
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
    def control(self, reference: Reference) -> ControlOutput:
        velocity = as_complex(
            stabilise(as_vec(reference.offset), self._motion.stabilise_pole, self._period)
        )
        omega = orient(reference.turn, self._motion.heading_pole, self._period)
        return ControlOutput(
            velocity + (reference.arrival if reference.moving else 0), omega, as_given=True
        )


class _Track(_Classic):
    def control(self, reference: Reference) -> ControlOutput:
        error, period = as_vec(reference.offset), self._period
        rate = as_vec((reference.arrival if reference.moving else 0) - reference.velocity)
        poles = (self._motion.track_pole, self._motion.track_pole)
        if self._motion.law == "track":
            acceleration = track(error, rate, poles)
        else:
            acceleration = track_discretely(error, rate, poles, period)
        spin = orient_with_lead(reference.turn, -reference.omega, max(period, _LEAD_PERIOD))
        velocity = reference.velocity + as_complex(acceleration) * period
        return ControlOutput(velocity, reference.omega + spin * period, as_given=True)


class _Cubic(_Classic):
    def control(self, reference: Reference) -> ControlOutput:
        """Without a time, or with one that cannot be kept, the shortest feasible cubic."""
        ends = as_vec(reference.offset), as_vec(reference.velocity), as_vec(reference.arrival)
        soonest = plan(*ends, reference.limits).duration
        if reference.moving or min(soonest, reference.arrive_in or soonest) < LAST_MOMENT:
            return self._fastest.control(reference)
        times = [soonest * (1 + 0.05 * step) for step in range(30)]
        for time in [reference.arrive_in, *times] if reference.arrive_in else times:
            cubic = Cubic.joining(*ends, time)
            if cubic.is_feasible(reference.limits):
                on_time = reference.arrive_in in (None, time)
                return ControlOutput(as_complex(cubic.velocity(self._period)), None, time, on_time)
        return self._fastest.control(reference)


class _VelocityLimit(_Classic):
    def control(self, reference: Reference) -> ControlOutput:
        if reference.arrive_in is None or reference.arrive_in <= 0:
            return self._fastest.control(reference)
        velocity = limit_velocity(
            as_vec(reference.offset), reference.arrive_in, reference.limits.speed
        )
        arrival = max(reference.arrive_in, abs(reference.offset) / reference.limits.speed)
        return ControlOutput(as_complex(velocity), None, arrival, arrival == reference.arrive_in)


class _TurnThenDrive(_Classic):
    def control(self, reference: Reference) -> ControlOutput:
        return (
            self._fastest.control(reference) if abs(reference.turn) < _FACING else ControlOutput(0j)
        )


_LAWS: dict[LawName, Callable[[Settings], ControlLaw]] = {
    "fastest": Fastest,
    "stabilise": _Stabilise,
    "track": _Track,
    "track-discrete": _Track,
    "cubic": _Cubic,
    "velocity-limit": _VelocityLimit,
    "turn-then-drive": _TurnThenDrive,
}


def make_law(settings: Settings) -> ControlLaw:
    return _LAWS[settings.motion.law](settings)
