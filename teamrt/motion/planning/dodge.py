"""Looks ahead along what the robot can really do, and swerves or brakes if that meets anything.

Each option ramps to a velocity, holds it for a moment and brakes to a stop, so an option that is
clear has its braking distance clear too.
"""

import numpy as np
from numpy.typing import NDArray

from teamrt.motion.plane import distance_to_segment, unit
from teamrt.motion.planning.obstacle_map import Circle, ObstacleMap, Rectangle
from teamrt.motion.trajectory import Limits

_TIMES = (0.0, 0.15, 0.35, 0.6, 0.9, 1.3, 1.9)
_HOLD = 0.7
_SHORTEST_HOLD = 0.05
_SLACK = 0.005  # m, so that standing at a margin or leaving it is never a danger
_DOUBT = 0.15  # m/s by which a moving body's velocity may be wrong
_COMFORT = 0.15  # m beyond a core that an option keeps if it can, so that noise does not undo it
_DISCOMFORT = 0.1
_DANGER = 150.0  # m/s of deviation that are worth one metre less of intrusion
_STEADINESS = 0.6
_KEEP_RIGHT = 0.15  # so that two robots that meet head-on swerve the same way round

_GRID = np.array(_TIMES)
_URGENCY = np.array([1.0, 1.0, 0.8, 0.55, 0.3, 0.12])
# The options: variations on what is wanted, and velocities all round as shares of top speed.
_VARIED = np.array(
    [1.0, 0.8, 0.6, 0.4, 0.2, 0.0]
    + [
        size * np.exp(1j * side * turn)
        for side in (-1, 1)
        for size, turn in ((1, 0.12), (1, 0.28), (1, 0.5), (0.7, 0.2), (0.7, 0.5), (0.45, 0.5))
    ]
)
_ALL_ROUND = np.concatenate(
    [size * np.exp(2j * np.pi * np.arange(count) / count) for size, count in ((0.2, 8), (0.6, 10))]
)

Points = NDArray[np.complex128]


def dodge(
    obstacle_map: ObstacleMap,
    here: complex,
    velocity: complex,
    wanted: complex,
    distance: float,
    limits: Limits,
    last_choice: complex | None = None,
) -> complex | None:
    """The velocity to head for instead of `wanted`, or None if that is safe.

    `distance` is what remains to the target, where the robot will brake anyway.
    """
    rate, speed = limits.acceleration, abs(velocity)
    spare = distance - speed * speed / (2 * rate)
    hold = min(max(0.5 * spare / max(abs(wanted), speed, 0.1), _SHORTEST_HOLD), _HOLD)
    reach = (speed + rate * _HOLD) * _HOLD + speed * speed / (2 * rate)
    near = [
        body
        for body in obstacle_map.bodies
        if abs(body.centre - here) < reach + body.core + abs(body.velocity) * body.moves_for
    ]
    if not near or _is_clear(_path(here, velocity, wanted, hold, rate), near):
        return None
    previous = wanted if last_choice is None else last_choice
    options = np.concatenate(
        (wanted * _VARIED, unit(wanted) * limits.speed * _ALL_ROUND, [previous])
    )
    holds = np.full(len(options), _HOLD)
    holds[:6] = hold
    paths = _paths(here, velocity, options, holds, rate)
    near += [zone for zone in obstacle_map.zones if isinstance(zone, Circle)]
    cost = _DANGER * (_intrusion(paths, near) + 0.1 * _trespass(paths[:, -1], here, obstacle_map))
    # The tighter the spot, the worse it is to swerve left and right by turns.
    steadiness = _STEADINESS + 0.2 * float(cost.min())
    cost += np.abs(options - wanted) + steadiness * np.abs(options - previous)
    cost += _KEEP_RIGHT * (options / unit(wanted)).imag
    best = int(cost.argmin())
    return complex(options[best]) if best else None


