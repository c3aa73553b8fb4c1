"""The figures that the goalkeeper's skills share."""

from typing import Literal

from attrs import frozen

from teamrt.config.tunable import tunable


@frozen
class KeeperSettings:
    """Where the goalkeeper stands."""

    policy: Literal["shortest-way", "arc-and-line"] = tunable(
        "shortest-way", "", 'how it keeps goal; "arc-and-line" is Lausen\'s, for comparison'
    )
    danger_zone: float = tunable(
        4.5, "m", "from the goal line, within which the ball keeps the arc smallest", minimum=0
    )
    radius: float = tunable(
        0.6, "m", "of the arc round the goal's middle, at its smallest", minimum=0.3, maximum=3
    )
    growth: float = tunable(
        0.1, "m", "added to the radius as the ball nears the half-way line", minimum=0, maximum=3
    )
    anticipation: float = tunable(
        0.35, "", "share of the way that it leans to where an opponent aims", minimum=0, maximum=1
    )
