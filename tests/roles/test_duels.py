"""One robot against one: shaking off a blocker, going on past the dribble's limit, and tackling."""

import pytest
from attrs import evolve

from roles.skills.attack import HoldOn
from roles.skills.on_the_run import PassToSelf, RunAndShoot
from roles.skills.push_off import PushOff
from teamrt.api import Kick, Opponent, Pose, Vec, best_shot, shot_chance
from teamrt.cli.simulation import SOFTWARE
from teamrt.config.settings import Settings
from teamrt.sim.drill import Drill, DrillBall, DrillRobot
from teamrt.sim.lockstep import Simulation
from teamrt.sim.statistics import MatchWatch
from teamrt.testing import make_world


def may_start(skill, world):
    ranking = skill.rank(world)
    return all({**ranking.requires, **ranking.to_start}.values())


def watched(drill, seed=1, until=lambda snapshot: False):
    run, watch = Simulation.of_drill(SOFTWARE, drill, seed=seed), MatchWatch(Settings())
    snapshots = []
    for snapshot in run:
        watch.see(snapshot)
        snapshots.append(snapshot)
        if until(snapshot):
            break
    assert run.failures == []
    return snapshots, watch


def test_a_run_shakes_off_our_own_presser_and_beats_our_own_keeper():
    goals = 0
    for seed, y in enumerate((-2.0, -1.0, -0.3, 0.3, 1.0, 2.0)):
        robots = (
            DrillRobot(2, Pose(5.16, y, 0)),
            DrillRobot(1, Pose(10.4, 0, 3.14), "them"),
            DrillRobot(2, Pose(6.7, 0.8 * y, 3.14), "them"),
        )
        drill = Drill(5.0, ball=DrillBall(Vec(5.5, y)), robots=robots)
        snapshots, watch = watched(drill, seed, lambda snapshot: snapshot.ball_exit)
        assert [foul for foul in watch.fouls if foul.team == "us"] == []
        ran = any(s.outputs["us", 2].report.skill == "run_and_shoot" for s in snapshots[5:])
        end = snapshots[-1].ball_exit
        goals += bool(ran and end and end.scorer == "us")
    assert goals >= 3


def test_no_run_is_begun_that_would_end_beyond_the_dribbles_limit():
    world = make_world(me=Pose(5.5, 0, 0), has_ball=True, opponents=[Vec(6.4, 0.3), Vec(10.4, 0)])
    assert may_start(RunAndShoot(), world)
    hemmed_in = evolve(world.game, caught_at=Vec(5.5, 2.2), retouched_at=(Vec(5.5, -2.2),))
    assert not may_start(RunAndShoot(), evolve(world, game=hemmed_in))


def test_a_lone_robot_takes_the_ball_much_further_than_it_may_dribble():
    settings = {"tactics": {"weights": {"knock_on": 0}}}
    robots = (DrillRobot(2, Pose(-8.34, 3, 0)),)
    drill = Drill(7.0, ball=DrillBall(Vec(-8, 3)), robots=robots, settings=settings)
    snapshots, watch = watched(drill)
    held = [each.truth.ball.position for each in snapshots if each.truth.robot(2).has_ball]
    assert held[-1].distance_to(held[0]) > 2 * Settings().rules.dribble_radius
    assert watch.fouls == []


@pytest.mark.parametrize(("opponents", "taps"), [([], True), ([Vec(-3, 3)], False)])
def test_the_ball_is_not_tapped_to_where_an_opponent_is_first(opponents, taps):
    world = make_world(me=Pose(-5, 3, 0), has_ball=True, opponents=opponents)
    used_up = evolve(world.game, caught_at=Vec(-7, 3), held_for=1.5)
    assert may_start(PassToSelf(), evolve(world, game=used_up)) == taps


@pytest.mark.parametrize("side", [1, -1])
def test_a_flat_face_takes_the_ball_off_a_standing_opponent_without_a_foul(side):
    holder = DrillRobot(2, Pose(2.33, 0, 3.14), "them", "intercept")
    robots = DrillRobot(2, Pose(1.8, 1.2 * side, -1.4 * side)), holder
    drill = Drill(5.0, ball=DrillBall(Vec(2, 0)), robots=robots, settings={})

    def won(snapshot):
        return snapshot.truth.robot(2).has_ball and not snapshot.truth.robot(2, "them").has_ball

    snapshots, watch = watched(drill, until=won)
    assert won(snapshots[-1])
    assert watch.statistics().pushes_off >= 1
    assert watch.fouls == []


@pytest.mark.parametrize(("x", "tackles"), [(2.0, True), (-6.0, False)])
def test_nobody_leaves_the_line_of_a_shot_to_tackle(x, tackles):
    world = make_world(me=Pose(x - 0.3, 0.7, 0), ball=Vec(x, 0))
    holder = Opponent(Vec(x + 0.3, 0), has_ball=True)
    assert may_start(PushOff(), evolve(world, opponents=(holder,))) == tackles


@pytest.mark.parametrize(("opponent", "waits"), [(Vec(0.6, 0), True), (Vec(0, 0.6), False)])
def test_a_robot_stands_still_only_if_an_opponent_has_its_mouth_on_the_ball(opponent, waits):
    assert may_start(HoldOn(), make_world(has_ball=True, opponents=[opponent])) == waits


def test_a_keeper_that_a_blocker_hides_is_still_reckoned_with():
    hidden = make_world(me=Pose(5, 0, 0), has_ball=True, opponents=[Vec(8.0, 0.45)])
    seen = evolve(hidden, opponents=(*hidden.opponents, Opponent(Vec(10.5, 0))))
    assert best_shot(hidden) == best_shot(seen)


def test_a_lob_that_only_just_clears_a_robot_is_a_gamble():
    # At 8 m/s and 0.6 rad the ball is 0.89 m up after 1.7 m, and 1.04 m after 3.3 m.
    def chance(distance):
        world = make_world(me=Pose(5, 0, 0), has_ball=True, opponents=[Vec(5.3 + distance, 0)])
        return shot_chance(world, Vec(11, 0), Kick(8.0, lob=True))

    assert chance(1.0) < 0.01 < chance(2.05) < 0.75 * chance(3.0)
