"""The states of the team's claim on the ball, and what leads from one to the next.

At most one robot owns the ball. In each cycle the events of the present state are tried in the
order of its row, and the first that has happened gives the next state and the next owner. Every
state in which the team waits for its owner has a `STALLED` or `EXPIRED` way out.
"""

from collections.abc import Mapping
from enum import Enum, auto


class State(Enum):
    FREE = auto()  # nobody owns it
    CHASING = auto()
    HOLDING = auto()
    RECEIVING = auto()  # a pass is on its way to the owner
    FACING = auto()  # their restart, or a dropped ball
    LINING_UP = auto()  # our restart, before START
    TAKING = auto()  # after START
    KICKING = auto()  # the taker has touched the ball, so it would be a foul for another to
    MAKING_WAY = auto()  # two of ours may not be near the ball, so the old taker leaves first


class Event(Enum):
    CHOSEN = auto()  # the coach's nominee, or else the soonest
    CLAIMED = auto()  # another robot says that it owns the ball
    OUTRUN = auto()  # this robot is clearly sooner
    CAUGHT = auto()
    LOST = auto()  # the owner no longer has it, and no pass is under way
    PASSED = auto()
    TOUCHED = auto()
    OUR_RESTART = auto()
    THEIR_RESTART = auto()
    STARTED = auto()
    IN_PLAY = auto()
    GONE = auto()  # the owner cannot play, may not, or does not know that it should
    UNABLE = auto()  # the taker cannot kick or grip, and another can
    STALLED = auto()  # the owner makes no progress, and is passed over for a while
    EXPIRED = auto()
    CLEARED = auto()


_CALLED = {Event.OUR_RESTART: State.LINING_UP, Event.THEIR_RESTART: State.FACING}

TRANSITIONS: Mapping[State, Mapping[Event, State]] = {
    State.FREE: {
        Event.PASSED: State.RECEIVING,
        Event.CAUGHT: State.HOLDING,
        Event.CLAIMED: State.CHASING,
        Event.CHOSEN: State.CHASING,
    },
    State.CHASING: {
        Event.PASSED: State.RECEIVING,
        **_CALLED,
        Event.CAUGHT: State.HOLDING,
        Event.GONE: State.FREE,
        Event.STALLED: State.FREE,
        Event.CLAIMED: State.CHASING,
        Event.OUTRUN: State.CHASING,
    },
    State.HOLDING: {
        Event.PASSED: State.RECEIVING,
        **_CALLED,
        Event.LOST: State.CHASING,
        Event.STALLED: State.FREE,
    },
    State.RECEIVING: {
        Event.PASSED: State.RECEIVING,
        Event.LOST: State.CHASING,
    },
    State.FACING: {
        Event.IN_PLAY: State.CHASING,
        Event.OUR_RESTART: State.LINING_UP,
        Event.GONE: State.FREE,
        Event.CLAIMED: State.FACING,
        Event.OUTRUN: State.FACING,
    },
    State.LINING_UP: {
        Event.IN_PLAY: State.CHASING,
        Event.THEIR_RESTART: State.FACING,
        Event.STARTED: State.TAKING,
        Event.GONE: State.MAKING_WAY,
        Event.UNABLE: State.MAKING_WAY,
        Event.STALLED: State.MAKING_WAY,
        Event.CLAIMED: State.LINING_UP,
        Event.OUTRUN: State.LINING_UP,
    },
    State.TAKING: {
        Event.IN_PLAY: State.CHASING,
        **_CALLED,
        Event.TOUCHED: State.KICKING,
        Event.GONE: State.MAKING_WAY,
        Event.UNABLE: State.MAKING_WAY,
        Event.STALLED: State.MAKING_WAY,
        Event.CLAIMED: State.TAKING,
        Event.OUTRUN: State.TAKING,
    },
    State.KICKING: {
        Event.PASSED: State.RECEIVING,
        Event.IN_PLAY: State.CHASING,
        **_CALLED,
        Event.EXPIRED: State.FREE,
    },
    State.MAKING_WAY: {
        Event.CLEARED: State.FREE,
    },
}
