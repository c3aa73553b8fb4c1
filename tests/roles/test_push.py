from math import inf

import pytest
from attrs import evolve

from roles.push.planning import best_push, conditions, intercept_point
from roles.skills.push import PassToPush, Push
from roles.tasks import role_for
from teamrt.cli.simulation import SOFTWARE
from teamrt.config.settings import Settings
from teamrt.config.tables.platform import PLATFORMS
from teamrt.decide.role import Task
from teamrt.errors import InputError
from teamrt.game.commands import Command
from teamrt.geometry import Pose, Twist, Vec
from teamrt.link.messages import PassPlan, PushTarget, RobotReport
from teamrt.sim.drill import Drill, DrillBall, DrillCall, DrillRobot, Obstacle
from teamrt.sim.judge.rulings import Foul, Goal
from teamrt.sim.lockstep import Simulation
from teamrt.studies import load_study
from teamrt.studies.study import Experiment
from teamrt.world.entities import Opponent
from teamrt.world.situation import Situation
from tests.worlds import mate, world

GOAL = Vec(11, 0)
PLAN = PassPlan(3, Vec(8, 0), 6.0, onward=PushTarget(GOAL, 6.0))
KEEPER = DrillRobot(1, Pose(-10.4, 0, 0))
STAY = {"tactics": {"weights": {"support": 0, "hold_place": 0, "mark": 0, "block": 0}}}
PUSHER = mate(3, 6.8, 0, role="supporter")


def holding(*mates, opponents=()):
    return world((9, 6, -1.7), has_ball=True, mates=mates, opponents=opponents)


@pytest.mark.parametrize(
    ("failing", "pusher", "point", "opponents"),
    [
        (None, PUSHER, (8, 0), [(10.4, 0.2)]),
        ("ball's way is free", PUSHER, (8, 0), [(8.5, 3)]),
        ("ball's way is free", PUSHER, (8, 0), [(9, 0)]),
        ("pusher's way is free", PUSHER, (8, 0), [(7.2, -0.4)]),
        ("intercept is in their half", PUSHER, (-1, 0), []),
        ("pusher is before the goal", mate(3, 10, -5), (8, 0), []),
        ("pusher is far enough", mate(3, 7.5, 3.4), (8, 0), []),
        ("pusher is slow enough", evolve(PUSHER, velocity=Twist(1.5, 0, 0)), (8, 0), []),
    ],
)
def test_each_hard_condition_fails_alone(failing, pusher, point, opponents):
    plan = evolve(PLAN, target=Vec(*point))
    found = conditions(holding(pusher, opponents=opponents), pusher, plan)
    assert len(found) == 6
    assert [name for name, holds in found.items() if not holds] == ([failing] if failing else [])


def test_the_intercept_lies_on_the_line_to_the_target_and_avoids_a_blocked_lane():
    free = intercept_point(holding(PUSHER), PUSHER, GOAL)
    assert free.y == pytest.approx(0) and free.x == pytest.approx(8.0, abs=0.15)
    blocker = Vec(8.3, 0.9)
    moved = intercept_point(holding(PUSHER, opponents=[(blocker.x, blocker.y)]), PUSHER, GOAL)
    assert blocker.distance_to_segment(Vec(9, 5.7), moved) > 0.6


def test_no_push_is_planned_against_a_marker_nor_instead_of_a_sure_shot():
    assert best_push(holding(PUSHER, opponents=[(10.4, 0.9)])).chance > 0.5
    assert best_push(holding(PUSHER, opponents=[(10.4, 0.9), (8.0, 0.5)])) is None
    blocked = holding(PUSHER, opponents=[(10.4, 0.9), (9.5, 4.6), (5.5, -3)])
    assert all(PassToPush().rank(blocked).requires.values())
    sure = world((8, 3.2, -0.8), has_ball=True, mates=[PUSHER], opponents=[(5.5, -3)])
    assert not all(PassToPush().rank(sure).requires.values())


def rolling_push():
    """A pusher whose pass has been rolling for a while, and how the world looks to it next."""
    skill, kicked = Push(), evolve(PLAN, kicked=True)
    shooter = mate(2, 9, 6, pass_plan=PLAN)
    skill.rank(waiting := world((6.8, 0, 2.8), robot=3, ball=(9, 5.7), mates=[shooter]))
    skill.act(waiting)

    def seen(time, ball, **changes):
        game = Situation(pass_under_way=kicked)
        made = world((7, 0, 2.8), robot=3, ball=ball, ball_velocity=(-1, -5.7), time=time)
        return evolve(made, game=game, said=RobotReport(3, skill="push"), **changes)

    for step in range(1, 9):
        now = seen(0.05 * step, (9 - 0.05 * step, 5.7 - 0.285 * step))
        assert all(skill.rank(now).requires.values())
        skill.act(now)
    return skill, seen


@pytest.mark.parametrize(
    ("reason", "ball", "opponent"),
    [
        ("no opponent has it", (8.5, 3), Opponent(Vec(8.5, 3.3), has_ball=True)),
        ("ball has not passed", (7.7, -1.7), None),
        ("ball's way is free", (8.55, 3.1), Opponent(Vec(8.3, 1.5))),
    ],
)
def test_a_push_is_given_up(reason, ball, opponent):
    skill, seen = rolling_push()
    ranking = skill.rank(seen(0.45, ball, opponents=(opponent,) if opponent else ()))
    assert not ranking.requires[reason]


