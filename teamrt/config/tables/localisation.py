"""Settings of the search for the robot's pose, when vision gives line points instead of one."""

from typing import Literal

from attrs import frozen

from teamrt.config.tunable import tunable


@frozen
class LocalisationSettings:
    """Finding the pose from points on the field's lines. Unused while frames carry a pose."""

    start: Literal["own-half", "their-half", "unknown"] = tunable(
        "own-half", "", "where a robot is put down; used if no compass or team-mate tells"
    )
    point_noise: float = tunable(0.02, "m", "deviation of a line point close by", above=0)
    range_noise: float = tunable(
        0.02, "", "that is added to it, as a share of the distance", minimum=0
    )
    min_points: int = tunable(12, "", "of a frame, or it is not used", minimum=4, maximum=64)
    min_score: float = tunable(
        0.6, "", "of a pose that is believed; 1 is every point on a line", above=0, maximum=1
    )
