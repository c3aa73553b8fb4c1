"""What a robot tells the team about its safety. `teamrt.safety` decides it."""

from enum import StrEnum

from attrs import frozen


class SafetyState(StrEnum):
    FREE = "free"
    #: It drives, but slowly.
    LIMITED = "limited"
    #: It stands until the cause is gone.
    STOPPED = "stopped"
    #: It stands until a person releases it.
    LOCKED = "locked"
    #: It is off for a repair, a card or a substitution, and people may be working on it.
    OUT_OF_SERVICE = "out_of_service"


@frozen
class SafetyStatus:
    """Whether the robot may move, and why not."""

    state: SafetyState = SafetyState.FREE
    #: One of the reasons in docs/safety.md; later releases may add more. Empty when free.
    reason: str = ""
    #: What the reason alone does not say, in plain words.
    detail: str = ""
