"""The safety state machine.

In every cycle the supervisor lists the causes that hold. The gravest becomes an event, and
`TRANSITIONS` gives the next state. The first three states simply follow the causes. The other two
outlast theirs: only what a person does leads out of them, and only once the cause is gone. An
event that a state's row does not name changes nothing.
"""

from collections.abc import Mapping, Sequence
from math import inf

from attrs import evolve, frozen

from teamrt.config.tables.safety import SafetySettings
from teamrt.geometry import STILL, Twist, clamp
from teamrt.link.safety import SafetyState, SafetyStatus
from teamrt.safety.reasons import EFFECTS, Cause, Event, Reason

FREE, LIMITED, STOPPED, LOCKED, OUT_OF_SERVICE = SafetyState

_FOLLOWING = {
    Event.CLEAR: FREE,
    Event.LIMIT: LIMITED,
    Event.STOP: STOPPED,
    Event.WITHDRAW: OUT_OF_SERVICE,
    Event.LOCK: LOCKED,
}
TRANSITIONS: Mapping[SafetyState, Mapping[Event, SafetyState]] = {
    FREE: _FOLLOWING,
    LIMITED: _FOLLOWING,
    STOPPED: _FOLLOWING,
    LOCKED: {Event.RELEASE: STOPPED},
    OUT_OF_SERVICE: {
        Event.RELEASE: STOPPED,
        Event.PUT_DOWN: STOPPED,
        Event.WITHDRAW: OUT_OF_SERVICE,
        Event.LOCK: LOCKED,
    },
}

_GRAVITY = {reason: rank for rank, reason in enumerate(Reason)}


@frozen
class Permit:
    """What the robot may do in this cycle."""

    status: SafetyStatus
    #: Why it must stand still, in plain words; None if it may move.
    halt: str | None = None
    #: In m/s and rad/s.
    speed: float = inf
    turn_rate: float = inf
    may_kick: bool = True
    #: Why it is unfit to play, in plain words.
    faults: tuple[str, ...] = ()
    #: The drive test's velocity, in the robot's frame. It replaces whatever a skill wants.
    test: Twist | None = None

    def limit(self, velocity: Twist) -> Twist:
        """As much of a velocity in the robot's frame as is permitted, in the same direction."""
        if self.test is not None:
            return self.test
        if self.halt is not None or not velocity.is_finite():
            return STILL
        if self.speed == self.turn_rate == inf:
            return velocity
        linear = velocity.linear.limited(self.speed)
        return Twist(linear.x, linear.y, clamp(velocity.omega, -self.turn_rate, self.turn_rate))


_UNHINDERED = Permit(SafetyStatus())


class SafetyMachine:
    def __init__(self, settings: SafetySettings, robot: int | None = None) -> None:
        self._settings, self._robot = settings, robot
        self.state = STOPPED
        #: What brought the machine into its state.
        self._cause: Cause | None = None
        #: The same causes give the very same permit, so a caller sees a change at a glance.
        self._asked: tuple[list[Cause], bool] | None = None
        self._answer = _UNHINDERED

    def update(
        self, causes: Sequence[Cause], action: Event | None = None, *, by_hand: bool = False
    ) -> Permit:
        """`action` is what a person has just done, and `by_hand` whether one drives the robot."""
        if not causes and self.state is FREE:
            return _UNHINDERED
        if action or (causes, by_hand) != self._asked:
            self._asked, self._answer = (list(causes), by_hand), self._step(causes, action, by_hand)
            if action:  # the same causes may lead on from the new state
                self._asked = None
        return self._answer

    def _step(self, causes: Sequence[Cause], action: Event | None, by_hand: bool) -> Permit:
        ranked = sorted(
            ((self._event(cause, by_hand), cause) for cause in causes),
            key=lambda pair: (pair[0] is Event.LIMIT, _GRAVITY[pair[1].reason]),
        )
        event, cause = ranked[0] if ranked else (Event.CLEAR, None)
        if action and _FOLLOWING[event] is not self.state:
            self.state = TRANSITIONS[self.state].get(action, self.state)
        if state := TRANSITIONS[self.state].get(event):
            self.state, self._cause = state, cause
        if self._cause is None:
            return _UNHINDERED
        return self._permit(self._cause, [cause for _, cause in ranked])

    def _event(self, cause: Cause, by_hand: bool) -> Event:
        effect = EFFECTS[cause.reason]
        return Event.LIMIT if by_hand and effect.crawl else effect.event

    def _permit(self, main: Cause, causes: Sequence[Cause]) -> Permit:
        status = SafetyStatus(self.state, main.reason.value, main.detail)
        every = dict.fromkeys((main, *causes))
        faults = tuple(
            cause.words_for(self._robot) for cause in every if EFFECTS[cause.reason].fault
        )
        if self.state is not LIMITED:
            return Permit(
                status, main.words_for(self._robot), 0.0, 0.0, may_kick=False, faults=faults
            )
        caps = [self._capped(cause) for cause in causes]
        speed, turn_rate = min(cap.speed for cap in caps), min(cap.turn_rate for cap in caps)
        may_kick = all(EFFECTS[cause.reason].kicks for cause in causes)
        return Permit(status, None, speed, turn_rate, may_kick, faults)

    def _capped(self, cause: Cause) -> Cause:
        if EFFECTS[cause.reason].event is Event.LIMIT:
            return cause
        settings = self._settings
        return evolve(cause, speed=settings.crawl_speed, turn_rate=settings.crawl_turn_rate)
