"""The default law: as fast as the wheels allow, planned afresh in every cycle."""

from math import inf

from teamrt.config.settings import Settings
from teamrt.motion.curve import Curve
from teamrt.motion.leg import Leg, Wish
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

    def wish(self, leg: Leg) -> Wish:
        if self.may_curve and (curving := self._follow_curve(leg)):
            return curving
        timed = leg.arrive_in is not None and leg.arrive_in > LAST_MOMENT
        if not timed and (leg.moving or abs(leg.arrival) < _AT_REST):
            return self._close_in(leg)
        offset = leg.offset + (leg.arrival * (leg.arrive_in or 0.0) if leg.moving else 0)
        way = plan(
            as_vec(offset), as_vec(leg.velocity), as_vec(leg.arrival), leg.limits, leg.arrive_in
        )
        if not way.on_time and abs(leg.arrival) < _AT_REST and way.duration != leg.arrive_in:
            return self._close_in(leg)
        return Wish(as_complex(way.velocity(self._period)), None, way.duration, way.on_time)

    def _follow_curve(self, leg: Leg) -> Wish | None:
        curve, self._curve = self._curve, None
        if leg.room <= 0 or leg.arrival or leg.arrive_in is not None:
            return None
        if curve is None or leg.time - self._curve_time > 3 * self._period:
            distance = abs(leg.offset)
            straight = stopping_time(distance, dot(leg.velocity, unit(leg.offset)), leg.limits)
            if min(abs(leg.turn), distance) < _WORTH_A_CURVE or leg.time < self._next_try:
                return None
            curve, self._next_try = Curve(self._platform, 1.2 * straight), leg.time + _RETRY
        wish = curve.wish(leg) if curve.duration > _CURVE_ENDS else None
        if wish:
            self._curve, self._curve_time = curve, leg.time
        return wish

    def _close_in(self, leg: Leg) -> Wish:
        """Comes to rest relative to the target. The end of a plan would chatter; this settles."""
        limits, period = leg.limits, self._period
        carried = limited(leg.arrival, limits.speed) if leg.moving else 0j
        relative = leg.velocity - carried
        left = leg.offset - relative * period / 2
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
        arrival = stopping_time(abs(leg.offset), seen.real, limits)
        on_time = leg.arrive_in is None or arrival <= max(leg.arrive_in, 0.0) + 2 * LAST_MOMENT
        if leg.arrive_in is not None and leg.arrive_in > LAST_MOMENT:
            on_time = False
        return Wish(carried + aim * min(speed, top), None, arrival, on_time)
