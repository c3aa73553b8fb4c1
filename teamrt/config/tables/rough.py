"""The errors that rough conditions add. They are estimates, from real teams' logs and settings."""

from math import radians
from typing import Literal

from attrs import fields, frozen

from teamrt.config.tunable import tunable

Conditions = Literal["clean", "rough"]
#: The least and the most; a figure is drawn evenly between them.
Span = tuple[float, float]


@frozen
class RoughSettings:
    """What rough conditions add. A pair gives the least and the most that the seed may draw."""

    noise_factor: float = tunable(2.0, "", "on the noise of every sighting", minimum=0, maximum=20)
    noise_time: float = tunable(0.2, "s", "over which a sighting's noise lasts", above=0)
    range_error: float = tunable(
        0.05, "", "most by which a camera's distances are off", minimum=0, maximum=0.5
    )
    range_error_from: float = tunable(3.0, "m", "distance at which that error is whole", above=0)
    mirror_offset: float = tunable(0.02, "m", "of the mirror's centre", minimum=0, maximum=0.5)
    camera_skew: float = tunable(
        radians(1), "rad", "most by which a camera is askew", minimum=0, maximum=0.5
    )
    fade_from: float = tunable(6.0, "m", "beyond which ever less is detected", minimum=0)
    camera_height: float = tunable(
        0.7, "m", "from which a ball in the air is projected onto the ground", above=0
    )
    obstacle_error: float = tunable(0.15, "m", "further deviation of an obstacle", minimum=0)
    obstacle_time: float = tunable(1.0, "s", "over which that error or a merger lasts", above=0)
    merge_gap: float = tunable(0.2, "m", "between bodies that may look like one", minimum=0)
    merge_share: float = tunable(0.5, "", "of the time in which they do", minimum=0, maximum=1)
    position_wander: float = tunable(0.05, "m", "lasting deviation of the position", minimum=0)
    heading_wander: float = tunable(
        radians(1), "rad", "lasting deviation of the heading", minimum=0
    )
    wander_time: float = tunable(2.0, "s", "over which the pose's error lasts", above=0)
    pose_gaps: float = tunable(1 / 60, "1/s", "spells without a pose", minimum=0)
    pose_gap_time: Span = tunable((0.3, 1.0), "s", "that such a spell lasts", minimum=0)
    pose_jumps: float = tunable(1 / 300, "1/s", "spells with a wrong position", minimum=0)
    pose_jump: Span = tunable((1.0, 3.0), "m", "by which it is wrong", minimum=0)
    pose_jump_time: Span = tunable((0.2, 1.0), "s", "that such a spell lasts", minimum=0)
    extra_delay: Span = tunable(
        (0.01, 0.03), "s", "more that wheels and kicker take", minimum=0, maximum=0.5
    )
    late_stamps: float = tunable(0.01, "s", "most by which capture stamps are late", minimum=0)
    wheel_error: float = tunable(
        0.03, "", "most by which a wheel's size is off", minimum=0, maximum=0.5
    )
    kick_gain: Span = tunable((0.85, 1.05), "", "factor on a kick's speed", above=0, maximum=3)
    kick_aim: float = tunable(
        radians(1.5), "rad", "most by which a kicker's aim is off", minimum=0, maximum=0.5
    )
    mouth_misses: float = tunable(
        0.03, "", "share of the mouth sensor's readings that miss the ball", minimum=0, maximum=1
    )
    ball_deceleration: Span = tunable(
        (0.25, 0.5), "m/s²", "of a rolling ball, for each match", minimum=0, maximum=10
    )
    ball_roll_share: Span = tunable(
        (0.55, 0.75), "", "of a kick's speed at which it rolls, likewise", minimum=0.3, maximum=1
    )
    link_loss: float = tunable(0.1, "", "share of the link's frames lost", minimum=0, maximum=1)
    link_burst: float = tunable(0.2, "s", "mean length of a burst of losses", minimum=0)
    link_jitter: float = tunable(0.02, "s", "most by which a frame is delayed", minimum=0)

    def __attrs_post_init__(self) -> None:
        for field in fields(RoughSettings):
            value = getattr(self, field.name)
            if isinstance(value, tuple) and value[0] > value[1]:
                raise ValueError(
                    f"{field.name}: {list(value)} is backwards; give the smaller number first"
                )