def test_a_round_robot_cannot_push():
    settings = Settings(platform=PLATFORMS["cambada"])
    with pytest.raises(InputError, match="no flat face"):
        role_for(Task("push", GOAL), settings)
    assert Push().rank(world(settings=settings)).requires == {"has a flat face": False}


def play(drill, seed=1):
    simulation = Simulation.of_drill(SOFTWARE, drill, seed=seed)
    run = list(simulation)
    assert simulation.failures == []
    assert not [ruling for each in run for ruling in each.rulings if isinstance(ruling, Foul)]
    return run


def touches(run):
    found = [(c.robot[1], c.kind) for each in run for c in each.contacts]
    return list(dict.fromkeys(found))


def skills(run, robot):
    return {
        each.outputs["us", robot].decision.skill for each in run if ("us", robot) in each.outputs
    }


def scored(run):
    goals = [ruling for each in run for ruling in each.rulings if isinstance(ruling, Goal)]
    return [str(goal) for goal in goals] == ["goal for us"]


def nearest(run, point):
    path = [each.truth.ball.position for each in run]
    return min(map(point.distance_to_segment, path, path[1:]), default=inf)


@pytest.mark.parametrize("task", [None, "play"])
def test_the_pass_task_passes_to_its_target(task):
    robots = [DrillRobot(2, Pose(-0.6, 0, 0), task="pass", target=(1.0, 3.0))]
    robots += [DrillRobot(3, Pose(1.1, 3.3, -1.5), task=task)] if task else []
    run = play(Drill(4.0, ball=DrillBall(Vec(0, 0)), robots=tuple(robots)))
    assert (2, "kick") in touches(run)
    assert (
        any(each.truth.robot(3).has_ball for each in run) if task else nearest(run, Vec(1, 3)) < 0.2
    )


def test_the_push_task_alone_redirects_a_ball():
    pusher = DrillRobot(3, Pose(0, -0.8, 0), task="push", target=(1.0, 4.0))
    run = play(Drill(3.5, ball=DrillBall(Vec(5, 0.5), Vec(-3.5, -0.3)), robots=(pusher,)))
    assert touches(run) == [(3, "ball")]
    assert nearest(run, Vec(1, 4)) < 0.25


def test_match_players_push_a_corner_in_and_know_that_the_pass_arrived():
    robots = (KEEPER, DrillRobot(2, Pose(10.9, 7.3, -2)), DrillRobot(3, Pose(7, 1, 1)))
    calls = (DrillCall(0.1, Command.CORNER, "us"), DrillCall(1.0, Command.START))
    ball, defence = DrillBall(Vec(10.7, 6.7)), (Obstacle(Vec(10.4, 0.9)), Obstacle(Vec(5.5, -3)))
    run = play(
        Drill(5.5, ball=ball, robots=robots, obstacles=defence, referee=calls, settings=STAY)
    )
    assert "pass_to_push" in skills(run, 2) and (3, "grip") not in touches(run)[:4]
    assert scored(run)
    pushed = next(i for i, each in enumerate(run) if any(c.robot[1] == 3 for c in each.contacts))
    for robot in (2, 3):
        game = run[pushed + 15].outputs["us", robot].world.game
        assert game.may_score and game.barred is None and game.pass_under_way is None


def test_a_match_player_pushes_a_free_ball_before_a_defender_can_close_it_down():
    drill = Drill(
        2.9,
        ball=DrillBall(Vec(8.6, 6.0), Vec(-0.4, -4.4)),
        robots=(KEEPER, DrillRobot(2, Pose(7.2, 0, 2.8))),
        obstacles=(Obstacle(Vec(10.4, 0.9)), Obstacle(Vec(7.5, -2.8))),
    )
    runs = [play(drill, seed) for seed in range(1, 5)]
    # The first sightings are noisy, and now and then make a catch look better.
    assert sum(touches(run)[0] == (2, "ball") and "push" in skills(run, 2) for run in runs) >= 3
    assert all(max(each.truth.ball.position.x for each in run) > 11 for run in runs)


def test_a_push_passes_round_a_defender_to_a_third_robot():
    places = {2: Pose(1.7, 0, 0), 3: Pose(5, -5.5, 2), 4: Pose(7.5, 0, 3)}
    drill = Drill(
        5.5,
        ball=DrillBall(Vec(2, 0)),
        robots=(KEEPER, *(DrillRobot(robot, pose) for robot, pose in places.items())),
        obstacles=(Obstacle(Vec(4, 0.1)), Obstacle(Vec(3.9, 0.9)), Obstacle(Vec(10.4, 0))),
        settings=STAY | {"push": {"advantage": 0.08}},
    )
    order = [touch for touch in touches(play(drill)) if touch not in ((2, "ball"), (2, "grip"))]
    assert order[:3] == [(2, "kick"), (3, "ball"), (4, "grip")]


@pytest.mark.parametrize(
    ("name", "runs"), [("push-corner", 1), ("push-speed", 3), ("push-time", 1)]
)
def test_the_studies_meet_their_goals(name, runs):
    findings = load_study(name).run(Experiment(SOFTWARE, runs=runs))
    assert [figure for figure in findings.figures if not figure.met] == []
