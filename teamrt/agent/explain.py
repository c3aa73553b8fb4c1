"""Turns a cycle's reasons into the detail that the dashboard shows."""

from collections.abc import Iterator, Sequence
from struct import pack
from zlib import crc32

from teamrt.config.settings import Settings
from teamrt.decide.selector import Decision
from teamrt.geometry import Vec, clamp
from teamrt.link.codec import LARGEST
from teamrt.link.detail import Detail, KeepOut, SkillVerdict
from teamrt.link.messages import Weight
from teamrt.motion.zones import Box, Disc, Zone
from teamrt.rules.restrictions import Restrictions
from teamrt.world.world import World

__all__ = ["explain", "sketch", "weights_mark"]

_LONGEST_TEXT = 100
_MOST_CORNERS = 4


def explain(
    world: World, decision: Decision, allowed: Restrictions, vetoes: Sequence[str] = ()
) -> Detail:
    """The running skill comes first, then those that could run, the best first."""
    verdicts = sorted(
        decision.verdicts,
        key=lambda v: (v.skill != decision.skill, v.blocked_by is not None, -v.score),
    )
    return Detail(
        tuple(
            SkillVerdict(
                verdict.skill,
                verdict.score,
                tuple((_text(name), float(part)) for name, part in verdict.ranking.parts.items()),
                None if verdict.blocked_by is None else _text(verdict.blocked_by),
            )
            for verdict in verdicts
        ),
        tuple(_keep_outs(allowed.zones)),
        _text(world.game.halt) if world.game.halt else None,
        vetoes=tuple(map(_text, vetoes)),
    )


def sketch(path: Sequence[Vec]) -> tuple[Vec, ...]:
    """Few enough of a path's corners to travel in every report, the last one among them."""
    if len(path) <= _MOST_CORNERS:
        return tuple(path)
    return tuple(path[len(path) * (i + 1) // _MOST_CORNERS - 1] for i in range(_MOST_CORNERS))


def weights_mark(settings: Settings, sent: Sequence[Weight]) -> int:
    """A checksum of the mu-field weights that are configured or sent; 0 for none."""
    weights = {
        (f, term): value for f, terms in settings.mu.items() for term, value in terms.items()
    }
    weights |= {(each.field, each.term): each.value for each in sent}
    mark = 0
    for (field, term), value in sorted(weights.items()):
        # As the link rounds it, or the coach's own copy would differ from the robots'.
        mark = crc32(f"{field}.{term}".encode() + pack(">f", clamp(value, -LARGEST, LARGEST)), mark)
    return mark


def _text(words: object) -> str:
    """A skill's own words, which must not make the whole report unfit to send."""
    return str(words)[:_LONGEST_TEXT].encode(errors="replace").decode()


def _keep_outs(zones: Sequence[Zone]) -> Iterator[KeepOut]:
    for zone in zones:
        if isinstance(zone, Disc):
            yield KeepOut(zone.name, zone.centre, zone.centre, zone.radius)
        elif isinstance(zone, Box):
            yield KeepOut(zone.name, zone.low, zone.high)
