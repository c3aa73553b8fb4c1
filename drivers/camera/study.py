"""The study `camera`: poses from rendered pictures."""

from collections.abc import Iterator
from math import degrees, inf, pi
from random import Random
from statistics import median
from time import process_time
from typing import TYPE_CHECKING, NamedTuple

from attrs import evolve

from teamrt.config.settings import Settings
from teamrt.config.tables.camera import CameraSettings
from teamrt.config.tables.field import Field
from teamrt.geometry import Pose, Vec, wrap
from teamrt.studies.study import Experiment, Figure, Findings, Study
from teamrt.world.localisation.matching import LineScan
from teamrt.world.localisation.search import search_steps

if TYPE_CHECKING:
    from matplotlib.figure import Figure as Canvas

    from drivers.camera.detector import Detections
    from drivers.camera.rendering import Scene

_POSTS_WITHIN, _LINES_WITHIN = (0.2, 10.0), (0.1, 3.0)  # m and degrees
_REPORTS_GOAL = 2.0  # m wide


class Trial(NamedTuple):
    truth: Pose
    found: Pose | None

    def within(self, metres: float, angle: float) -> bool:
        if self.found is None:
            return False
        turn = abs(degrees(wrap(self.found.heading - self.truth.heading)))
        return self.error < metres and turn < angle

    @property
    def error(self) -> float:
        return self.found.position.distance_to(self.truth.position) if self.found else inf


class Lab:
    """The rendered camera with its own calibration, on the given field."""

    def __init__(self, settings: Settings, *, goal_posts: bool) -> None:
        from drivers.camera.detector import Detector
        from drivers.camera.rendering import Renderer

        drivers = evolve(settings.drivers, camera=CameraSettings(goal_posts=goal_posts))
        self.settings = evolve(settings, drivers=drivers)
        self._renderer, self._eye = Renderer(settings.field), Detector(self.settings)
        #: CPU seconds of each frame, of each tracking match, and of each step of a search.
        self.frames: list[float] = []
        self.matches: list[float] = []
        self.steps: list[float] = []

    def look(self, scene: "Scene", seed: int) -> "Detections":
        image = self._renderer.render(scene, seed)
        began = process_time()
        seen = self._eye.look(image)
        self.frames.append(process_time() - began)
        return seen

    def by_lines(self, scene: "Scene", seed: int) -> Trial:
        """With no guess. The true pose only picks one of the two mirror images."""
        points, truth = self.look(scene, seed).line_points, scene.pose
        began = process_time()
        sight = LineScan(self.settings, points)
        if not sight.enough:
            return Trial(truth, None)
        sight.match(truth)
        self.matches.append(process_time() - began)
        began, match = process_time(), None
        for match in search_steps(self.settings, sight):  # noqa: B007
            self.steps.append(process_time() - began)
            began = process_time()
        if match is None:
            return Trial(truth, None)
        turned = abs(wrap(match.pose.heading - truth.heading)) > pi / 2
        return Trial(truth, match.pose.mirrored() if turned else match.pose)


def reports_places(field: Field) -> Iterator[Vec]:
    """Six rows of ten, half a metre apart, from the goal line outwards."""
    for row in range(6):
        for column in range(10):
            yield Vec(row / 2 - field.length / 2, (column - 4.5) / 2)


def sees_both_posts(scene: "Scene", field: Field) -> bool:
    """Whether no robot is before a post. On the goal line beside the goal, one hides the other."""
    here, x, y = scene.pose.position, -field.length / 2, field.goal_width / 2
    return not (here.x <= x and abs(here.y) > y) and all(
        robot.distance_to_segment(here, post) > 0.25
        for robot in scene.robots
        for post in (Vec(x, y), Vec(x, -y))
    )


def _field_places(field: Field, chance: Random) -> Iterator[Vec]:
    """One at random in each of 12 x 8 equal parts of the field."""
    for column in range(12):
        for row in range(8):
            x, y = (column + chance.random()) / 12, (row + chance.random()) / 8
            yield Vec((x - 0.5) * field.length, (y - 0.5) * field.width)


