"""Near time-optimal trajectories: ramp to a cruising velocity, coast, ramp to the final one."""

from math import sqrt

from attrs import evolve, frozen

from teamrt.config.tables.platform import Platform
from teamrt.geometry import Vec
from teamrt.motion.plane import as_complex, as_vec, dot, limited, unit

__all__ = ["Limits", "Trajectory", "least_acceleration", "plan"]

# So close to the end, correcting a few centimetres would only pass sensor noise to the wheels.
LAST_MOMENT = 0.15
_CLOSE_ENOUGH = 0.1
_INSTANT = 1e-4
# A plan that asks this much of the acceleration is still followed: giving it up costs far more.
_STRETCH = 1.15


@frozen
class Limits:
    speed: float
    acceleration: float
    #: The part of the acceleration that a plan counts on; the rest corrects errors.
    share: float = 0.9

    @staticmethod
    def of(platform: Platform, share: float = 0.9) -> "Limits":
        """What body and wheels both allow, in every direction."""
        return Limits(
            min(platform.max_speed, platform.max_wheel_speed * platform.wheel_radius),
            min(platform.max_acceleration, platform.max_wheel_acceleration * platform.wheel_radius),
            share,
        )


@frozen
class Trajectory:
    """Times and displacements count from the start. After the end it keeps its last velocity."""

    _first: complex
    _cruise: complex
    _last: complex
    _ramp_in: float
    _ramp_out: float
    duration: float
    #: False if the time or the velocity asked for cannot be kept; this is then the best effort.
    on_time: bool = True

    def velocity(self, time: float) -> Vec:
        into, out = self._ramps_done(time)
        change = (self._cruise - self._first) * into + (self._last - self._cruise) * out
        return as_vec(self._first + change)

    def displacement(self, time: float) -> Vec:
        into, out = self._ramps_done(time)
        since_coast = time - self.duration + self._ramp_out
        return as_vec(
            self._first * time
            + (self._cruise - self._first) * into * (time - into * self._ramp_in / 2)
            + (self._last - self._cruise) * out * (since_coast - out * self._ramp_out / 2)
        )

    def _ramps_done(self, time: float) -> tuple[float, float]:
        left = self.duration - time
        return (
            1.0 if time >= self._ramp_in else time / self._ramp_in,
            1.0 if left <= 0 else 0.0 if left >= self._ramp_out else 1 - left / self._ramp_out,
        )


def plan(
    offset: Vec, velocity: Vec, arrival: Vec, limits: Limits, arrive_in: float | None = None
) -> Trajectory:
    """From `velocity` here to `arrival` at `offset`: as soon as possible, or at a given time.

    If the time cannot be kept with that velocity, the velocity gives way. If it cannot be kept at
    all, the robot comes as soon as it can.
    """
    way, first, wished = as_complex(offset), as_complex(velocity), as_complex(arrival)
    last = limited(wished, limits.speed)
    if arrive_in is None:
        return _earliest(way, first, last, limits)
    timed = _timed(way, first, last, limits, max(arrive_in, _INSTANT))
    if timed and abs(wished - last) < 1e-6:
        return timed
    return evolve(timed or _earliest(way, first, last, limits), on_time=False)


def least_acceleration(offset: Vec, velocity: Vec, arrival: Vec, time: float) -> float:
    """What a plan needs to go from `velocity` here to `arrival` at `offset` in this time."""
    return _two_ramps(as_complex(offset), as_complex(velocity), as_complex(arrival), time)[0]


def closing_speed(distance: float, braking: float, rate: float, period: float = 0.0) -> float:
    """The speed from which to stop in `distance`: by braking, then by decaying at `rate`.

    With a period it is the speed to have at its end, and `distance` is what will be left after
    half of it at the present velocity.
    """
    knee = braking / rate
    gentle = rate * distance / (1 + rate * period / 2)
    if gentle <= knee:
        return gentle
    lag = braking * period / 2
    return sqrt(2 * braking * distance - knee * knee + lag * lag) - lag


def stopping_time(distance: float, closing: float, limits: Limits) -> float:
    """Seconds to come to rest `distance` ahead along a line, from a speed along it."""
    rate = limits.acceleration * (1 + limits.share) / 2
    if closing > 0 and closing * closing > 2 * rate * distance:
        distance, closing = -distance, -closing
    peak = sqrt(max(rate * distance + closing * closing / 2, 0.0))
    top = min(peak, limits.speed)
    return (2 * top - closing) / rate + (peak * peak - top * top) / (rate * limits.speed)


