"""Routes over the whole field round every restart's zones, against the shortest way on a grid.

There is no physics: a point follows the route in short steps.
"""

from collections.abc import Iterator
from math import gcd, hypot, inf, tau
from random import Random
from typing import TYPE_CHECKING

import numpy as np
from attrs import frozen
from scipy.sparse import coo_matrix
from scipy.sparse.csgraph import dijkstra

from teamrt.config.restart import Restart
from teamrt.config.settings import Settings
from teamrt.config.tables.field import Field
from teamrt.geometry import ZERO, Vec
from teamrt.motion.moves import GoTo
from teamrt.motion.plane import as_complex, as_vec
from teamrt.motion.planning.obstacle_map import Circle, ObstacleMap, map_obstacles
from teamrt.motion.planning.route import find_route
from teamrt.rules.restrictions import Duty, restrictions
from teamrt.sim.drill import Drill
from teamrt.studies.study import Experiment, Figure, Findings, Study
from teamrt.testing import make_world

if TYPE_CHECKING:
    from matplotlib.figure import Figure as Canvas

_STEP = 0.1  # m, of the point and of the grid
_SPEED = 2.0  # m/s that the planner is told
_PLAINLY_OPEN = 0.1  # m beyond every margin that the grid's way keeps
_STARTS = 4  # for each target
_STANDING = 3  # robots in the way
_MOVES = [(x, y) for x in range(3) for y in range(-2, 3) if gcd(x, y) == 1 and (x or y > 0)]


@frozen
class Trip:
    path: list[complex]
    #: Metres more than the shortest way; infinite if it never arrived, or entered a zone.
    excess: float


def fields(settings: Settings) -> dict[str, Settings]:
    """The team's own, and a lab's."""
    lab = Drill(1.0, settings={"field": {"length": 8.0, "width": 6.0, "border": 0.5}})
    return {"own field": settings, "8 x 6 m": lab.applied_to(Settings(), "the lab's field")}


def trips(settings: Settings, seed: int) -> Iterator[Trip]:
    """For each restart of either team, to a place near its zone or anywhere."""
    chance, field = Random(seed), settings.field
    for restart in Restart:
        for ours in (True, False):
            spot = _spot(restart, ours, field, chance)
            others = [_anywhere(field, chance) for _ in range(_STANDING)]
            world = make_world(
                me=field.our_goal,
                ball=spot,
                opponents=others,
                restart=restart,
                ours=ours,
                settings=settings,
            )
            zones = restrictions(world, Duty.FIELD_PLAYER).zones
            obstacles = map_obstacles(world, GoTo(field.their_goal), zones)  # with both goals
            near = field.nearest_inside(spot + Vec.polar(1.0, chance.uniform(0, tau)))
            wanted = as_complex(near if chance.random() < 0.7 else _anywhere(field, chance))
            target = obstacles.nearest_free(wanted, obstacles.standing(), wanted)
            ways = _shortest_ways(obstacles, target)
            for start, length in chance.sample(ways, min(_STARTS, len(ways))):
                yield _follow(obstacles, start, target, length, settings.platform.max_acceleration)


def _anywhere(field: Field, chance: Random) -> Vec:
    return Vec(chance.uniform(-0.5, 0.5) * field.length, chance.uniform(-0.5, 0.5) * field.width)


def _spot(restart: Restart, ours: bool, field: Field, chance: Random) -> Vec:
    at, ahead, side = _anywhere(field, chance), 1 if ours else -1, chance.choice((-1, 1))
    mark = field.length / 2 - field.penalty_mark
    return {
        Restart.KICKOFF: ZERO,
        Restart.PENALTY: Vec(ahead * mark, 0.0),
        Restart.GOAL_KICK: Vec(-ahead * mark, side * field.restart_spot_offset),
        Restart.CORNER: Vec(ahead * field.length / 2, side * field.width / 2),
        Restart.THROW_IN: Vec(at.x, side * field.width / 2),
    }.get(restart, at)


