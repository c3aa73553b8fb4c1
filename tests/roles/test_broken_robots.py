"""The team plays on. Keep each failure that a random match finds as a drill in `broken`."""

from pathlib import Path

import pytest

from roles.skills.ball_recovery import GetBall
from teamrt.cli.simulation import SOFTWARE
from teamrt.config.load import Configuration
from teamrt.config.settings import Settings, TeamSettings
from teamrt.geometry import Pose, Vec
from teamrt.sim.drill import Drill, DrillBall, DrillRobot, load_drill
from teamrt.sim.examiner import examine
from teamrt.sim.faults.draw import Misfortune
from teamrt.sim.lockstep import Simulation
from teamrt.sim.statistics import MatchWatch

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


@pytest.mark.parametrize("seed", [1, 2])
def test_a_short_match_full_of_faults_has_no_hazard(seed):
    settings = Settings(team=TeamSettings(robots=(1, 2, 3)))
    team = Configuration("settings", settings, dict.fromkeys((1, 2, 3), settings))
    faults = Misfortune(4).draw(seed, team, 12.0)
    match = Simulation.of_match(SOFTWARE, team, "idle", seed=seed, duration=12.0, faults=faults)
    watch = MatchWatch(settings)
    for snapshot in match:
        watch.see(snapshot)
    found = watch.statistics()
    assert (len(found.faults), found.incidents, match.failures) == (4, [], [])
