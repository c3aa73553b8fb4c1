"""No mistake in a skill ends the agent."""

import sys
from math import inf, nan

import numpy as np
import pytest
from attrs import evolve

from teamrt.api import Intent, Ranking
from teamrt.cli.simulation import SOFTWARE
from teamrt.decide.role import Role
from teamrt.geometry import ORIGIN, Pose, Twist, Vec
from teamrt.link.messages import PassPlan
from teamrt.link.shedding import fit
from teamrt.link.wire import Body
from teamrt.motion.commands import Kick
from teamrt.motion.moves import Accelerate, Aim, Dribble, FetchBall, GoTo
from teamrt.motion.navigator import Navigator
from teamrt.sim.drill import Drill, DrillRobot
from teamrt.sim.lockstep import Simulation

HERE = Vec(1.0, 2.0)
MISTAKES = [
    (lambda: Intent.go_to(None), "GoTo.target must be a Vec(x, y), not None"),
    (lambda: Intent.go_to((1, 2)), "not (1, 2)"),
    (lambda: Intent.go_to(Pose(1, 2, 0)), "use its .position"),
    (lambda: Intent.go_to(Vec("1", 2)), "plain numbers"),
    (lambda: Intent.go_to(Vec(nan, 2)), "finite"),
    (lambda: Intent.go_to(HERE, HERE), "angle_to"),
    (lambda: Intent.drive(HERE), "Twist(vx, vy, omega)"),
    (lambda: Intent.dribble(HERE, "left"), "Dribble.heading"),
    (lambda: Intent.kick_at(HERE, None), "Kick.speed"),
    (lambda: Intent.pass_to(3, Vec(inf, 0)), "finite"),
    (lambda: Intent.halt().sharing(3), "Topic.of"),
    (lambda: Intent(GoTo), "needs a move"),
    (lambda: Intent(GoTo(HERE, max_speed="fast")), "GoTo.max_speed"),
    (lambda: Intent(FetchBall(facing=0.5)), "FetchBall.facing"),
    (lambda: Intent(Aim(HERE, 5.0)), "Aim.kick"),
    (lambda: Intent(Accelerate(Twist(0, 0, nan))), "finite"),
    (lambda: Intent(Aim(HERE, Kick(3)), PassPlan(3, (1, 2), 4.0)), "PassPlan.target"),
    (lambda: sys.exit("enough"), "SystemExit"),
]


class Faulty:
    def __init__(self, make):
        self.make, self.tried = make, []

    def rank(self, world):
        return Ranking(parts={"base": 0.9})

    def act(self, world):
        self.tried.append(world.time)
        return self.make()


class Sound:
    def rank(self, world):
        return Ranking(parts={"base": 0.1})

    def act(self, world):
        return Intent.go_to(HERE)


def played(skill, duration=0.12, **drill):
    class Playbook:
        def role(self, world):
            return Role("test", (skill, sound))

    sound = Sound()
    software = evolve(SOFTWARE, make_playbook=lambda *_: Playbook())
    drill = Drill(duration, robots=(DrillRobot(2, ORIGIN),), **drill)
    simulation = Simulation.of_drill(software, drill)
    return [output.report for each in simulation for output in each.outputs.values()], simulation


@pytest.mark.parametrize(("make", "words"), MISTAKES)
def test_a_wrong_argument_is_refused_at_the_users_line_and_the_next_skill_runs(make, words):
    reports, _ = played(Faulty(make))
    (suspended,) = reports[-1].health.suspended
    assert reports[-1].skill == "sound"
    assert suspended.startswith("faulty: ") and words in suspended
    assert suspended.endswith(f"(test_failures.py:{make.__code__.co_firstlineno})")


def test_numpy_numbers_and_no_limit_are_right():
    Intent(GoTo(Vec(np.float32(1), np.int64(2)), np.float64(0.5), max_speed=inf))


def test_an_error_in_steering_suspends_only_the_skill_that_caused_it(monkeypatch):
    steer = Navigator.steer

    def fragile(self, world, move, zones):
        return 1 / 0 if isinstance(move, Dribble) else steer(self, world, move, zones)

    monkeypatch.setattr(Navigator, "steer", fragile)
    reports, simulation = played(Faulty(lambda: Intent.dribble(HERE)))
    assert reports[-1].skill == "sound"
    assert "faulty: ZeroDivisionError" in simulation.failures[0]


def test_a_skill_is_tried_again_ever_more_rarely_and_may_recover():
    answers = [None, None, None]
    skill = Faulty(lambda: answers.pop() if answers else Intent.halt())
    reports, simulation = played(skill, 1.0, settings={"safety": {"skill_retry": 0.1}})
    assert np.diff(skill.tried[:4]) == pytest.approx([0.1, 0.2, 0.4], abs=0.045)
    assert (reports[-1].skill, reports[-1].health.suspended) == ("faulty", ())
    assert len(simulation.failures) == 1


def test_an_error_of_any_length_or_letters_fits_a_frame(caplog):
    caplog.set_level("CRITICAL")  # pytest-xdist cannot send a log with half a character

    def shout():
        raise ValueError("\ud800\n" * 10_000)

    reports, _ = played(Faulty(shout))
    assert fit(Body(message=reports[-1]), 400, 1400).shed == ()
