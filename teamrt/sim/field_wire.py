"""The earlier path of `teamrt.sim.live.field_wire`, kept for programs."""

from teamrt.sim.live.field_wire import (
    MAX_DATAGRAM,
    REPLIES,
    REQUESTS,
    SILENCE,
    Actuate,
    Give,
    Look,
    PlaceBall,
    Reply,
    Request,
    Sensed,
    View,
)

__all__ = [
    "MAX_DATAGRAM",
    "REPLIES",
    "REQUESTS",
    "SILENCE",
    "Actuate",
    "Give",
    "Look",
    "PlaceBall",
    "Reply",
    "Request",
    "Sensed",
    "View",
]
