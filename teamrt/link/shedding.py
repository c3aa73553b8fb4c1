"""Makes a message fit its frame by leaving out what matters least."""

from collections.abc import Iterator
from typing import Any, NamedTuple

from attrs import NOTHING, evolve, fields

from teamrt.link.codec import WireError
from teamrt.link.detail import Detail
from teamrt.link.messages import CoachOrders, Health, Message, RobotReport
from teamrt.link.wire import Body, pack_body

FOR_DISPLAY = ("detail", "path", "cycle_time", "weights_mark", "learnt")
"""The fields of a report that only the coach's page reads."""

# A field that is not named here is optional, so one that is appended later is shed too.
_ESSENTIAL = frozenset(
    {"robot", "pose", "velocity", "ball", "has_ball", "role", "time_to_ball", "pass_plan"}
    | {"health", "relay", "game", "hold", "assignments", "receiving", "keeper", "sidelined", "play"}
    | {"manual", "clock", "released"}
)
_OPPONENTS_KEPT = 3  # these outlast all other optional fields
_LONGEST_TEXT = 60


class Trimmed(NamedTuple):
    packed: bytes
    #: The fields that were shortened or left out.
    shed: tuple[str, ...] = ()


def for_mates(report: RobotReport) -> RobotReport:
    blank = _blank(report)
    return evolve(report, **{name: getattr(blank, name) for name in FOR_DISPLAY})


def fit(body: Body, wanted: int, most: int) -> Trimmed:
    """Packs `body` into `wanted` bytes if its essentials allow, and always into `most`."""
    try:
        packed = pack_body(body)
        if len(packed) <= wanted or body.message is None:
            return Trimmed(packed)
        message = body.message
    except WireError:
        assert body.message is not None
        message = _without_unfit(body.message)
        packed = pack_body(evolve(body, message=message))
    for limit, shrink in ((wanted, _leaner), (most, _barer)):
        steps = shrink(message)
        while len(packed) > limit and (smaller := next(steps, None)):
            message, packed = smaller, pack_body(evolve(body, message=smaller))
    names = (field.name for field in fields(type(message)))
    return Trimmed(
        packed, tuple(n for n in names if getattr(message, n) != getattr(body.message, n))
    )


def _blank(message: Message) -> Message:
    required = (field.name for field in fields(type(message)) if field.default is NOTHING)
    return type(message)(*(getattr(message, name) for name in required))


def _with(message: Message, name: str, value: Any) -> Message:
    changes: dict[str, Any] = {name: value}
    return evolve(message, **changes)


def _size(message: Message, name: str) -> int:
    return len(pack_body(Body(message=_with(_blank(message), name, getattr(message, name)))))


def _without_unfit(message: Message) -> Message:
    """One NaN must not silence a member."""
    for field in fields(type(message)):
        try:
            _size(message, field.name)
        except WireError:
            unfit = getattr(_blank(message), field.name)
            message = _with(message, field.name, _LAST_RESORTS.get(field.name, unfit))
    return message


# The defaults of these would say that all is well.
_LAST_RESORTS = {"hold": "held", "health": Health(faults=("its health report does not fit",))}


def _leaner(message: Message) -> Iterator[Message]:
    """Ever smaller versions, down to the essentials."""
    if isinstance(message, RobotReport) and message.detail is not None:
        for detail in _shorter(message.detail):
            yield (message := evolve(message, detail=detail))
    blank = _blank(message)
    names = [field.name for field in fields(type(message)) if field.name not in _ESSENTIAL]
    names = [name for name in names if getattr(message, name) != getattr(blank, name)]
    names.sort(key=lambda n: (n not in FOR_DISPLAY, n != "opponents", -_size(message, n)))
    for last_pass in (False, True):
        for name in names:
            value = getattr(message, name)
            keep = _OPPONENTS_KEPT if name == "opponents" and not last_pass else 0
            if isinstance(value, tuple):
                while len(value) > keep:
                    value = value[: max(keep, len(value) * 7 // 8)]
                    yield (message := _with(message, name, value))
            elif not last_pass:
                yield (message := _with(message, name, getattr(blank, name)))


def _shorter(detail: Detail) -> Iterator[Detail]:
    yield (detail := evolve(detail, zones=(), cut=True))
    verdicts = tuple(evolve(verdict, parts=()) for verdict in detail.verdicts)
    yield evolve(detail, verdicts=verdicts)
    yield evolve(detail, verdicts=verdicts[: len(verdicts) // 2])
    yield evolve(detail, verdicts=(), vetoes=())


def _barer(message: Message) -> Iterator[Message]:
    """Cuts into the essentials, but never into what stops a robot."""
    if isinstance(message, CoachOrders):
        hold = message.hold and message.hold[:_LONGEST_TEXT]
        yield evolve(message, hold=hold)
        yield CoachOrders(message.game, hold, manual=message.manual)
        yield CoachOrders(hold=hold or "the coach's orders do not fit a frame")
        return
    faults = tuple(fault[:_LONGEST_TEXT] for fault in message.health.faults[:1])
    safety = evolve(message.health.safety, detail=message.health.safety.detail[:_LONGEST_TEXT])
    health, relay = (
        evolve(message.health, faults=faults, safety=safety, suspended=()),
        message.relay,
    )
    if relay is not None and relay.hold:
        relay = evolve(relay, hold=relay.hold[:_LONGEST_TEXT])
    yield evolve(message, health=health, relay=relay, role=message.role[:_LONGEST_TEXT])
    yield RobotReport(message.robot, message.pose, health=health)
