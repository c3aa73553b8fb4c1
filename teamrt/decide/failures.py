"""The skills that have failed, and when each is tried again."""

import logging
import traceback
from pathlib import Path

from attrs import define

import teamrt
from teamrt.decide.skill import Skill, skill_name

log = logging.getLogger(__name__)

_RUNTIME = str(Path(teamrt.__file__).parent / "_")[:-1]  # with the separator
_LONGEST_WAIT = 60.0  # s, unless the first is longer
_LONGEST_TEXT = 160
_EXPLAINED = 2  # suspended skills whose error travels in the report; the others give their name


@define
class _Failure:
    error: str
    until: float
    wait: float


class Failures:
    """A skill that fails is suspended, each time for twice as long."""

    def __init__(self, first_wait: float) -> None:
        self._first_wait = first_wait
        self._failures: dict[str, _Failure] = {}

    @property
    def errors(self) -> dict[str, str]:
        """Every skill that has ever failed, with its latest error."""
        return {name: failure.error for name, failure in self._failures.items()}

    def note(self, now: float, skill: Skill, error: BaseException) -> None:
        name, words = skill_name(skill), _in_words(skill, error)
        before = self._failures.get(name)
        wait = max(self._first_wait, min(2 * before.wait, _LONGEST_WAIT) if before else 0.0)
        self._failures[name] = _Failure(words, now + wait, wait)
        news = before is None or before.error != words
        log.error(
            "skill %s is suspended for %g s: %s",
            name,
            wait,
            words,
            exc_info=error if news else None,
        )

    def reason(self, now: float, name: str) -> str | None:
        """The error for which a skill is suspended now, if it is."""
        failure = self._failures.get(name)
        return failure.error if failure and now < failure.until else None

    def suspended(self, now: float) -> tuple[str, ...]:
        """For the robot's health."""
        if not self._failures:
            return ()
        waiting = [(name, each) for name, each in self._failures.items() if now < each.until]
        return tuple(
            f"{name}: {failure.error}" if index < _EXPLAINED else name
            for index, (name, failure) in enumerate(waiting)
        )


def _in_words(skill: Skill, error: BaseException) -> str:
    """One short line that is fit to send, and ends with the place to look."""
    try:
        message = " ".join(str(error).split())
    except Exception:
        message = ""
    text = f"{type(error).__name__}: {message}"[:_LONGEST_TEXT] + _place(skill, error)
    return text.encode(errors="replace").decode()


def _place(skill: Skill, error: BaseException) -> str:
    """The innermost line of the skill's own file, or of any other outside the runtime.

    An error in steering has passed through neither, so the skill's `act` is named.
    """
    act = getattr(getattr(skill, "act", None), "__code__", None)
    lines = [(act.co_filename, act.co_firstlineno)] if act else []
    lines += [(f.f_code.co_filename, line) for f, line in traceback.walk_tb(error.__traceback__)]
    foreign = [each for each in lines if not each[0].startswith((_RUNTIME, "<"))]
    own = [each for each in foreign[1:] if act and each[0] == act.co_filename]
    for file, line in reversed(own or foreign):
        return f" ({Path(file).name}:{line})"
    return ""
