"""The JSON of the page's Plays tab."""

from typing import Any

from attrs import asdict

from coach.dashboard.moment import Moment
from roles.catalogue import make_play, play_classes
from teamrt.config.settings import Settings
from teamrt.errors import InputError

_STEPS: dict[tuple[str, tuple[str, ...]], list[str]] = {}


def plays_state(moment: Moment, settings: Settings) -> dict[str, Any]:
    """The play that is on or has just ended, and the record of all that were tried."""
    said = [report.play for report, _ in moment.reports if report.play]
    runs = {play.run: play for play in sorted(said, key=lambda p: (bool(p.outcome), p.step))}
    play = min(runs.values(), key=lambda each: bool(each.outcome), default=None)
    current = play and {
        "name": play.name,
        "cast": [{"part": part, "robot": robot} for part, robot in play.cast],
        "step": play.step,
        "steps": _steps(play.name, settings),
        "outcome": play.outcome,
        "reason": play.reason,
    }
    return {"current": current, "records": [asdict(each) for each in moment.orders.plays]}


def _steps(name: str, settings: Settings) -> list[str]:
    """In words. Empty where the play's code is not at hand, as with another team's recording."""
    key = name, settings.tactics.plays
    if key not in _STEPS:
        try:
            if name not in play_classes(settings):
                return []
            _STEPS[key] = [str(step) for step in make_play(name, settings).steps]
        except InputError:
            return []
    return _STEPS[key]
