"""Settings of the safety state machine."""

from attrs import frozen

from teamrt.config.tunable import tunable


@frozen
class SafetySettings:
    """How slowly a robot drives while something is in doubt."""

    crawl_speed: float = tunable(
        0.4, "m/s", "of a robot that cannot trust its pose or its wheels", above=0, maximum=1
    )
    crawl_turn_rate: float = tunable(1.0, "rad/s", "of such a robot", above=0, maximum=3)
