"""Settings of the safety state machine."""

from attrs import frozen

from teamrt.config.tunable import tunable


@frozen
class SafetySettings:
    """How slowly a robot drives while something is in doubt, and how it comes back."""

    proving_speed: float = tunable(
        1.0, "m/s", "until the robot has been seen to move as told", above=0, maximum=2
    )
    proving_turn_rate: float = tunable(4.0, "rad/s", "until then", above=0, maximum=10)
    first_leg: float = tunable(
        0.7, "rad", "by which its first trip starts off course; 0 for none", minimum=0, maximum=1.5
    )
    doubt_speed: float = tunable(
        1.0, "m/s", "while vision does not confirm the pose", above=0, maximum=2
    )
    fix_patience: float = tunable(
        0.25, "s", "without a new, accepted pose fix before the robot slows", above=0, maximum=2
    )
    crawl_speed: float = tunable(
        0.5, "m/s", "while its motion is in doubt, and by hand without vision", above=0, maximum=1
    )
    crawl_turn_rate: float = tunable(1.2, "rad/s", "of the same", above=0, maximum=3)
    put_down_time: float = tunable(
        2.0,
        "s",
        "of standing on the field before a robot is back",
        minimum=1.5,
        maximum=60,
    )
    return_time: float = tunable(
        3.0, "s", "for which it then keeps to the proving speed", minimum=0, maximum=60
    )
    skill_retry: float = tunable(
        5.0, "s", "before a failed skill is tried again; doubles with each failure", above=0
    )
