"""The simulator's own figures. No agent reads them, so they may differ from what agents believe."""

from typing import Literal

from attrs import Factory, frozen

from teamrt.config.tables.rough import Conditions, RoughSettings
from teamrt.config.tunable import tunable


@frozen
class SimulatorSettings:
    """The simulated world's true figures, hidden from the agents."""

    ball_deceleration: float = tunable(0.3, "m/s²", "of a rolling ball", minimum=0, maximum=10)
    ground_restitution: float = tunable(
        0.6, "", "share of its vertical speed that a bounce keeps", minimum=0, maximum=0.95
    )
    normal_restitution: float = tunable(
        0.71, "", "share of the ball's speed into a robot that comes back", minimum=0, maximum=1
    )
    tangential_restitution: float = tunable(
        0.8, "", "share of its speed along a face that it keeps, or more", above=0, maximum=0.99
    )
    traction: float = tunable(
        1.5, "", "multiple of the platform's acceleration at which wheels slip", above=0
    )
    extra_delay: float = tunable(
        0.0, "s", "that wheels and kicker take beyond the platform's", minimum=-0.25, maximum=0.5
    )
    wheel_watchdog: float = tunable(0.2, "s", "without a command before wheels brake", above=0)
    encoder_noise: float = tunable(0.01, "", "deviation of a wheel's measured speed", minimum=0)
    catch_speed: float = tunable(4.0, "m/s", "of the fastest ball a handler catches", minimum=0)
    holding_force: float = tunable(4.5, "N", "most that an active handler exerts", minimum=0)
    kick_gain: float = tunable(1.0, "", "true share of the hardest kick's speed", above=0)
    kick_exponent: float = tunable(1.0, "", "bend of the kicker's curve; 1 is straight", above=0)
    kick_speed_error: float = tunable(0.03, "", "deviation of a kick's speed", minimum=0)
    kick_direction_error: float = tunable(0.015, "rad", "deviation of a kick's aim", minimum=0)
    kick_recharge: float = tunable(1.0, "s", "from one kick to the next", minimum=0)
    sighting_noise: float = tunable(0.01, "m", "deviation of a sighting close by", minimum=0)
    range_noise: float = tunable(
        0.005, "1/m", "deviation of a distance, per distance squared", minimum=0
    )
    bearing_noise: float = tunable(0.006, "rad", "deviation of a sighting's bearing", minimum=0)
    position_noise: float = tunable(0.02, "m", "deviation of the own position", minimum=0)
    heading_noise: float = tunable(0.008, "rad", "deviation of the own heading", minimum=0)
    dropped_frames: float = tunable(0.02, "", "share of frames lost", minimum=0, maximum=1)
    missed_balls: float = tunable(
        0.02, "", "share of frames that overlook a ball in plain view", minimum=0, maximum=1
    )
    false_balls: float = tunable(0.2, "1/s", "false balls that a camera starts seeing", minimum=0)
    vision: Literal["pose", "lines"] = tunable(
        "pose", "", "what our robots' cameras give: a pose, or line points to find it from"
    )
    line_range: float = tunable(6.0, "m", "within which line points are seen", above=0)
    false_line_points: float = tunable(
        0.1, "", "share of line points that lie anywhere", minimum=0, maximum=1
    )
    compass: bool = tunable(True, "", "whether line points come with a compass")
    compass_noise: float = tunable(0.25, "rad", "deviation of the compass", minimum=0)
    ball_roll_share: float = tunable(
        0.6, "", "of a kick's speed at which the ball rolls; 1 is no slide", minimum=0.3, maximum=1
    )
    ball_slide_deceleration: float = tunable(
        4.9, "m/s²", "of a sliding ball", minimum=0.5, maximum=30
    )
    conditions: Conditions = tunable(
        "clean", "", "rough adds the lasting errors of [simulator.rough]"
    )
    rough: RoughSettings = Factory(RoughSettings)
