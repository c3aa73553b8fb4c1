"""A robot's reasons, which it sends only while the coach asks for them."""

from math import ceil

from attrs import evolve, frozen

from teamrt.geometry import Vec


@frozen
class SkillVerdict:
    skill: str
    score: float
    parts: tuple[tuple[str, float], ...] = ()
    #: The first hard condition that failed.
    blocked_by: str | None = None


@frozen
class KeepOut:
    """Everything within `radius` of a box, which may be a single point."""

    name: str
    low: Vec
    high: Vec
    radius: float = 0.0


@frozen
class Detail:
    verdicts: tuple[SkillVerdict, ...] = ()
    zones: tuple[KeepOut, ...] = ()
    #: Why the robot stands still, whatever its skills want.
    halt: str | None = None
    #: Whether something was left out to fit the link.
    cut: bool = False
    #: On the link, the whole travels in pages; only page 0 has the zones.
    page: int = 0
    #: What the guard has cut or dropped, in words.
    vetoes: tuple[str, ...] = ()


def turn_to_page(whole: Detail, turn: int, size: int) -> Detail:
    """Successive turns go round the pages. The first verdict, the running skill's, is on each."""
    first, others = whole.verdicts[:1], sorted(whole.verdicts[1:], key=lambda each: each.skill)
    page = turn % (1 + ceil(len(others) / size))
    if page == 0:
        return evolve(whole, verdicts=first)
    shown = others[(page - 1) * size : page * size]
    return evolve(whole, verdicts=(*first, *shown), zones=(), page=page)
