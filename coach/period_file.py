"""Keeps the period over a restart. The referee box never repeats it, and the ends depend on it."""

import logging
from pathlib import Path

from coach.whole_file import replace_file
from teamrt.errors import InputError
from teamrt.game.state import Period
from teamrt.limits import KB, read_limited

_log = logging.getLogger(__name__)


class PeriodFile:
    def __init__(self, path: Path) -> None:
        self._path = path
        try:
            text = read_limited(path, KB).decode() if path.exists() else Period.PRE_GAME
            self.period = Period(text.strip())
            self._write()
        except (OSError, ValueError) as error:
            raise InputError(
                f"--period-file: {path}: {error}; name a writable file that is new "
                f"or holds one of {', '.join(Period)}"
            ) from None

    def keep(self, period: Period) -> None:
        if period is not self.period:
            self.period = period
            try:
                self._write()
            except OSError as error:
                _log.warning("a restart would forget the period: %s", error)

    def _write(self) -> None:
        replace_file(self._path, f"{self.period}\n".encode())
