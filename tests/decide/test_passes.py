"""The passer's side, cycle by cycle, and a whole pass between two users' robots."""

import pytest
from attrs import evolve

from roles.catalogue import make_roles
from teamrt.api import Aim, FetchBall, GoTo, Intent, PassPlan, Pose, Ranking, RoleSpec, Twist, Vec
from teamrt.cli.simulation import SOFTWARE
from teamrt.config.settings import Settings
from teamrt.decide.passes.passer import Passer
from teamrt.decide.skill import skill_name
from teamrt.sim.drill import Drill, DrillBall, DrillRobot
from teamrt.sim.lockstep import Simulation
from teamrt.testing import make_world

FACING_US = Pose(4, 0, 3.14)


def seen(time=0.0, *, answered=True, mate=FACING_US, **more):
    world = make_world(**{"has_ball": True, "mates": {3: mate}, "time": time} | more)
    (other,) = world.mates
    return evolve(world, mates=(evolve(other, report=evolve(other.report, receiving=answered)),))


def carried_out(world, *arguments, **more):
    return Passer().carry_out(world, Intent.pass_to(3, *arguments, **more))


def given_up_at(**scene):
    passer = Passer()
    for tick in range(200):
        passer.carry_out(seen(tick / 50, **scene), Intent.pass_to(3))
        if passer.given_up:
            return tick / 50, passer.given_up
    return None


def test_it_is_announced_at_once_and_kicked_only_when_answered():
    waiting = carried_out(seen(answered=False))
    assert (waiting.pass_plan.receiver, waiting.pass_plan.target) == (3, Vec(4, 0))
    assert isinstance(waiting.move, Aim) and waiting.move.kick is None
    assert carried_out(seen()).move.kick.speed == waiting.pass_plan.speed
    assert carried_out(seen(answered=False), at_once=True).move.kick


def test_a_pass_to_a_point_waits_until_the_receiver_can_be_there():
    assert carried_out(seen(), Vec(4, 3)).move.kick is None
    assert carried_out(seen(mate=Pose(4, 2.8, -2.5)), Vec(4, 3)).move.kick


def test_a_receiver_that_is_braking_for_the_target_counts_as_ready():
    def kick(heading_for):
        world = seen(mate=Pose(4, 2.2, -2.5))
        (mate,) = world.mates
        report = evolve(mate.report, target=heading_for)
        running = evolve(mate, velocity=Twist(0, 2.6, 0), report=report)
        return carried_out(evolve(world, mates=(running,)), Vec(4, 3)).move.kick

    assert kick(Pose(4, 3, 0)) and not kick(Pose(4, 6, 0))


def test_without_the_ball_it_is_fetched_and_at_a_restart_lined_up_for():
    loose = {"has_ball": False, "ball": Vec(1, 0)}
    assert isinstance(carried_out(seen(**loose)).move, FetchBall)
    waiting = carried_out(seen(**loose, restart="free_kick"))
    assert isinstance(waiting.move, GoTo) and waiting.move.target.x < 1
    assert waiting.pass_plan is None


def test_it_is_given_up_with_a_reason():
    assert given_up_at(answered=False) == (pytest.approx(2.52), "robot 3 did not answer")
    time, reason = given_up_at(opponents=[Vec(2, 0.1)])
    assert time < 1 and reason == "an opponent stood in the lane"
    passer = Passer()
    assert passer.carry_out(seen(), Intent.pass_to(9)).pass_plan is None
    assert "robot 9" in passer.given_up


@pytest.mark.parametrize(
    "call",
    [
        lambda: Intent.pass_to(seen().mates[0]),
        lambda: Intent.pass_to(3, (1, 2)),
        lambda: Intent.pass_to(3, speed=float("nan")),
        lambda: Intent.pass_to(3, patience=0),
    ],
)
def test_a_bad_argument_is_refused_where_it_is_given(call):
    with pytest.raises((TypeError, ValueError), match="pass_to"):
        call()


class Through:
    def rank(self, world):
        return Ranking({"has ball": world.me.has_ball and world.me.robot == 2}, {"base": 1.0})

    def act(self, world):
        return Intent.pass_to(3, Vec(3.0, 0.0))


class Receive:
    def rank(self, world):
        return Ranking()

    def act(self, world):
        return Intent.get_ball()


STATUE = RoleSpec("supporter", ("hold_place",))


@pytest.fixture
def own(monkeypatch):
    def install(**kinds):
        monkeypatch.setattr("roles.catalogue.extensions", lambda kind, _: kinds.get(kind, ()))

    return install


def run(task="play"):
    robots = (
        DrillRobot(2, Pose(-1.45, 0, 0)),
        DrillRobot(3, Pose(3, 1.5, 3.1), task=task, target=(3, 1.5)),
    )
    return Simulation.of_drill(SOFTWARE, Drill(4.0, ball=DrillBall(Vec(-1, 0)), robots=robots))


def test_a_pass_straight_at_their_goal_reaches_a_role_that_lists_no_receive(own):
    own(skills=(Through,), roles=(STATUE,))
    caught = next(s for s in run() if ("us", 3) in s.plays)
    assert caught.truth.ball.position.distance_to(Vec(3, 0)) < 0.8


def test_a_skill_whose_pass_nobody_answers_makes_way_for_the_others(own):
    own(skills=(Through,))
    decisions = [s.outputs["us", 2].decision for s in run("goto") if ("us", 2) in s.outputs]
    reasons = {v.blocked_by for d in decisions if d.skill != "through" for v in d.verdicts}
    assert "its pass was given up: robot 3 did not answer" in reasons


def test_a_skill_that_replaces_receive_answers_as_it_always_did(own):
    own(skills=(Receive,))
    (skill,) = (s for s in make_roles(Settings())["defender"].skills if skill_name(s) == "receive")
    assert isinstance(skill, Receive) and skill.act(seen()) == Intent.get_ball().answering()


def test_the_kick_is_told_for_several_rounds():
    passer, plan = Passer(), PassPlan(3, Vec(4, 0), 5.0)
    assert passer.announcement(0.0, plan, kicks=True).kicked
    assert passer.announcement(0.25, None, kicks=False).kicked
    assert passer.announcement(0.5, None, kicks=False) is None


def test_a_receiver_that_must_both_brake_and_turn_round_is_not_ready():
    def kick(heading):
        world = seen(mate=Pose(3.0, 0, heading))
        (mate,) = world.mates
        running = evolve(mate, velocity=Twist(2.0, 0, 0))
        return carried_out(evolve(world, mates=(running,)), Vec(3.9, 0)).move.kick

    assert kick(3.14) and not kick(1.2)
