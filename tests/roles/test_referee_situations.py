"""Every call of the referee, played by the whole team and judged from the simulator's truth."""

import pytest
from attrs import define

from teamrt.cli.simulation import SOFTWARE
from teamrt.game.commands import Command
from teamrt.geometry import Pose, Vec
from teamrt.sim.drill import Drill, DrillBall, DrillCall, DrillRobot
from teamrt.sim.judge import Foul, Goal, RestartResult
from teamrt.sim.lockstep import Simulation

TEAM = {1: (-10.5, 0), 2: (-5, 1), 3: (-1, -2), 4: (2, 2.5), 5: (5, -1)}
START = 6.0


@define
class Run:
    snapshots: list

    def rulings(self, kind):
        return [r for each in self.snapshots for r in each.rulings if isinstance(r, kind)]

    def at(self, time):
        return self.snapshots[round(time / 0.02)].truth

    @property
    def holders(self):
        """Our robots in the order in which they had the ball."""
        order = [r.number for each in self.snapshots for r in each.truth.robots if r.has_ball]
        return [number for i, number in enumerate(order) if i == 0 or number != order[i - 1]]


def play(calls, ball, duration, team=TEAM, until=lambda run: False, **drill):
    robots = tuple(DrillRobot(number, Pose(*at, 0.0)) for number, at in team.items())
    referee = tuple(DrillCall(at, Command[name], *rest) for at, name, *rest in calls)
    scenario = Drill(duration, ball=DrillBall(Vec(*ball)), robots=robots, referee=referee, **drill)
    simulation, run = Simulation.of_drill(SOFTWARE, scenario), Run([])
    for snapshot in simulation:
        run.snapshots.append(snapshot)
        if len(run.snapshots) % 25 == 0 and until(run):
            break
    assert simulation.failures == []
    assert run.rulings(Foul) == []
    return run


def restart(name, team):
    return [(0.1, name, team), (START, "START")]


def passed(run):
    return len(run.holders) > 1


@pytest.mark.parametrize(
    ("name", "ball"),
    [
        ("KICKOFF", (0, 0)),
        ("FREEKICK", (4, 1)),
        ("GOALKICK", (-7.4, 3.5)),
        ("THROWIN", (-3, -6.94)),
        ("CORNER", (10.75, 6.75)),
    ],
)
def test_our_restart_is_played_by_two_robots_in_time(name, ball):
    run = play(restart(name, "us"), ball, START + 7, until=passed)
    assert passed(run)
    assert [result.outcome for result in run.rulings(RestartResult)] == ["taken"]


@pytest.mark.parametrize(
    ("name", "ball"),
    [
        ("KICKOFF", (0, 0)),
        ("FREEKICK", (-7.4, 0)),
        ("GOALKICK", (7.4, 0)),
        ("THROWIN", (2, 6.94)),
        ("CORNER", (-10.75, -6.75)),
        ("PENALTY", (-7.4, 0)),
    ],
)
def test_their_restart_is_given_its_distance(name, ball):
    run = play(restart(name, "them"), ball, START + 0.5)
    outfield = [robot for robot in run.at(START + 0.5).robots if robot.number != 1]
    assert min(robot.pose.position.distance_to(Vec(*ball)) for robot in outfield) > 3.25


def test_after_seven_seconds_their_restart_is_ours_to_take():
    team = {2: (-3.5, 0)}
    run = play([(0.1, "FREEKICK", "them"), (1, "START")], (0, 0), 11, team, lambda run: run.holders)
    assert run.at(8.0).robot(2).pose.position.length > 3.25
    assert run.holders == [2]


def test_a_dropped_ball_is_left_a_metre_and_then_taken():
    run = play([(0.1, "DROP_BALL"), (3, "START")], (-1, -1.2), 5, until=lambda run: run.holders)
    assert min(r.pose.position.distance_to(Vec(-1, -1.2)) for r in run.at(3).robots) > 1.25
    assert run.holders


@pytest.mark.parametrize("before", [[], [(0.0, "END_GAME")] * 2], ids=["in play", "shoot-out"])
def test_our_penalty_is_scored(before):
    calls = [*before, *restart("PENALTY", "us")]
    run = play(calls, (7.4, 0), START + 6, until=lambda run: run.rulings(Goal))
    assert [(goal.team, goal.disallowed) for goal in run.rulings(Goal)] == [("us", None)]


def test_in_their_shoot_out_the_field_players_wait_in_the_other_half():
    run = play([(0.0, "END_GAME"), (0.0, "END_GAME"), *restart("PENALTY", "them")], (-7.4, 0), 7)
    assert [robot.number for robot in run.at(7).robots if robot.pose.x < 0] == [1]


def test_a_lone_taker_does_not_touch_the_ball_twice():
    run = play([(0.1, "FREEKICK", "us"), (2, "START")], (0, 0), 9, {2: (-1, 0)})
    assert run.at(9).ball.position.length > 1
    assert not run.at(9).robot(2).has_ball


def test_two_robots_play_a_restart_through_the_keeper():
    team = {1: (-10.5, 0), 2: (-6, 2)}
    assert passed(play([(0.1, "GOALKICK", "us"), (3, "START")], (-7.4, 0), 9, team, passed))


def test_park_puts_everybody_beside_the_field():
    run = play([(0.1, "PARK")], (0, 0), 7, {1: (-6, -3), 2: (1, -2)})
    assert all(robot.pose.y < -7 and robot.velocity.speed < 0.1 for robot in run.at(7).robots)


@pytest.mark.parametrize(
    ("call", "leaves"), [(("RED_CARD", "us"), 5), (("SUBSTITUTION", "us", 3), 3)]
)
def test_a_robot_that_must_be_off_leaves_the_field(call, leaves):
    run = play([(0.1, *call), (0.2, "FREEKICK", "them")], (8, 5), 6)
    assert [robot.number for robot in run.at(6).robots if abs(robot.pose.y) > 7] == [leaves]


def test_only_the_robot_asked_shows_that_it_is_alive():
    run = play([(0.1, "STOP"), (0.2, "IS_ALIVE", "us", 3)], (0, 0), 3, {2: (-5, 0), 3: (-3, 0)})
    moving = {
        r.number for s in run.snapshots for r in s.truth.robots if abs(r.velocity.omega) > 0.5
    }
    assert moving == {3}
    assert run.at(3).robot(3).pose.position.distance_to(Vec(-3, 0)) < 0.05


def test_a_goal_in_open_play_comes_after_a_pass():
    run = play([], (1, 0), 12, {2: (0, 0), 3: (3, 3)}, until=lambda run: run.rulings(Goal))
    assert [(goal.team, goal.disallowed) for goal in run.rulings(Goal)] == [("us", None)]
