"""Situations in which a plausible rule of thumb plays badly, each on both sides of the field."""

import pytest
from attrs import evolve

from roles.push.planning import plan_push
from roles.skills.restarts import TakePenalty
from teamrt.api import Kick, Pose, Twist, Vec, shot_chance
from teamrt.cli.simulation import SOFTWARE
from teamrt.config.settings import Settings
from teamrt.game.commands import Command
from teamrt.sim.drill import Drill, DrillBall, DrillCall, DrillMove, DrillRobot
from teamrt.sim.faults.kinds import DrillFault
from teamrt.sim.lockstep import Simulation
from teamrt.studies.ball.awkward_balls import KINDS, blunder
from teamrt.studies.motion.routes import fields
from teamrt.studies.study import Experiment
from teamrt.testing import make_world

SHOOT_OUT = [(0.0, "END_GAME"), (0.0, "END_GAME")]


def play(calls, ball, duration, team, keeper=None, seed=1, **drill):
    """The truth, every 20 ms."""
    robots = [DrillRobot(number, Pose(*at)) for number, at in team.items()]
    robots += [DrillRobot(1, Pose(*keeper), "them")] if keeper else []
    referee = tuple(DrillCall(at, Command[name], *rest) for at, name, *rest in calls)
    scenario = Drill(
        duration, ball=DrillBall(Vec(*ball)), robots=tuple(robots), referee=referee, **drill
    )
    return (each.truth for each in Simulation.of_drill(SOFTWARE, scenario, seed=seed))


def gap(truth, number):
    return truth.robot(number).pose.position.distance_to(truth.ball.position)


@pytest.mark.parametrize("field", ["own field", "8 x 6 m"])
@pytest.mark.parametrize("kind", KINDS)
def test_a_ball_at_a_line_a_post_or_the_barrier_is_played(field, kind):
    assert blunder(Experiment(SOFTWARE, fields(Settings())[field]), kind, seed=1) is None


def test_at_their_corner_the_attacker_waits_near_the_ball():
    run = play([(0.1, "CORNER", "them")], (-10.75, -6.75), 6, {1: (-10.5, 0, 0), 2: (-3, 1, 0)})
    assert any(gap(truth, 2) < 4.2 for truth in run)


@pytest.mark.parametrize("team", ["us", "them"])
def test_a_ball_that_lies_in_the_mouth_stays_on_its_spot_until_start(team):
    robots = {2: (1.3, 2.0, 3.14), 3: (5, 0, 0)}
    run = play([(0.1, "FREEKICK", team)], (1, 2), 2.5, robots)
    assert max(truth.ball.position.distance_to(Vec(1, 2)) for truth in run) < 0.1


@pytest.mark.parametrize(
    ("call", "team", "ball"), [("CORNER", "us", (10.75, -6.75)), ("GOALKICK", "them", (7.4, 3.5))]
)
def test_a_ball_out_of_sight_is_sought_where_the_call_puts_it(call, team, ball):
    run = play([(0.1, call, team)], ball, 9, {2: (-2.5, -1, 0), 3: (-4, -2, 0)})
    assert any(min(gap(truth, 2), gap(truth, 3)) < 4.2 for truth in run)


def test_a_ball_that_is_carried_off_to_the_corner_is_not_awaited_where_it_lay():
    moves = (DrillMove(0.5, ball=Vec(10.75, 6.75)),)
    run = play([(0.1, "CORNER", "us")], (1, 1), 10, {2: (0, 0, 0)}, moves=moves)
    assert any(truth.time > 1 and gap(truth, 2) < 2 for truth in run)


def test_nobody_takes_over_a_shoot_outs_penalty():
    calls = [*SHOOT_OUT, (0.1, "PENALTY", "us"), (1.5, "START")]
    faults = (DrillFault(3, 2.0, "dead_drive"),)
    run = play(calls, (7.4, 0), 7, {2: (-1, -3, 0), 3: (1.5, 0, 0)}, faults=faults)
    assert max(truth.robot(2).pose.x for truth in run) < 0


def test_a_shot_allows_for_a_team_mate_that_runs_into_its_way():
    world = make_world(me=Pose(4, 0, 0), has_ball=True, mates={3: Vec(8, 1.3)})

    def chance(speed):
        mate = evolve(world.mates[0], velocity=Twist(0.0, speed, 0.0))
        return shot_chance(evolve(world, mates=(mate,)), Vec(11, 0), Kick(10.0))

    # The ball takes about half a second over those 4 m.
    assert chance(-2.5) < 0.1
    assert min(chance(0.0), chance(2.5)) > 0.9


@pytest.mark.parametrize("conditions", ["clean", "rough"])
def test_a_penalty_is_shot_before_the_ball_has_moved_twenty_centimetres(conditions):
    calls, mark = [(0.1, "PENALTY", "us"), (1.0, "START")], Vec(7.4, 0)
    run = play(calls, (7.4, 0), 9, {2: (5, 1, 0)}, (10.6, 0.5, 3.14), conditions=conditions)
    shot = next(truth.ball for truth in run if truth.ball.velocity.length > 3)
    assert shot.position.distance_to(mark) - shot.velocity.length * 0.02 < 0.2


def test_a_penalty_whose_ball_has_strayed_is_shot_without_more_turning():
    world = make_world(me=Pose(7.1, 0, 0.1), has_ball=True, restart="penalty", started=True)
    strayed = evolve(world.game, caught_at=world.ball.position - Vec(0.0, 0.16))
    aim = TakePenalty().act(evolve(world, game=strayed)).move
    assert world.me.position.angle_to(aim.target) == pytest.approx(0.1)
    assert aim.kick


@pytest.mark.parametrize(("ball", "planned"), [(Vec(9.2, -3.0), False), (Vec(9.2, -4.5), True)])
def test_no_push_is_planned_in_a_penalty_area_that_the_passer_takes_up(ball, planned):
    world = make_world(me=ball - Vec(0, 0.6), ball=ball, mates={3: Vec(8.3, 1.9)})
    option = plan_push(world, world.mate(3), Vec(9.0, 1.5), Vec(11, 0.5), None)
    assert (option is not None) == planned
