import pytest

from coach.period_file import PeriodFile
from teamrt.config.tables.rules import Rules
from teamrt.errors import InputError
from teamrt.game.commands import Call, Command
from teamrt.game.state import Period
from teamrt.game.tracker import GameTracker


def test_a_restarted_coach_is_still_in_the_second_half(tmp_path):
    PeriodFile(tmp_path / "period").keep(Period.SECOND_HALF)
    tracker = GameTracker(Rules())
    tracker.resume(PeriodFile(tmp_path / "period").period)
    for call in (Call(Command.STOP), Call(Command.FREEKICK, "us"), Call(Command.START)):
        tracker.apply(call, 1.0)
    assert tracker.state(2.0).period is Period.SECOND_HALF


def test_another_file_is_refused_and_left_alone(tmp_path):
    (path := tmp_path / "notes").write_text("mine")
    with pytest.raises(InputError, match="second_half"):
        PeriodFile(path)
    assert path.read_text() == "mine"
