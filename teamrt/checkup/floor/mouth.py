"""Creeps up to the ball, and tries the mouth's sensor, the handler and one soft kick."""

from cmath import phase
from collections.abc import Callable
from math import degrees, radians

from teamrt.checkup.finding import Finding
from teamrt.checkup.floor.guard import REACH
from teamrt.checkup.floor.rig import Rig
from teamrt.checkup.floor.stations import middle, nearest_ball
from teamrt.config.tables.corrections import Wiring
from teamrt.geometry import Twist
from teamrt.motion.commands import Kick

_AHEAD = radians(25)  # within which a ball counts as in front
_LONGEST = 0.45  # m of creeping, which keeps the robot's centre in its square
_CREEP = 0.15  # m/s
_PRESS = 0.02  # m by which the mouth goes past the ball's place
_PULL = 0.2  # m backwards, with the ball held
_IN_MOUTH = 0.1  # m from the holding point
_KICK = 1.5  # m/s
_WARNING, _CHARGING, _ROLLING = 3.0, 10.0, 1.0  # s
_GONE = 0.3  # m beyond the holding point, a second after the kick


async def check_mouth(rig: Rig, wiring: Wiring, report: Callable[[Finding], None]) -> None:
    """`rig` has the right conventions, and stands where the test began."""
    hold, ball = rig.settings.platform.hold_distance, rig.station.ball
    if ball is None:
        report(Finding("ball", "warning", "lost from sight, so the mouth is untested"))
        return
    place = f"{abs(ball):.2f} m away, at {degrees(phase(ball)):z.0f}°"
    way = abs(ball) - hold + _PRESS
    if abs(phase(ball)) > _AHEAD or not _IN_MOUTH < way <= _LONGEST:
        remedy = f"put it straight ahead, {hold + 0.3:g} m from the robot's centre"
        report(Finding("ball", "warning", f"{place}, so the mouth is untested; {remedy}"))
        return
    report(Finding("ball", "ok", f"{place}, and its sightings follow the robot's moves"))
    rig.port.tell("It creeps up to the ball.")
    felt_before = rig.kicker.has_ball
    fitted = rig.settings.drivers.kicker.lower() != "none"
    rig.grip = active = fitted and rig.settings.platform.handler == "active"
    rig.guard.reach = REACH + _IN_MOUTH
    await rig.drive(wiring, Twist(0.0, 0.0, phase(ball) or 1e-6), 1.0)
    await _creep(rig, wiring, way)
    if not _seems_in_mouth(rig):
        remedy = "measure platform.hold_distance, and see that the handler draws inwards"
        report(Finding("mouth", "failed", f"the ball is seen outside it; {remedy}"))
        return
    report(sensor := _judge_sensor(felt_before, rig.kicker.has_ball))
    if active:
        await _creep(rig, wiring, -_PULL)
        held = _seems_in_mouth(rig) and (sensor.status != "ok" or rig.kicker.has_ball is not False)
        if held:
            report(Finding("handler", "ok", f"it held the ball for {_PULL:g} m backwards"))
        else:
            remedy = 'see that it runs, and draws inwards; or set platform.handler = "passive"'
            report(Finding("handler", "failed", f"the ball stayed behind; {remedy}"))
            await _creep(rig, wiring, _PULL)
    if fitted and rig.settings.platform.max_kick_speed > 0:
        report(await _kick(rig))


async def _creep(rig: Rig, wiring: Wiring, way: float) -> None:
    await rig.drive(wiring, Twist(way, 0.0, 0.0), 0.5 + abs(way) / _CREEP)


def _seems_in_mouth(rig: Rig) -> bool:
    """Many cameras cannot see into the mouth, so a ball that has vanished there counts."""
    ball = rig.station.ball
    return ball is None or abs(ball - rig.settings.platform.hold_distance) < _IN_MOUTH


def _judge_sensor(before: bool | None, after: bool | None) -> Finding:
    if before is None or after is None:
        return Finding("mouth", "ok", "it has no sensor, so the vision decides")
    if after and not before:
        return Finding("mouth", "ok", "its sensor felt the ball come in")
    flaw = "does not feel the ball" if not before else "is stuck on" if after else "is inverted"
    return Finding("mouth", "failed", f"its sensor {flaw}; check its place and its wiring")


async def _kick(rig: Rig) -> Finding:
    platform = rig.settings.platform
    for _ in range(round(_CHARGING / _ROLLING)):
        if rig.kicker.ready or rig.kicker.fault:
            break
        await rig.wait(_ROLLING)
    if rig.kicker.fault or not rig.kicker.ready:
        return Finding("kick", "failed", rig.kicker.fault or "not ready; switch the kicker on")
    rig.port.tell(f"It kicks softly in {_WARNING:g} s. Keep clear of its front.")
    await rig.wait(_WARNING)
    rig.grip = False
    rig.port.kick(Kick(platform.kick_command(_KICK)))
    await rig.wait(_ROLLING)
    frames = await rig.wait(_ROLLING / 4)
    seen = [each for frame in frames if (each := nearest_ball(frame, platform.camera_range))]
    ball = middle(seen) if 2 * len(seen) > len(frames) else 0j
    if abs(ball) < platform.hold_distance + _GONE:
        remedy = f"see that the kicker fires, and at as little as {_KICK:g} m/s"
        return Finding("kick", "failed", f"the ball was not seen to leave; {remedy}")
    text = f"asked for {_KICK:g} m/s; a second later the ball was {abs(ball):.1f} m away"
    text += f", at {degrees(phase(ball)):z.0f}°"
    if abs(phase(ball)) > _AHEAD:
        return Finding("kick", "failed", f"{text}; see that the plunger meets the ball's middle")
    return Finding("kick", "ok", text)
