"""Settings of catching, carrying and aiming the ball."""

from typing import Literal

from attrs import frozen

from teamrt.config.tunable import tunable


@frozen
class HandlingSettings:
    """What the mouth can do with the ball, and the methods that bring the ball there."""

    catch_speed: float = tunable(
        3.4, "m/s", "fastest ball an active handler takes; the robot gives way to more", above=0
    )
    cushion_speed: float = tunable(
        0.6, "m/s", "fastest ball that does not rebound from passive flippers", above=0
    )
    approach_speed: float = tunable(
        3.0, "m/s", "at which a robot with a handler drives into a free ball", above=0
    )
    touch_speed: float = tunable(
        0.3, "m/s", "of closing on a ball at a restart, a barrier or another robot", above=0
    )
    holding_force: float = tunable(3.8, "N", "that an active handler is sure to exert", above=0)
    flipper_angle: float = tunable(
        0.35, "rad", "off straight ahead that passive flippers can push", above=0, maximum=1.4
    )
    dribble_speed: float = tunable(3.0, "m/s", "fastest dribble with an active handler", above=0)
    push_speed: float = tunable(0.9, "m/s", "fastest dribble with passive flippers", above=0)
    dribble_margin: float = tunable(
        0.35, "m", "whole gap that a Dribble move keeps to other robots", minimum=0, maximum=2
    )
    interception: Literal["collision", "navigation", "tracking"] = tunable(
        "collision", "", "earliest collision course, proportional navigation, or tracking alone"
    )
    pushing: Literal["cone", "hybrid"] = tunable(
        "cone", "", "passive dribbling: within the flippers' cone, or by PD and hybrid control"
    )
