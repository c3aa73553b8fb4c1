"""How a live match ended."""

from collections.abc import Mapping

from attrs import frozen

from teamrt.game.commands import Side


@frozen
class FieldResult:
    """What `teamrt field --json` prints. `play` passes it on, with nulls if the field died."""

    score: Mapping[Side, int] | None = None
    fouls: Mapping[Side, int] | None = None
    duration: float | None = None
    slipped: float | None = None
