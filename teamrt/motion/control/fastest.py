"""The default law: as fast as the wheels allow, planned afresh in every cycle."""

from math import inf

from teamrt.config.settings import Settings
from teamrt.motion.control.curve import Curve
from teamrt.motion.control.law import ControlOutput, Reference
from teamrt.motion.plane import as_complex, as_vec, dot, limited, unit
from teamrt.motion.trajectory import LAST_MOMENT, closing_speed, plan, stopping_time

_CALM_WITHIN = 0.03  # m; closer than this most of the error is noise, and the gain falls
_CALM_GAIN = 0.35
_WORTH_A_CURVE = 0.8  # rad and m
_CURVE_ENDS = 0.3  # s before the target
_RETRY = 0.3
_AT_REST = 0.05  # m/s


class Fastest:
    def __init__(self, settings: Settings) -> None:
        self._period = 1 / settings.platform.camera_rate
        self._settle_rate = settings.motion.settle_rate
        self._platform = platform = settings.platform
        rim = platform.max_wheel_acceleration * platform.wheel_radius
        self.may_curve = platform.drive == "omni" and rim < platform.max_acceleration
        self._curve: Curve | None = None
        self._curve_time = self._next_try = -inf

    def control(self, reference: Reference) -> ControlOutput:
        if self.may_curve and (curving := self._follow_curve(reference)):
            return curving
        timed = reference.arrive_in is not None and reference.arrive_in > LAST_MOMENT
        if not timed and (reference.moving or abs(reference.arrival) < _AT_REST):
            return self._close_in(reference)
        offset = reference.offset + (
            reference.arrival * (reference.arrive_in or 0.0) if reference.moving else 0
        )
        way = plan(
            as_vec(offset),
            as_vec(reference.velocity),
            as_vec(reference.arrival),
            reference.limits,
            reference.arrive_in,
        )
        if (
            not way.on_time
            and abs(reference.arrival) < _AT_REST
            and way.duration != reference.arrive_in
        ):
            return self._close_in(reference)
        return ControlOutput(
            as_complex(way.velocity(self._period)), None, way.duration, way.on_time
        )

    def _follow_curve(self, reference: Reference) -> ControlOutput | None:
        curve, self._curve = self._curve, None
        if reference.room <= 0 or reference.arrival or reference.arrive_in is not None:
            return None
        if curve is None or reference.time - self._curve_time > 3 * self._period:
            distance = abs(reference.offset)
            straight = stopping_time(
                distance, dot(reference.velocity, unit(reference.offset)), reference.limits
            )
            if (
                min(abs(reference.turn), distance) < _WORTH_A_CURVE
                or reference.time < self._next_try
            ):
                return None
            curve, self._next_try = Curve(self._platform, 1.2 * straight), reference.time + _RETRY
        output = curve.control(reference) if curve.duration > _CURVE_ENDS else None
        if output:
            self._curve, self._curve_time = curve, reference.time
        return output

    def _close_in(self, reference: Reference) -> ControlOutput:
        """Comes to rest relative to the target. The end of a plan would chatter; this settles."""
        limits, period = reference.limits, self._period
        carried = limited(reference.arrival, limits.speed) if reference.moving else 0j
        relative = reference.velocity - carried
        left = reference.offset - relative * period / 2
        distance, direction = abs(left), unit(left)
        seen = relative / direction
        braking = limits.acceleration * limits.share
        speed = closing_speed(distance, braking, self._settle_rate, period)
        speed *= min(1.0, _CALM_GAIN + (1 - _CALM_GAIN) * distance / _CALM_WITHIN)
        # Aim off by the drift that comes before the sideways speed is gone.
        drift = seen.imag * abs(seen - min(speed, limits.speed)) / (2 * limits.acceleration)
        aim = direction * unit(complex(distance, -drift)) if distance > _CALM_WITHIN else direction
        along = dot(carried, aim)
        top = (along * along + max(limits.speed**2 - abs(carried) ** 2, 0.0)) ** 0.5 - along
        arrival = stopping_time(abs(reference.offset), seen.real, limits)
        on_time = (
            reference.arrive_in is None
            or arrival <= max(reference.arrive_in, 0.0) + 2 * LAST_MOMENT
        )
        if reference.arrive_in is not None and reference.arrive_in > LAST_MOMENT:
            on_time = False
        return ControlOutput(carried + aim * min(speed, top), None, arrival, on_time)
