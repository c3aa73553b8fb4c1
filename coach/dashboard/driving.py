"""The coach's side of the dead-man control.

A page drives in sessions. One begins with a press and repeats its whole wish many times a second.
Each request quotes the coach's clock from an earlier answer, and holds for a lease from that time,
not from its arrival. So in a hiccup the robot brakes, and goes on if the control is still held.
A session that has ended, or has been silent for longer, never resumes: that takes a new press.
"""

from typing import Literal

from attrs import define, frozen

from coach.core import Coach
from coach.manual import Lease
from teamrt.errors import InputError
from teamrt.geometry import STILL, Twist
from teamrt.link.manual import LEASE, ManualKick, ManualOrder, milliseconds

_KICK_WITHIN = 0.5  # s; time to fetch the robot's clock, and to lose a few frames
_HICCUP = 0.75  # s without a timely request that a session survives
_TOO_SLOW = (
    f"no request reached the coach in time for {_HICCUP} s, as a computer or the network is busy"
)
_ENDED_KEPT = 256
_ABSURD = 100.0  # m/s or rad/s


class RefusedError(Exception):
    """The request is well formed, but may not be carried out now."""


@frozen
class DriveRequest:
    robot: int
    #: Chosen by the page, and new for every press.
    session: str
    #: Rises with every request of a session.
    serial: int = 0
    #: The `time` of the newest answer or state.
    time: float = 0.0
    velocity: Twist = STILL
    frame: Literal["robot", "field"] = "robot"
    handler: bool = False
    #: How many kicks the session has asked for, and whether the last is a lob.
    kicks: int = 0
    lob: bool = False
    end: bool = False


@define
class _Session:
    name: str
    lapses: float
    lease: Lease
    serial: int = -1
    kicks: int = 0


class Driving:
    """At most one session for each robot."""

    def __init__(self, coach: Coach) -> None:
        self._coach = coach
        self._sessions: dict[int, _Session] = {}
        #: Why each ended, the oldest first.
        self._ended: dict[str, str] = {}

    def follow(self, asked: DriveRequest, now: float) -> str:
        """Raises if the session may not go on."""
        robot, session = asked.robot, self._session(asked, now)
        if asked.serial <= session.serial or not 0 <= now - asked.time < LEASE:
            return "That request is out of date, and was ignored."
        if max(asked.velocity.speed, abs(asked.velocity.omega)) > _ABSURD:
            raise InputError("velocity: give [vx, vy, omega] in m/s and rad/s.")
        kick, kick_until = session.lease.order.kick, session.lease.kick_until
        if asked.kicks > session.kicks:
            number = max(milliseconds(now), kick.number + 1 if kick else 0)
            kick, kick_until = ManualKick(number, asked.lob), asked.time + _KICK_WITHIN
        order = ManualOrder(robot, 0, asked.velocity, asked.frame == "field", asked.handler, kick)
        session.serial, session.kicks = asked.serial, max(session.kicks, asked.kicks)
        session.lapses = asked.time + _HICCUP
        session.lease = Lease(order, asked.time + LEASE, kick_until)
        self._coach.drive(session.lease)
        return f"Robot {robot} is driven by hand."

    def end(self, name: str, why: str = "the control was let go, or a request was refused") -> None:
        """Also of a session whose first request is still on its way."""
        self._ended.setdefault(name, why)
        if len(self._ended) > _ENDED_KEPT:
            del self._ended[next(iter(self._ended))]
        for robot, session in list(self._sessions.items()):
            if session.name == name:
                del self._sessions[robot]
                if session.serial >= 0:
                    self._coach.drive(Lease(ManualOrder(robot)))

    def interrupt(self, why: str, robot: int | None = None) -> None:
        """End this robot's session, or every one."""
        for number, session in list(self._sessions.items()):
            if robot in (None, number):
                self.end(session.name, why)

    def _session(self, asked: DriveRequest, now: float) -> _Session:
        for lapsed in [each for each in self._sessions.values() if each.lapses <= now]:
            self.end(lapsed.name, _TOO_SLOW)
        if why := self._ended.get(asked.session):
            raise RefusedError(f"Driving was interrupted: {why}. Let go, and press again.")
        new = _Session(asked.session, now + _HICCUP, Lease(ManualOrder(asked.robot)))
        session = self._sessions.setdefault(asked.robot, new)
        if session.name != asked.session:
            raise RefusedError(f"Robot {asked.robot} is being driven from another page.")
        return session
