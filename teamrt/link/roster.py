"""Who is there: tells a member's live frames from recordings of them, and from a namesake's."""

from collections import deque
from collections.abc import Iterator
from math import inf

from attrs import Factory, define

from teamrt.link.sockets import Address
from teamrt.link.wire import Drop, Frame, FrameError

FRESH = 2.0
"""Seconds for which an echo of one of our frames proves that a frame was made just now."""

_SAME_RUN = 1 << 24  # serials this close come from one process
_RUNS_KEPT = 4  # for each member
_TAKEOVER = 0.3  # s of silence after which another process may have the number
_LOSS_FRAMES = 100
_RECENT_FRAMES = 3


@define
class Incarnation:
    """One life of a member's process."""

    serial: int
    address: Address
    #: When its newest frame came, even an unproven one.
    seen: float
    #: When its first and its newest proven frames came.
    since: float = inf
    proven: float = -inf
    #: When a frame last came from `address`.
    at_address: float = -inf
    _arrived: deque[int] = Factory(lambda: deque(maxlen=_LOSS_FRAMES))

    def advance(self, serial: int, now: float) -> None:
        self.serial, self.seen = serial, now
        self._arrived.append(serial)

    @property
    def loss(self) -> float:
        sent = min(_LOSS_FRAMES, self.serial - self._arrived[0] + 1)
        return 1.0 - sum(serial > self.serial - sent for serial in self._arrived) / sent


class Roster:
    """A frame counts only if it echoes a serial that we sent in the last FRESH seconds.

    Serials start at random, so no recording can do that, whatever the clocks say.
    """

    def __init__(self, me: int, first_serial: int) -> None:
        self._me, self._first = me, first_serial
        self._serial = first_serial - 1
        self._sent: deque[float] = deque()
        self._runs: dict[int, list[Incarnation]] = {}
        #: The run whose frames count, for each member that ever proved itself.
        self.holders: dict[int, Incarnation] = {}

    def next_serial(self, now: float) -> int:
        self._serial += 1
        self._sent.appendleft(now)
        while now - self._sent[-1] > FRESH:
            self._sent.pop()
        return self._serial

    def recent(self, now: float) -> Iterator[tuple[int, Incarnation]]:
        """Every run that we owe an echo, with its member; the proven ones first."""
        runs = [
            (m, run) for m, runs in self._runs.items() for run in runs if now - run.seen < FRESH
        ]
        return iter(sorted(runs, key=lambda pair: (now - pair[1].proven >= FRESH, pair[0])))

    def is_our_own(self, frame: Frame) -> bool:
        return frame.sender == self._me and self._first <= frame.serial <= self._serial

    def admit(self, frame: Frame, address: Address, now: float) -> bool:
        """Raises FrameError unless the frame counts. Returns whether its sender hears us now."""
        run = self._run_of(frame, address, now)
        if address == run.address:  # even one that somebody else's copy has overtaken
            run.at_address = now
        if frame.serial <= run.serial:
            raise FrameError(Drop.REORDERED)
        run.advance(frame.serial, now)
        behind = self._echo_behind(frame, now)
        if now - min(run.proven, run.at_address) > _TAKEOVER:
            run.address, run.at_address = address, now
        if behind is None:
            raise FrameError(Drop.UNPROVEN)
        run.since, run.proven = min(run.since, now), now
        self._claim(frame.sender, run, now)
        return behind < _RECENT_FRAMES

    def _run_of(self, frame: Frame, address: Address, now: float) -> Incarnation:
        runs = self._runs.setdefault(frame.sender, [])
        for run in runs:
            if abs(frame.serial - run.serial) < _SAME_RUN:
                return run
        if len(runs) == _RUNS_KEPT:
            # Recordings never prove themselves, so they push out only each other.
            runs.remove(min(runs, key=lambda run: (max(run.proven, now - FRESH), run.seen)))
        runs.append(Incarnation(frame.serial - 1, address, now))
        return runs[-1]

    def _echo_behind(self, frame: Frame, now: float) -> int | None:
        """How many frames we have sent since the one that it echoes; None without a fresh echo."""
        for member, serial in frame.echoes:
            if member == self._me:
                behind = self._serial - serial
                if 0 <= behind < len(self._sent) and now - self._sent[behind] <= FRESH:
                    return behind
        return None

    def _claim(self, member: int, run: Incarnation, now: float) -> None:
        if member == self._me:
            detail = f"runs twice: here and at {run.address[0]}; give each its own number"
            raise FrameError(Drop.NUMBER_TAKEN, detail, member)
        holder = self.holders.get(member, run)
        if holder is run or now - holder.proven > _TAKEOVER:
            self.holders[member] = run
            return
        # After a quick restart the old process is silent; a namesake goes on talking.
        both_live = min(holder.proven, now) - max(holder.since, run.since) > _TAKEOVER
        hosts = " and ".join(sorted((holder.address[0], run.address[0])))
        detail = f"runs twice: at {hosts}; give each its own number"
        raise FrameError(Drop.NUMBER_TAKEN, detail, member if both_live else None)
