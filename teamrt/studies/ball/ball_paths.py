"""Draws one robot's play with the ball, for the studies of ball control."""

from collections.abc import Sequence
from typing import TYPE_CHECKING

from teamrt.geometry import Vec
from teamrt.record.truth import Truth

if TYPE_CHECKING:
    from matplotlib.axes import Axes

_ROBOT_RADIUS = 0.25
_HEADING_EVERY = 20  # snapshots


def draw_run(axes: "Axes", run: Sequence[Truth], title: str) -> None:
    from matplotlib.patches import Circle

    poses = [truth.robots[0].pose for truth in run]
    balls = [truth.ball.position for truth in run if truth.ball]
    axes.plot([pose.x for pose in poses], [pose.y for pose in poses], label="robot")
    axes.plot([ball.x for ball in balls], [ball.y for ball in balls], label="ball")
    for pose in poses[::_HEADING_EVERY]:
        nose = pose.to_field(Vec(_ROBOT_RADIUS, 0.0))
        axes.plot([pose.x, nose.x], [pose.y, nose.y], color="grey", linewidth=0.6)
    for centre in run[0].obstacles:
        axes.add_patch(Circle((centre.x, centre.y), _ROBOT_RADIUS, color="black"))
    axes.set_aspect("equal", adjustable="datalim")
    axes.set_title(title, fontsize="small")
    axes.legend(fontsize="x-small")
