"""Figures of the push that the robot passing and the robot pushing must agree on."""

from attrs import frozen

from teamrt.config.tunable import tunable


@frozen
class PushSettings:
    """Redirecting a rolling ball with a flat face, without catching it."""

    speed: float | None = tunable(
        None, "m/s", "wanted of a pushed shot; unset, what the run-up gives", above=0, maximum=20
    )
    lead: float = tunable(
        1.2, "m", "preferred from the pusher to the intercept", minimum=0.5, maximum=2
    )
    run_speed: float = tunable(2.0, "m/s", "most that the pusher has at the ball", above=0)
    pass_speed: float = tunable(9.0, "m/s", "of the hardest pass to a pusher", minimum=1)
    widest_angle: float = tunable(
        2.1, "rad", "between where the ball comes from and where it goes", above=0, maximum=2.5
    )
    least_distance: float = tunable(3.0, "m", "from the ball to the pusher, to pass", minimum=1)
    calm_speed: float = tunable(1.0, "m/s", "most that the pusher may have, to pass", above=0)
    zone_depth: float = tunable(7.5, "m", "of the trapezium that shots are pushed from", above=0)
    zone_near_width: float = tunable(4.0, "m", "of that trapezium on the goal line", above=0)
    zone_far_width: float = tunable(12.0, "m", "of that trapezium at its far end", above=0)
    reliability: float = tunable(
        0.85, "", "share of pushes that leave as planned", minimum=0, maximum=1
    )
    catch_time: float = tunable(1.0, "s", "to catch, turn and kick instead", minimum=0)
    possession: float = tunable(
        0.35, "", "chance of a goal from keeping the ball before their goal", minimum=0, maximum=1
    )
    advantage: float = tunable(
        0.15, "", "by which a push must be likelier to score", minimum=-1, maximum=1
    )