def _shortest_ways(obstacles: ObstacleMap, target: complex) -> list[tuple[complex, float]]:
    """Each point of a grid from which the target can plainly be reached, and how far that is."""
    reach = obstacles.reach - complex(_PLAINLY_OPEN, _PLAINLY_OPEN)
    x, y = np.mgrid[-reach.real : reach.real : _STEP, -reach.imag : reach.imag : _STEP]
    points, free = x + 1j * y, np.ones(x.shape, dtype=bool)
    for shape in obstacles.standing():
        if isinstance(shape, Circle):
            free &= np.abs(points - shape.centre) > shape.radius + _PLAINLY_OPEN
        else:
            inside = np.minimum.reduce(
                [x - shape.left, shape.right - x, y - shape.bottom, shape.top - y]
            )
            free &= inside < -2 * _PLAINLY_OPEN
    gaps = np.where(free, np.abs(points - target), inf)
    if gaps.min() > 3 * _STEP:
        return []
    number = np.pad(np.where(free, np.arange(x.size).reshape(x.shape), -1), 2, constant_values=-1)
    starts, ends, lengths = [], [], []
    for move in _MOVES:
        other = np.roll(number, move, (0, 1))
        both = (number >= 0) & (other >= 0)
        starts.append(number[both])
        ends.append(other[both])
        lengths.append(np.full(both.sum(), _STEP * hypot(*move)))
    edges = (np.concatenate(lengths), (np.concatenate(starts), np.concatenate(ends)))
    graph = coo_matrix(edges, shape=(x.size, x.size))
    ways = dijkstra(graph, directed=False, indices=gaps.argmin()) + gaps.min()
    found = np.isfinite(ways)
    return list(zip(points.ravel()[found].tolist(), ways[found].tolist(), strict=True))


def _follow(
    obstacles: ObstacleMap, start: complex, target: complex, shortest: float, acceleration: float
) -> Trip:
    path, velocity, side, shapes = [start], 0j, 0, obstacles.standing()
    while abs(target - path[-1]) > _STEP:
        route = find_route(obstacles, shapes, path[-1], velocity, target, acceleration, side)
        velocity, side = route.direction * _SPEED, route.side
        path.append(obstacles.within_barrier(path[-1] + route.direction * _STEP))
        entered = any(zone.depth(path[-1]) > _STEP for zone in obstacles.zones)
        if entered or len(path) * _STEP > 2 * shortest + 5:
            return Trip(path, inf)
    return Trip(path, (len(path) - 1) * _STEP + abs(target - path[-1]) - shortest)


def _run(experiment: Experiment) -> Findings:
    each_field = fields(experiment.settings)
    found: dict[str, list[Trip]] = {name: [] for name in each_field}
    for seed in experiment.seeds():
        for name, settings in each_field.items():
            found[name] += trips(settings, seed)

    def draw(canvas: "Canvas") -> None:
        for axes, (name, made) in zip(canvas.subplots(2), found.items(), strict=True):
            for trip in sorted(made, key=lambda trip: -trip.excess)[:10]:
                points = [as_vec(point) for point in trip.path]
                axes.plot([at.x for at in points], [at.y for at in points])
            axes.set(title=f"{name}: the ten worst", aspect="equal", xlabel="x (m)", ylabel="y (m)")

    figures = []
    for name, made in found.items():
        excess = [trip.excess for trip in made]
        lost, long = excess.count(inf), sum(1 < each < inf for each in excess)
        figures += [
            Figure(f"{name}: trips", "", {"default": len(made)}),
            Figure(f"{name}: never arrived", "", {"default": lost}, at_most=0),
            Figure(
                f"{name}: over 1 m too long", "%", {"default": 100 * long / len(made)}, at_most=1
            ),
        ]
    return Findings(tuple(figures), draw)


STUDY = Study("Find the way round every restart's zones, on two fields", _run, runs=10)
