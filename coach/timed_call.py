"""A referee's call, and when it was made."""

from attrs import frozen

from teamrt.game.commands import Call


@frozen
class TimedCall:
    call: Call
    #: On the coach's clock, or in a replay from the start of the recording.
    time: float
    #: What the match clock showed; a replay does not say.
    clock: float | None = None
