import pytest

from teamrt.cli.simulation import SOFTWARE
from teamrt.config.settings import Settings
from teamrt.geometry import ZERO, Pose, Vec
from teamrt.record.truth import BallTruth
from teamrt.sim.drill import Drill, DrillBall
from teamrt.studies import load_study
from teamrt.studies.keeper import keeper_report, shots
from teamrt.studies.study import Experiment

SETTINGS = Settings()


@pytest.mark.parametrize(("aside", "reachable"), [(0.55, True), (0.68, False)])
def test_reach_is_body_and_ball_plus_the_run_after_the_delay(aside, reachable):
    # 0.5 s less 0.1 s of delay at 3 m/s² is 0.24 m; body and ball add 0.36 m.
    way = shots.free_flight(SETTINGS, BallTruth(Vec(-5.5, aside), Vec(-10, 0)))
    assert shots.is_reachable(SETTINGS, Vec(-10.5, 0), way) == reachable


def test_a_ball_over_the_keeper_is_out_of_reach_and_a_wide_one_is_no_shot():
    assert not shots.is_reachable(SETTINGS, ZERO, [BallTruth(ZERO, Vec(-5, 0), height=0.9)])
    assert shots.free_flight(SETTINGS, BallTruth(Vec(-5, 2), Vec(-10, 0))) is None


@pytest.mark.parametrize(("aim", "saved"), [(0.0, True), (1.0, False)])
def test_a_shot_is_decided_as_soon_as_it_can_be(aim, saved):
    keeper = shots.Keeper(Experiment(SOFTWARE), Drill(1.0, ball=DrillBall(ZERO)), {})
    run = keeper.watch(Pose(-10.4, 0, 0), Vec(-8, 0), 0.3, seed=1)
    assert shots.is_saved(run, BallTruth(Vec(-8, 0), Vec(-3, aim).unit() * 10)) == saved
    assert run.arena.time < 0.8


def test_the_reports_shots_are_all_different():
    assert len({keeper_report.shot_for(seed) for seed in range(1, 626)}) == 625


@pytest.mark.parametrize("name", ["keeper-report", "keeper-shots"])
def test_both_policies_are_studied(name):
    findings = load_study(name).run(Experiment(SOFTWARE, runs=1))
    assert list(findings.figures[0].values) == [shots.OURS, shots.REPORT]
