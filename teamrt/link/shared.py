"""Values of a team's own types, shared between its robots' skills."""

from collections.abc import Iterable
from typing import Generic, Protocol, TypeVar

from attrs import frozen

from teamrt.link.codec import Codec, WireError
from teamrt.link.messages import Heard, RobotReport, SharedValue

__all__ = ["Aged", "Topic"]

T = TypeVar("T")

MAX_VALUE = 200
"""Bytes of one value with its name. All of a robot's values share its one frame."""

LIFETIME = 10.0
"""Seconds for which a value is repeated after a skill last shared it."""


@frozen
class Aged(Generic[T]):
    value: T
    #: Seconds since its sender's skill shared it.
    age: float


@frozen
class Notice:
    """A team-mate's value, still packed, and when on our clock it was shared."""

    robot: int
    name: str
    data: bytes
    time: float


class _HasNotices(Protocol):
    @property
    def time(self) -> float: ...
    @property
    def notices(self) -> tuple[Notice, ...]: ...
    @property
    def said(self) -> RobotReport: ...


class Topic(Generic[T]):
    """A name and a type: `GAP = Topic("gap", Vec)`.

    One skill returns `intent.sharing(GAP.of(point))`; team-mates call `GAP.read(world)`.
    """

    def __init__(self, name: str, kind: type[T]) -> None:
        self.name = name
        self._codec = Codec(kind, compact=True)

    def of(self, value: T) -> SharedValue:
        """The value, packed for `Intent.sharing`."""
        data = self._codec.pack(value)
        size = len(data) + len(self.name.encode())
        if size > MAX_VALUE:
            raise WireError(f"topic {self.name!r} takes {size} bytes, where {MAX_VALUE} fit")
        return SharedValue(self.name, data)

    def read(self, world: _HasNotices, *, own: bool = False) -> dict[int, Aged[T]]:
        """Each live team-mate's newest value by shirt number, but for any of another type.

        With `own`, also the value that this robot itself has shared.
        """
        found, notices = {}, list(world.notices)
        if own:
            robot, mine = world.said.robot, world.said.shared
            notices += (Notice(robot, each.name, each.data, world.time - each.age) for each in mine)
        for notice in notices:
            if notice.name == self.name:
                try:
                    value = self._codec.unpack(notice.data)
                except WireError:
                    continue
                found[notice.robot] = Aged(value, max(0.0, world.time - notice.time))
        return found


class Outbox:
    """Repeats what our skills shared, so that one frame that arrives is enough."""

    def __init__(self) -> None:
        self._values: dict[str, tuple[bytes, float]] = {}

    def update(self, now: float, shared: Iterable[SharedValue]) -> tuple[SharedValue, ...]:
        """Newest first, since a full frame sheds from the end."""
        for value in shared:
            self._values[value.name] = value.data, now
        if not self._values:
            return ()
        self._values = {k: v for k, v in self._values.items() if now - v[1] <= LIFETIME}
        values = (SharedValue(name, data, now - at) for name, (data, at) in self._values.items())
        return tuple(sorted(values, key=lambda value: value.age))


class Noticeboard:
    """Keeps team-mates' values until they expire or their sender falls silent."""

    def __init__(self, mate_timeout: float) -> None:
        self._timeout = mate_timeout
        self._notices: dict[tuple[int, str], Notice] = {}
        self._heard: dict[int, float] = {}

    def update(self, now: float, heard: Iterable[Heard]) -> tuple[Notice, ...]:
        for item in heard:
            if isinstance(item.message, RobotReport):
                robot = item.message.robot
                self._heard[robot] = item.time
                for value in item.message.shared:
                    time = item.time - max(0.0, value.age)
                    self._notices[robot, value.name] = Notice(robot, value.name, value.data, time)
        if not self._notices:
            return ()
        self._notices = {
            key: notice
            for key, notice in sorted(self._notices.items())
            if now - notice.time <= LIFETIME and now - self._heard[notice.robot] <= self._timeout
        }
        return tuple(self._notices.values())
