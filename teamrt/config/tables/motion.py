"""Which motion methods a robot uses, and their figures."""

from typing import Literal

from attrs import frozen

from teamrt.config.tunable import tunable

LawName = Literal[
    "fastest", "stabilise", "track", "track-discrete", "cubic", "velocity-limit", "turn-then-drive"
]
Priority = Literal["equal", "linear", "angular"]


@frozen
class MotionSettings:
    """How the robot drives. The defaults are the best methods in the studies."""

    law: LawName = tunable("fastest", "", "how a robot gets to its target")
    avoidance: Literal["predictive", "tangent", "off"] = tunable(
        "predictive", "", "how it gets round what is in the way"
    )
    prediction: bool = tunable(True, "", "act on the field as it will be after the delay")
    limiter: Literal["direction-first", "plain"] = tunable(
        "direction-first", "", "how a change of velocity is cut to the acceleration limit"
    )
    priority: Priority = tunable("equal", "", "which motion a saturated wheel serves first")
    arc_correction: bool = tunable(True, "", "keep the course over the ground while turning")
    unstuck: bool = tunable(True, "", "back away and go round when the robot is stuck")
    margin: float = tunable(0.2, "m", "gap kept to other robots", minimum=0, maximum=2)
    dribble_margin: float = tunable(
        0.15,
        "m",
        "added to motion.margin when a GoTo, not a Dribble, has the ball",
        minimum=0,
        maximum=2,
    )
    braking_share: float = tunable(
        0.9, "", "of the acceleration that plans count on; the rest corrects", above=0, maximum=1
    )
    settle_rate: float = tunable(
        9.0, "1/s", "at which the last centimetres are closed", above=0, maximum=30
    )
    stabilise_pole: float = tunable(1.4, "1/s", 'of the "stabilise" law', above=0, maximum=20)
    heading_pole: float = tunable(
        0.89,
        "",
        'share of the heading error that a "stabilise" cycle leaves',
        above=0,
        maximum=0.99,
    )
    track_pole: float = tunable(1.0, "1/s", 'double pole of the "track" laws', above=0, maximum=20)
    stuck_speed: float = tunable(0.5, "m/s", "commanded, below which no robot is stuck", above=0)
    stuck_mismatch: float = tunable(
        0.65, "", "share by which a stuck robot's true speed differs", above=0, maximum=1
    )
    stuck_time: float = tunable(0.5, "s", "over which the speeds are compared", above=0, maximum=5)
