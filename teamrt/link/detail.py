"""A robot's reasons, which it sends only while the coach asks for them."""

from attrs import frozen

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
