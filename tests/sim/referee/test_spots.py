import pytest

from teamrt.config.tables.field import Field
from teamrt.game.commands import Call, Command
from teamrt.geometry import Vec
from teamrt.sim.judge import Foul
from teamrt.sim.referee.spots import after_fouls

OUR_THROW_IN = Call(Command.THROWIN, "us"), Vec(2, 7)


@pytest.mark.parametrize(
    ("kind", "teams", "at", "command", "taker", "spot"),
    [
        ("dribble_radius", ["us"], (1, 2), "FREEKICK", "them", (1, 2)),
        ("area_time", ["us"], (-9.5, 3), "FREEKICK", "them", (-7.4, 3.5)),
        ("pushing", ["us"], (-9.5, 3), "PENALTY", "them", (-7.4, 0)),
        ("pushing", ["us"], (9.5, -3), "FREEKICK", "them", (7.4, -3.5)),
        ("pushing", ["us", "them"], (1, 2), "DROP_BALL", None, (1, 2)),
        ("aimless_lob", ["us"], (5, 2), "FREEKICK", "them", (0, 2)),
        ("restart_distance", ["them"], (1, 6), "THROWIN", "us", (2, 7)),
        ("restart_distance", ["us"], (1, 6), "FREEKICK", "them", (2, 7)),
    ],
)
def test_a_foul_gets_the_right_restart(kind, teams, at, command, taker, spot):
    fouls = [Foul(1.0, kind, team, 2, Vec(*at)) for team in teams]
    assert after_fouls(Field(), fouls, OUR_THROW_IN) == (Call(command, taker), Vec(*spot))
