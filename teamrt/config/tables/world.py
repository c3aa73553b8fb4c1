"""Settings of the world model: how far the camera is trusted, and how long things are kept."""

from typing import Literal

from attrs import frozen

from teamrt.config.tunable import tunable


@frozen
class WorldSettings:
    """How far the camera is trusted, and how long what it no longer sees is remembered."""

    ball_filter: Literal["kalman", "regression"] = tunable(
        "kalman", "", "what estimates the ball's velocity; regression is there for comparison"
    )
    sighting_noise: float = tunable(0.012, "m", "deviation of a sighting close by", above=0)
    range_noise: float = tunable(
        0.005, "1/m", "deviation of a distance, per distance squared", minimum=0
    )
    bearing_noise: float = tunable(0.007, "rad", "deviation of a sighting's bearing", minimum=0)
    position_noise: float = tunable(0.025, "m", "deviation of a pose fix's position", above=0)
    heading_noise: float = tunable(0.01, "rad", "deviation of a pose fix's heading", above=0)
    relocate_after: float = tunable(
        0.2, "s", "of fixes that agree on another pose before they win", above=0, maximum=5
    )
    mirror_after: float = tunable(
        0.5, "s", "of fixes that agree on the mirrored pose before they win", above=0, maximum=30
    )
    doubt_after: float = tunable(
        1.0, "s", "without an accepted fix before the robot is no longer localised", above=0
    )
    pose_timeout: float = tunable(
        1.5, "s", "without an accepted fix before the robot stops", above=0, maximum=60
    )
    confirm_frames: int = tunable(
        4, "", "sightings before a new ball is believed", minimum=1, maximum=50
    )
    ball_memory: float = tunable(1.5, "s", "that an unseen ball is kept", above=0, maximum=10)
    held_ball_memory: float = tunable(
        4.0, "s", "that an unseen ball stays with the opponent that holds it", above=0, maximum=30
    )
    opponent_memory: float = tunable(
        0.8, "s", "that an unseen opponent is kept", above=0, maximum=10
    )
    max_obstacles: int = tunable(
        16, "", "of one frame that are tracked, nearest first", minimum=1, maximum=200
    )
    max_balls: int = tunable(
        6, "", "sightings of one frame that are tracked, nearest first", minimum=1, maximum=50
    )
    shared_opponents: int = tunable(
        6, "", "that a robot tells the team about, nearest first", minimum=0, maximum=12
    )
    range_scale: float = tunable(
        1.0, "", "by which the camera overstates distances from 3 m on", minimum=0.5, maximum=2
    )
    camera_skew: float = tunable(
        0.0, "rad", "by which it sees everything too far to the left", minimum=-0.5, maximum=0.5
    )
    lasting_noise: float = tunable(
        0.0,
        "",
        "variance of a sighting's error that lasts, over that of its noise",
        minimum=0,
        maximum=100,
    )
    obstacle_offset: float = tunable(
        0.0,
        "m",
        "deviation of a further error that lasts in an obstacle's place",
        minimum=0,
        maximum=1,
    )