def _two_ramps(way: complex, first: complex, last: complex, time: float) -> tuple[float, complex]:
    """The acceleration that two equally steep ramps need, and the velocity between them."""
    excess, change = 2 * way / time - first - last, last - first
    if abs(excess) < 1e-9:
        return abs(change) / time, last
    lean = (change / excess).real
    middle = first + excess + change / (1 - lean + sqrt(1 + lean * lean))
    return (abs(middle - first) + abs(last - middle)) / time, middle


def _without_coast(first: complex, middle: complex, last: complex, time: float) -> Trajectory:
    into, out = abs(middle - first), abs(last - middle)
    switch = time * into / (into + out) if into else 0.0
    return Trajectory(first, middle, last, switch, time - switch, time)


def _earliest(way: complex, first: complex, last: complex, limits: Limits) -> Trajectory:
    rate = limits.acceleration * limits.share
    # One ramp nearly does it at this time. The window is narrow, and the next is a whole loop away.
    mean = (first + last) / 2
    direct = (way / mean).real if abs(mean) > 1e-6 else 0.0
    at_hand = 0 < direct < 2 * LAST_MOMENT and abs(way - mean * direct) < _CLOSE_ENOUGH
    if at_hand and abs(last - first) < limits.acceleration * (direct + LAST_MOMENT):
        return _without_coast(first, last, last, direct)
    slower = min(abs(first), abs(last))
    soonest = max(abs(last - first), sqrt(slower * slower + 2 * rate * abs(way)) - slower) / rate
    early = late = max(soonest, _INSTANT)
    if direct > 0 and _two_ramps(way, first, last, direct)[0] <= _STRETCH * limits.acceleration:
        early, late = min(early, direct), direct
    else:
        while _two_ramps(way, first, last, late)[0] > rate:
            early, late = late, 1.25 * late + 0.02
    while late - early > 0.001 * late:
        time = (early + late) / 2
        if _two_ramps(way, first, last, time)[0] > rate:
            early = time
        else:
            late = time
    middle = _two_ramps(way, first, last, late)[1]
    if abs(middle) <= limits.speed:
        return _without_coast(first, middle, last, late)
    return _at_top_speed(way, first, unit(middle) * limits.speed, last, rate)


def _at_top_speed(
    way: complex, first: complex, cruise: complex, last: complex, rate: float
) -> Trajectory:
    speed, into, out = abs(cruise), 0.0, 0.0
    for _ in range(8):
        into, out = abs(cruise - first) / rate, abs(last - cruise) / rate
        rest = way - (first * into + last * out) / 2
        cruise = unit(cruise + unit(rest) * 2 * speed) * speed
    coast = max(dot(rest, cruise) / speed**2 - (into + out) / 2, 0.0)
    return Trajectory(first, cruise, last, into, out, into + coast + out)


def _timed(
    way: complex, first: complex, last: complex, limits: Limits, time: float
) -> Trajectory | None:
    most = limits.acceleration
    if time < LAST_MOMENT:
        reachable = first + limited(last - first, most * time)
        if abs(way - (first + reachable) / 2 * time) > _CLOSE_ENOUGH:
            return None
        kept = abs(last - reachable) < most * LAST_MOMENT / 2
        return evolve(_without_coast(first, last, last, time), on_time=kept)
    if exact := _exactly(way, first, last, limits, time):
        return exact
    # The velocity that one even ramp ends with asks least; go from it towards the one wished for.
    easiest = limited(2 * way / time - first, limits.speed)
    best = _exactly(way, first, easiest, evolve(limits, acceleration=_STRETCH * most), time)
    if best is None:
        return None
    low, high = 0.0, 1.0
    for _ in range(6):
        share = (low + high) / 2
        if better := _exactly(way, first, easiest + (last - easiest) * share, limits, time):
            low, best = share, better
        else:
            high = share
    return evolve(best, on_time=False)


def _exactly(
    way: complex, first: complex, last: complex, limits: Limits, time: float
) -> Trajectory | None:
    """As gently as possible, which leaves the most in hand for later corrections."""
    needed, cruise = _two_ramps(way, first, last, time)
    if needed > limits.acceleration:
        return None
    if abs(cruise) <= limits.speed:
        return _without_coast(first, cruise, last, time)
    for rate in (limits.acceleration * limits.share, limits.acceleration):
        for _ in range(12):
            cruise = limited(cruise, limits.speed)
            into, out = abs(cruise - first) / rate, abs(last - cruise) / rate
            span = max(time - (into + out) / 2, _INSTANT)
            cruise = (way - (first * into + last * out) / 2) / span
        if abs(cruise) <= limits.speed * 1.001 and into + out <= time:
            return Trajectory(first, cruise, last, into, out, time)
    return None
