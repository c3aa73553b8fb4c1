"""The team plays on. Each failure that a random match has found is kept in `broken`."""

from pathlib import Path

import pytest

from roles.skills.ball_recovery import GetBall
from teamrt.cli.simulation import SOFTWARE
from teamrt.geometry import Pose, Vec
from teamrt.sim.drill import Drill, DrillBall, DrillRobot, load_drill
from teamrt.sim.examiner import examine
from teamrt.sim.lockstep import Simulation

DRILLS = sorted((Path(__file__).parent / "broken").glob("*.toml"))


@pytest.mark.parametrize("path", DRILLS, ids=lambda path: path.stem)
def test_drill(path):
    assert examine(SOFTWARE, load_drill(path)) == []


def test_a_robot_whose_get_ball_raises_leaves_the_ball_to_another(monkeypatch):
    act = GetBall.act
    monkeypatch.setattr(GetBall, "act", lambda s, w: 1 / 0 if w.me.robot == 2 else act(s, w))
    robots = DrillRobot(2, Pose(-1.6, 0, 0)), DrillRobot(3, Pose(-2, 2.5, 0))
    drill = Drill(4.5, ball=DrillBall(Vec(0, 0)), robots=robots)
    assert any(each.truth.robot(3).has_ball for each in Simulation.of_drill(SOFTWARE, drill))