def _run(experiment: Experiment) -> Findings:
    from drivers.camera.rendering import crowded

    field = experiment.settings.field
    old_field = evolve(field, goal_width=_REPORTS_GOAL, goal_depth=0.4)
    lines = Lab(experiment.settings, goal_posts=False)
    posts = Lab(evolve(experiment.settings, field=old_field), goal_posts=True)
    by_lines: list[Trial] = []
    by_posts: list[Trial] = []
    hidden: list[Trial] = []
    for seed in experiment.seeds():
        chance = Random(seed)
        for place in _field_places(field, chance):
            pose, draw = Pose(place.x, place.y, chance.uniform(-pi, pi)), chance.getrandbits(32)
            by_lines.append(lines.by_lines(crowded(pose, field, draw), draw))
        for place in reports_places(field):
            pose, draw = Pose(place.x, place.y, chance.uniform(-pi, pi)), chance.getrandbits(32)
            scene = crowded(pose, old_field, draw, coloured_goals=True)
            trial = Trial(pose, posts.look(scene, draw).pose)
            (by_posts if sees_both_posts(scene, old_field) else hidden).append(trial)
    sets = {
        "lines": (by_lines, _LINES_WITHIN),
        "posts": (by_posts, _POSTS_WITHIN),
        "a post hidden": (hidden, _POSTS_WITHIN),
    }
    good = {name: sum(t.within(*bounds) for t in trials) for name, (trials, bounds) in sets.items()}
    answers = {name: [t.error for t in trials if t.found] for name, (trials, _) in sets.items()}
    errors = {name: 100 * median(answers[name] or [inf]) for name in ("lines", "posts")}
    frames = {"with goal posts": posts.frames, "without": lines.frames}
    cycle = {"tracking": lines.matches, "a step of the search": lines.steps}
    figures = (
        Figure(
            "within 10 cm and 3°", "%", {"lines": 100 * good["lines"] / len(by_lines)}, None, 95
        ),
        Figure(
            "within 20 cm and 10°", "%", {"posts": 100 * good["posts"] / len(by_posts)}, None, 95
        ),
        Figure("pictures", "", {name: len(trials) for name, (trials, _) in sets.items()}),
        Figure("answers beyond those bounds", "", {n: len(answers[n]) - good[n] for n in sets}),
        Figure("median error", "cm", errors),
        Figure("CPU time of a frame, 99th percentile", "ms", _milliseconds(frames, 0.99), 20),
        Figure("CPU time of a frame, median", "ms", _milliseconds(frames, 0.5)),
        Figure("CPU time in the cycle, median", "ms", _milliseconds(cycle, 0.5)),
    )
    return Findings(figures, lambda canvas: _draw(canvas, sets))


def _milliseconds(times: dict[str, list[float]], share: float) -> dict[str, float]:
    return {n: 1000 * sorted(t)[int(share * len(t))] if t else inf for n, t in times.items()}


def _draw(canvas: "Canvas", sets: dict[str, tuple[list[Trial], tuple[float, float]]]) -> None:
    panels = canvas.subplot_mosaic([["lines", "lines"], ["posts", "a post hidden"]])
    for name, (trials, bounds) in sets.items():
        axes = panels[name]
        for label, style, chosen in (
            ("within bounds", "g.", [t for t in trials if t.within(*bounds)]),
            ("no answer", "kx", [t for t in trials if not t.found]),
            ("wrong", "r+", [t for t in trials if t.found and not t.within(*bounds)]),
        ):
            axes.plot([t.truth.x for t in chosen], [t.truth.y for t in chosen], style, label=label)
        axes.set(title=name, aspect="equal", xlabel="x (m)", ylabel="y (m)")
    panels["lines"].legend(loc="upper left", bbox_to_anchor=(1, 1))


STUDY = Study("Poses from lines and from goal posts, in rendered pictures", _run, runs=5)
