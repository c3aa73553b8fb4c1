"""Settings of driving by hand."""

from attrs import frozen

from teamrt.config.tunable import tunable


@frozen
class ManualSettings:
    """What a robot does at most when it is driven from the dashboard."""

    max_speed: float = tunable(1.5, "m/s", "at the end of the page's slider", above=0, maximum=5)
    max_turn_rate: float = tunable(3.0, "rad/s", "of a robot driven by hand", above=0, maximum=10)
    pass_speed: float = tunable(3.0, "m/s", "of the ball, for Pass", above=0, maximum=15)
    lob_speed: float = tunable(4.5, "m/s", "of the ball, for Lob", above=0, maximum=15)