def _path(
    here: complex, velocity: complex, goal: complex, hold: float, rate: float
) -> list[complex]:
    """`_paths` for one option: nearly every cycle needs only this, and NumPy is slow to start."""
    accel = unit(goal - velocity) * rate
    ramp = min(abs(goal - velocity) / rate, hold)
    held = velocity + accel * ramp
    stop, brake = abs(held) / rate, unit(held) * rate / 2
    origin = here - accel * ramp * ramp / 2
    points = []
    for time in _TIMES:
        if time <= ramp:
            points.append(here + (velocity + accel * time / 2) * time)
        elif time <= hold:
            points.append(origin + held * time)
        else:
            braked = min(time - hold, stop)
            points.append(origin + held * (hold + braked) - brake * braked * braked)
    return points


def _is_clear(path: list[complex], bodies: list[Circle]) -> bool:
    here = path[0]
    middle = (here + path[-1]) / 2
    extent = max([abs(point - middle) for point in path])
    for body in bodies:
        centre, velocity, until = body.centre, body.velocity, body.moves_for
        widest = body.core + _DOUBT * until
        if distance_to_segment(middle, centre, centre + velocity * until) > extent + widest:
            continue
        limit, seen = min(body.core, abs(centre - here) - _SLACK), path
        if until:
            seen = [p - velocity * min(t, until) for p, t in zip(path, _TIMES, strict=True)]
        for time, start, end in zip(_TIMES, seen, seen[1:], strict=False):
            if distance_to_segment(centre, start, end) < limit + _DOUBT * min(time, until):
                return False
    return True


def _paths(
    here: complex, velocity: complex, goals: Points, holds: NDArray[np.float64], rate: float
) -> Points:
    """Where each option (row) is at each time (column)."""
    change, hold = (goals - velocity)[:, None], holds[:, None]
    size = np.abs(change) + 1e-9
    accel, ramp = change * (rate / size), np.minimum(size / rate, hold)
    held = velocity + accel * ramp
    stop = np.abs(held) / rate + 1e-9
    driven, ramped = np.minimum(_GRID, hold), np.minimum(_GRID, ramp)
    braked = np.minimum(_GRID - driven, stop)
    paths: Points = here + velocity * driven + accel * (ramped * (driven - ramped / 2))
    paths += held * (braked - braked * braked / (2 * stop))
    return paths


def _intrusion(paths: Points, bodies: list[Circle]) -> NDArray[np.float64]:
    """How deep each path gets into the bodies' cores; sooner and faster counts for more."""
    here = complex(paths[0, 0])
    tracks = np.array([(b.centre, b.velocity, b.moves_for) for b in bodies])
    limits = np.array([min(b.core, abs(b.centre - here) - _SLACK) for b in bodies])
    moved = np.minimum(_GRID, tracks[:, 2:].real)
    centres = tracks[:, :1] + tracks[:, 1:2] * moved
    offsets = paths - centres[:, None, :]
    start = offsets[..., :-1]
    span = offsets[..., 1:] - start + 1e-9
    share = np.minimum(np.maximum(-(start / span).real, 0.0), 1.0)
    depth = (limits[:, None] + _DOUBT * moved[:, :-1])[:, None, :] - np.abs(start + share * span)
    # The first step cannot yet be comfortable, and would hide the differences of the others.
    comfort = np.maximum(depth + _COMFORT, 0.0) * (_DISCOMFORT * (_GRID[:-1] > 0))
    depth = np.maximum(depth, 0.0)
    depth = comfort + depth * (1 + 5 * depth)
    weight = _URGENCY * (1 + np.abs(paths[:, 1:] - paths[:, :-1]))
    worst: NDArray[np.float64] = (depth * weight).max(axis=2).sum(axis=0)
    return worst


def _trespass(ends: Points, here: complex, obstacle_map: ObstacleMap) -> NDArray[np.float64]:
    """How far beyond the barrier, or inside a block, each path ends."""
    x, y = ends.real, ends.imag
    beyond = np.maximum(np.abs(x) - obstacle_map.reach.real, np.abs(y) - obstacle_map.reach.imag)
    for zone in obstacle_map.zones:
        if isinstance(zone, Rectangle) and zone.depth(here) > -3.0:
            across = np.minimum(x - zone.left, zone.right - x)
            inside = np.minimum(across, np.minimum(y - zone.bottom, zone.top - y))
            beyond = np.maximum(beyond, inside)
    depth: NDArray[np.float64] = np.maximum(beyond, 0.0)
    return depth
