"""The state of everything that moves, in plain floats, and its exchange with pymunk.

Asking pymunk for one body's attributes costs as much as the whole step, so all go in one batch.
"""

from array import array
from collections.abc import Sequence
from struct import iter_unpack

import pymunk
from pymunk.batch import BodyFields, Buffer, get_space_bodies, set_space_bodies

from teamrt.record.truth import TICK

_VELOCITIES = BodyFields.VELOCITY | BodyFields.ANGULAR_VELOCITY
_STATE = BodyFields.ANGLE | BodyFields.POSITION | _VELOCITIES


class Mover:
    """A pymunk body. A velocity that is set here counts from the next step."""

    def __init__(self, body: pymunk.Body) -> None:
        self.body = body
        self.x = self.y = self.heading = self.vx = self.vy = self.omega = 0.0

    def put(self, x: float, y: float, heading: float = 0.0) -> None:
        """Down, at rest."""
        self.x, self.y, self.heading = float(x), float(y), float(heading)
        self.body.position, self.body.angle = (x, y), heading
        self.vx = self.vy = self.omega = 0.0


class Stepper:
    """`movers` must be all the bodies that were added to the space."""

    def __init__(self, space: pymunk.Space, movers: Sequence[Mover]) -> None:
        self._space = space
        movers = [*movers, Mover(space.static_body)]
        self._sent, self._received = Buffer(), Buffer()
        get_space_bodies(space, BodyFields.BODY_ID, self._received)
        by_id = {mover.body.id: mover for mover in movers}
        self._movers = [by_id[each] for (each,) in iter_unpack("P", self._received.int_buf())]
        self._velocities = array("d", [0.0] * 3 * len(movers))
        self._sent.set_float_buf(self._velocities)

    def step(self) -> None:
        velocities: list[float] = []
        for each in self._movers:
            velocities += each.vx, each.vy, each.omega
        memoryview(self._velocities)[:] = array("d", velocities)
        set_space_bodies(self._space, _VELOCITIES, self._sent)
        self._space.step(TICK)
        self._received.clear()
        get_space_bodies(self._space, _STATE, self._received)
        states = iter_unpack("6d", self._received.float_buf())
        for each, state in zip(self._movers, states, strict=True):
            each.heading, each.x, each.y, each.vx, each.vy, each.omega = state
