import pytest
from attrs import evolve

from teamrt.cli.simulation import SOFTWARE
from teamrt.config.settings import Settings
from teamrt.game.commands import Call, Command
from teamrt.geometry import STILL, ZERO, Pose, Vec
from teamrt.record.truth import BallTruth, Contact, RobotTruth, Truth
from teamrt.sim.drill import load_drill
from teamrt.sim.lockstep import Simulation, Snapshot
from teamrt.sim.statistics.watch import MatchWatch


def test_pushes_are_counted():
    watch, drill = MatchWatch(Settings()), load_drill("push")
    for snapshot in Simulation.of_drill(SOFTWARE, drill):
        watch.see(snapshot)
    assert watch.statistics().report()["pushes"] == 1


@pytest.mark.parametrize(
    ("opponent", "taker", "counted"), [(2.5, "them", 1), (1.5, "them", 0), (2.5, "us", 0)]
)
def test_a_ball_that_we_put_out_counts_only_with_no_opponent_near(opponent, taker, counted):
    robots = (
        RobotTruth("us", 2, Pose(-0.3, 6, 0), STILL, has_ball=True),
        RobotTruth("them", 2, Pose(opponent, 6, 0), STILL, has_ball=False),
    )
    held = Snapshot(Truth(1.0, BallTruth(Vec(0, 6), ZERO), robots, ()), (), (), {}, (), True)
    watch = MatchWatch(Settings())
    watch.see(held)
    watch.see(evolve(held, calls=(Call(Command.THROWIN, taker),), ball_in_play=False))
    assert watch.statistics().unforced_outs == counted


@pytest.mark.parametrize(("later", "counted"), [(0.8, 0), (2.5, 1)])
def test_a_save_that_goes_out_is_not_our_doing(later, counted):
    def touch(time, robot, kind):
        truth = Truth(time, BallTruth(Vec(-10, 0), ZERO), (), ())
        return Snapshot(truth, (), (Contact(time, robot, kind, 8.0),), {}, (), True)

    watch, save = MatchWatch(Settings()), touch(1.0 + later, ("us", 1), "ball")
    watch.see(touch(1.0, ("them", 2), "kick"))
    watch.see(save)
    watch.see(evolve(save, calls=(Call(Command.CORNER, "them"),), contacts=(), ball_in_play=False))
    assert watch.statistics().unforced_outs == counted
