import pytest
from attrs import evolve

from coach.dashboard.drill import drill_text
from coach.dashboard.moment import Moment
from teamrt.cli.simulation import SOFTWARE
from teamrt.config.restart import Restart
from teamrt.config.settings import Settings
from teamrt.config.tables.field import Field
from teamrt.game.state import GameState, Period, Phase
from teamrt.geometry import STILL, ZERO, Pose, Vec
from teamrt.link.messages import CoachOrders, Heard, RobotReport, SeenBall, SeenOpponent
from teamrt.record.truth import BallTruth, RobotTruth, Truth
from teamrt.sim.drill import load_drill
from teamrt.sim.lockstep import Simulation

SEEN = RobotReport(
    3, Pose(1, 2, 0.5), ball=SeenBall(Vec(4, -1)), opponents=(SeenOpponent(Vec(6, 0), Vec(-1, 0)),)
)
MOMENT = Moment(9.0, heard=(Heard(SEEN, 9.0), Heard(RobotReport(4), 9.0)))


@pytest.fixture
def saved(tmp_path):
    def save(moment, settings=None):
        path = tmp_path / "moment.toml"
        path.write_text(drill_text(moment, settings or Settings(), 'a "match"'), encoding="utf-8")
        drill = load_drill(path)
        return drill, drill.applied_to(Settings())

    return save


def test_the_teams_view_becomes_the_scene(saved):
    drill, settings = saved(MOMENT, Settings(field=Field(length=18.0, width=12.0)))
    assert [(robot.id, robot.pose) for robot in drill.robots] == [(3, Pose(1, 2, 0.5))]
    assert [(o.position, o.velocity) for o in drill.obstacles] == [(Vec(6, 0), Vec(-1, 0))]
    assert (drill.ball.position, drill.referee) == (Vec(4, -1), ())
    assert (settings.field.length, settings.field.width) == (18, 12)


def test_the_truth_is_preferred_and_kept_within_what_a_drill_allows(saved):
    ours = RobotTruth("us", 3, Pose(1.25, 2, 0), STILL, False)
    theirs = RobotTruth("them", 3, Pose(5, 5, 0), STILL, False)
    truth = Truth(9.0, BallTruth(Vec(40, 0), Vec(90, 0), 0.5, -1.0), (ours, theirs), (ZERO,))
    drill, _ = saved(evolve(MOMENT, truth=truth))
    assert [robot.pose.x for robot in drill.robots] == [1.25]
    assert [obstacle.position for obstacle in drill.obstacles] == [Vec(5, 5), ZERO]
    assert 11 < drill.ball.position.x < 12 and drill.ball.height == 0.5


@pytest.mark.parametrize(
    ("phase", "age", "calls"),
    [
        (Phase.POSITIONING, 1.0, [("CORNER", "them"), ("START", None)]),
        (Phase.STARTED, 1.0, [("CORNER", "them"), ("START", None)]),
        (Phase.STARTED, 30.0, []),
    ],
)
def test_a_restart_in_hand_is_announced_again(saved, phase, age, calls):
    game = GameState(phase, age, restart=Restart.CORNER, taker="them")
    drill, _ = saved(evolve(MOMENT, orders=CoachOrders(game)))
    assert [(each.command, each.team) for each in drill.referee] == calls


@pytest.mark.parametrize("phase", [Phase.POSITIONING, Phase.STARTED])
def test_a_moment_of_the_shoot_out_is_played_as_one(saved, phase):
    game = GameState(phase, 30.0, restart=Restart.PENALTY, taker="us", period=Period.SHOOTOUT)
    drill, _ = saved(evolve(MOMENT, orders=CoachOrders(game)))
    simulation, games = Simulation.of_drill(SOFTWARE, evolve(drill, duration=0.5)), []
    simulation.observers.append(lambda _, given, output: games.append(output.world.orders.game))
    simulation.finish()
    assert (games[-1].period, games[-1].restart) == (Period.SHOOTOUT, Restart.PENALTY)
    assert games[-1].phase is phase
