"""A picture of a run: the paths on the field, and the speeds over time."""

from collections.abc import Sequence
from pathlib import Path

from matplotlib.axes import Axes
from matplotlib.figure import Figure
from matplotlib.patches import Circle, Rectangle

from teamrt.config.settings import Settings
from teamrt.config.tables.field import Field
from teamrt.geometry import Vec
from teamrt.record.truth import Truth

_POSES_SHOWN = 12
_ROBOT_COLOURS = ("C0", "C2", "C4", "C9", "C5", "C3", "C6", "C8")


def plot_run(truths: Sequence[Truth], settings: Settings, title: str, path: Path) -> None:
    figure = Figure(figsize=(9, 9), layout="constrained")
    paths, speeds = figure.subplots(2, height_ratios=(3, 1))
    times, radius = [truth.time for truth in truths], settings.platform.radius
    stride = max(1, len(truths) // _POSES_SHOWN)
    for index, robot in enumerate(truths[0].robots):
        states = [truth.robots[index] for truth in truths]
        colour, label = _ROBOT_COLOURS[index % len(_ROBOT_COLOURS)], f"{robot.team} {robot.number}"
        _draw_path(paths, [state.pose.position for state in states], radius, colour, stride)
        for pose in (state.pose for state in states[::-stride]):
            nose = pose.to_field(Vec(radius, 0.0))
            paths.plot((pose.x, nose.x), (pose.y, nose.y), color=colour, linewidth=0.8)
        speeds.plot(times, [state.velocity.speed for state in states], color=colour, label=label)
    for index in range(len(truths[0].obstacles)):
        _draw_path(paths, [truth.obstacles[index] for truth in truths], radius, "grey", stride)
    if balls := [truth.ball for truth in truths if truth.ball]:
        _draw_path(paths, [ball.position for ball in balls], settings.ball.radius, "C1", stride)
        speeds.plot(times, [ball.velocity.length for ball in balls], color="C1", label="ball")
    paths.set(title=title, xlabel="x (m)", ylabel="y (m)")
    paths.set_aspect("equal", adjustable="datalim")
    paths.margins(0.15)
    _draw_field(paths, settings.field)
    speeds.set(xlabel="time (s)", ylabel="speed (m/s)")
    speeds.grid(alpha=0.3)
    if speeds.lines:
        speeds.legend(ncols=4)
    figure.savefig(path, dpi=110)


def _draw_path(axes: Axes, points: Sequence[Vec], radius: float, colour: str, stride: int) -> None:
    """Outlines at equal steps of time; the last one is filled."""
    axes.plot([point.x for point in points], [point.y for point in points], color=colour)
    for step, point in enumerate(points[::-stride]):
        axes.add_patch(Circle((point.x, point.y), radius, color=colour, fill=not step, alpha=0.4))


def _draw_field(axes: Axes, field: Field) -> None:
    """As artists, which leave the view fitted to the paths."""
    end = field.length / 2
    boxes = [(-end, end, field.width), (0.0, 0.0, field.width)]
    for sign in (-1, 1):
        boxes += [
            (sign * end, sign * (end - field.penalty_area_depth), field.penalty_area_width),
            (sign * end, sign * (end - field.goal_area_depth), field.goal_area_width),
            (sign * end, sign * (end + field.goal_depth), field.goal_width),
        ]
    for start, stop, width in boxes:
        axes.add_artist(Rectangle((start, -width / 2), stop - start, width, fill=False, ec="0.75"))
    axes.add_artist(Circle((0, 0), field.centre_circle_radius, fill=False, ec="0.75"))
