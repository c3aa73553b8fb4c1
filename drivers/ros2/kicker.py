"""Kicker, ball handler and mouth sensor, on Bool and Vector3Stamped topics."""

from math import cos, inf, sin
from operator import attrgetter

import trio

from drivers.ros2 import messages
from drivers.ros2.conventions import header
from drivers.ros2.topics import Node, Publisher, Subscription
from teamrt.config.settings import Settings
from teamrt.motion.commands import Kick
from teamrt.world.percepts import KickerReading

_GRIP_PERIOD = 0.02  # s between repeats, by which the node can tell that the agent lives
_FRAME = "kicker"  # its x points out of the mouth, whichever axis of the base does


class Kicker:
    def __init__(self, settings: Settings, node: Node) -> None:
        self._node, self._platform = node, settings.platform
        self._kick = Publisher(node, "kick", messages.Vector3Stamped)
        self._grip = Publisher(node, "grip", messages.Bool) if node.settings.grip else None
        self._ready = _flag(node, "kicker_ready")
        self._has_ball = _flag(node, "has_ball") if node.settings.has_ball else None
        self._gripping, self._grip_sent = False, -inf

    def read(self) -> KickerReading:
        ready = self._ready.poll() or self._ready.fresh
        mouth = self._has_ball and (self._has_ball.poll() or self._has_ball.fresh)
        has_ball = mouth.value if mouth else None
        fault = self._kick.fault() or self._ready.fault()
        return KickerReading(has_ball, bool(ready and ready.value and not fault), fault)

    def grip(self, on: bool) -> None:
        now = trio.current_time()
        if self._grip and (on != self._gripping or now - self._grip_sent >= _GRIP_PERIOD):
            self._gripping, self._grip_sent = on, now
            self._grip.publish(messages.Bool(on))

    def kick(self, kick: Kick) -> None:
        if kick.speed > 0 and self.read().fault is None:
            speed = min(kick.speed, self._platform.max_kick_speed)
            rise = self._platform.lob_angle if kick.lob else 0.0
            velocity = messages.Vector3(speed * cos(rise), 0.0, speed * sin(rise))
            self._kick.publish(messages.Vector3Stamped(header(self._node.now(), _FRAME), velocity))

    def problems(self) -> list[str]:
        self.read()
        found = [*self._kick.problems(), *self._ready.problems()]
        if self._grip and self._platform.handler == "active":
            found += self._grip.problems()
        return found + (self._has_ball.problems(optional=True) if self._has_ball else [])


def _flag(node: Node, key: str) -> Subscription[bool]:
    return Subscription(node, key, messages.Bool, attrgetter("data"), node.settings.timeout)
