"""Which goal we attack, for sensors that know the hall but not the match."""

from typing import Literal

from attrs import frozen

from teamrt.config.tunable import tunable

End = Literal["+x", "-x"]


@frozen
class EndSettings:
    """Where the opponents' goal is in the venue's frame, as the toss decides."""

    first_half: End = tunable("+x", "", "the goal that we attack first; ends change at half-time")
    overtime: End = tunable("+x", "", "the goal that we attack in the first half of overtime")
    shootout: End = tunable("+x", "", "the goal that we shoot at in a shoot-out")
