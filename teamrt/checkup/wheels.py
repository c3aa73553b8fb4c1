"""Turns each wheel slowly, to show order and direction, and then starves the watchdog."""

from collections.abc import Callable, Sequence
from math import degrees, pi
from statistics import fmean

import trio

from teamrt.agent.devices import Wheels
from teamrt.checkup.finding import Finding
from teamrt.config.settings import Settings
from teamrt.geometry import wrap

_RIM_SPEED = 0.1  # m/s
_TURNING, _PAUSE = 2.0, 0.8  # s
_PLACES = ("front", "front left", "left", "rear left", "rear", "rear right", "right", "front right")


async def turn_wheels(
    settings: Settings,
    wheels: Wheels,
    report: Callable[[Finding], None],
    announce: Callable[[str], None],
) -> None:
    angles, speed = settings.platform.wheel_angles, _RIM_SPEED / settings.platform.wheel_radius

    async def hold(speeds: Sequence[float] | None, seconds: float) -> list[float]:
        """The mean speeds over the last fifth of that time. With None, nothing is sent."""
        start = trio.current_time()
        seen: list[tuple[float, ...]] = []
        while (elapsed := trio.current_time() - start) < seconds or not seen:
            reading = wheels.read()
            if speeds is not None:
                if reading.fault:
                    raise _FaultError(reading.fault)
                wheels.drive(speeds)
            if elapsed > 0.8 * seconds:
                seen.append(reading.speeds)
            await trio.sleep(1 / settings.agent.wheel_rate)
        return [fmean(each) for each in zip(*seen, strict=True)]

    try:
        for index, angle in enumerate(angles):
            name, place = f"wheel {index + 1}", _PLACES[round(angle / (pi / 4)) % 8]
            announce(
                f"Watch the {place} wheel ({degrees(-wrap(-angle)):z.0f}°): "
                "it alone must turn, clockwise as seen from outside the robot."
            )
            await hold([0.0] * len(angles), _PAUSE)
            asked = [speed if each == index else 0.0 for each in range(len(angles))]
            report(_judge_turn(name, asked, await hold(asked, _TURNING)))
        announce("All wheels turn, and must then stop by themselves.")
        before = await hold([speed] * len(angles), _PAUSE)
        report(_judge_watchdog(speed, before, await hold(None, _PAUSE)))
    except _FaultError as fault:
        report(Finding("wheel test", "failed", str(fault)))


class _FaultError(Exception):
    pass


def _judge_turn(name: str, asked: Sequence[float], measured: Sequence[float]) -> Finding:
    shown = ", ".join(f"{speed:z.1f}" for speed in measured)
    text = f"asked for {max(asked):.1f} rad/s, measured [{shown}]"
    if any(abs(a - m) > 0.3 * max(asked) for a, m in zip(asked, measured, strict=True)):
        remedy = "lift the wheels clear, and check this motor's wiring, encoder and gains"
        return Finding(name, "failed", f"{text}; {remedy}")
    return Finding(name, "ok", text)


def _judge_watchdog(speed: float, before: Sequence[float], after: Sequence[float]) -> Finding:
    if min(map(abs, before)) < 0.7 * speed:
        return Finding("watchdog", "failed", "not tried, as a wheel did not turn; mend that first")
    if max(map(abs, after)) > 0.3 * speed:
        remedy = "give each controller a timeout of 0.2 s, and a VESC a timeout brake current"
        return Finding("watchdog", "failed", f"the wheels turn on without commands; {remedy}")
    return Finding("watchdog", "ok", "the wheels stopped without commands")
