"""Publishers and subscriptions that can say why nothing passes.

A frozen node stays matched for 20 s, so only the age of its messages tells whether it lives.
"""

from collections.abc import Callable
from math import inf
from typing import Any, Generic, TypeVar

import trio
from attrs import frozen

from drivers.ros2.conventions import UnusableError, seconds
from drivers.ros2.dds import Participant, ros_type
from drivers.ros2.graph import Topic
from teamrt.agent.devices import Mistake
from teamrt.config.tables.ros2 import Ros2Settings

T = TypeVar("T")

_DISCOVERY = 2.0  # s; it was measured to take up to 1.2
_CLOCK_SLACK = 0.05  # s by which another computer's clock may be ahead


@frozen
class Stamped(Generic[T]):
    """`time` is ROS time."""

    time: float
    value: T


class Node:
    """One robot's view of ROS: the participant, and the settings that name things."""

    def __init__(self, participant: Participant, settings: Ros2Settings, robot: int) -> None:
        self.participant = participant
        self.settings = settings
        self.now = participant.now
        self._robot = robot
        self._started = trio.current_time()

    def topic(self, key: str, kind: Any, ours: bool) -> Topic:
        name = self.settings.resolve(getattr(self.settings, key), self._robot)
        return Topic(key, name, ros_type(kind.__idl_typename__), ours)

    def obstacle(self, topic: Topic) -> str | None:
        found = self.participant.graph.obstacle(topic)
        if found and trio.current_time() - self._started < _DISCOVERY:
            return f"waiting for {topic.name}"
        return found

    def problems(self, topic: Topic, fault: str | None, grade: type[str] = Mistake) -> list[str]:
        others = [text for text in self.participant.graph.problems(topic) if text != fault]
        return [grade(fault), *others] if fault else others


class Publisher:
    def __init__(self, node: Node, key: str, kind: type) -> None:
        self._node, self._topic = node, node.topic(key, kind, ours=True)
        self.publish = node.participant.writer(self._topic.name, kind)

    def fault(self) -> str | None:
        return self._node.obstacle(self._topic)

    def problems(self) -> list[str]:
        return self._node.problems(self._topic, self.fault())


class Subscription(Generic[T]):
    """Keeps the newest message that is neither too old nor refused by `decode`."""

    def __init__(
        self,
        node: Node,
        key: str,
        kind: type,
        decode: Callable[[Any], T],
        timeout: float,
        wakes: bool = False,
    ) -> None:
        self._node, self._topic = node, node.topic(key, kind, ours=False)
        self._take = node.participant.reader(self._topic.name, kind, wakes)
        self._decode, self._timeout = decode, timeout
        self._newest: Stamped[T] | None = None
        self._refusal: str | None = None
        self._refused = -inf
        self.name = self._topic.name

    @property
    def fresh(self) -> Stamped[T] | None:
        """The newest message that `poll` has taken, unless it is too old by now."""
        newest = self._newest
        return newest if newest and self._is_fresh(newest.time) else None

    def poll(self) -> Stamped[T] | None:
        """A message that was not returned before."""
        try:
            if (taken := self._take()) is not None:
                return self._accept(*taken)
        except ValueError as error:
            unreadable = f"cannot be read ({error}); correct the node"
            self._refusal = str(error) if isinstance(error, UnusableError) else unreadable
            self._refused = trio.current_time()
        return None

    def fault(self) -> str | None:
        """Why nothing is `fresh`. The text stays the same for as long as the cause does."""
        if self.fresh:
            return None
        if trio.current_time() - self._refused < _DISCOVERY:
            return f"{self.name} {self._refusal}"
        silent = f"{self.name} is silent; its node must publish at least every {self._timeout:g} s"
        return self._node.obstacle(self._topic) or silent

    def problems(self, optional: bool = False) -> list[str]:
        """A robot can play without an optional topic, and need not have it at all."""
        if optional and not self._node.participant.graph.is_used(self._topic):
            return []
        return self._node.problems(self._topic, self.fault(), str if optional else Mistake)

    def _is_fresh(self, time: float) -> bool:
        return -_CLOCK_SLACK <= self._node.now() - time <= self._timeout

    def _accept(self, message: Any, written: float) -> Stamped[T] | None:
        time = seconds(message.header.stamp) if hasattr(message, "header") else written
        if not self._is_fresh(time):
            if time < written - self._timeout or time > self._node.now():
                raise UnusableError(self._why_not_fresh(time))
            if self._newest is None:
                raise UnusableError(
                    "arrives too late; if from another computer, synchronise clocks"
                )
            return None  # it only waited too long, here or on its way
        if (last := self.fresh) and time <= last.time:
            return None
        self._newest, self._refused = Stamped(time, self._decode(message)), -inf
        return self._newest

    def _why_not_fresh(self, time: float) -> str:
        if time == 0:
            return "has no stamp; set header.stamp"
        if time > self._node.now():
            return "is stamped in the future; synchronise the computers' clocks"
        return (
            f"is stamped over {self._timeout:g} s ago; "
            "publish new data, stamped by the wall clock and without use_sim_time"
        )
