"""A robot far from the ball decides less often, and loses nothing that matters by it."""

import sys
from itertools import pairwise

import pytest
from attrs import evolve

from teamrt.cli.simulation import SOFTWARE
from teamrt.config.settings import Settings, TeamSettings
from teamrt.game.commands import Command
from teamrt.geometry import Pose, Vec
from teamrt.sim.drill import Drill, DrillBall, DrillCall, DrillMove, DrillRobot
from teamrt.sim.faults.kinds import DrillFault
from teamrt.sim.lockstep import Simulation

WATCHER = """
from teamrt.api import Intent, Ranking

asked = []

class Watcher:
    roles = ("supporter",)
    {calm}

    def rank(self, world):
        asked.append(world.time)
        return Ranking({{"never": False}})

    def act(self, world):
        return Intent.halt()
"""
TEAM = TeamSettings(robots=(2, 3), keeper=False)
ROBOTS = DrillRobot(2, Pose(-8, 5, 0)), DrillRobot(3, Pose(-6, -6, 0))
# Their restart is never started, so robot 3 has a long way to its place and no business with it.
WAITING = Drill(3.0, ball=DrillBall(Vec(-4, 5)), robots=ROBOTS)
WAITING = evolve(WAITING, referee=(DrillCall(0.0, Command.FREEKICK, "them"),))


def cycles(drill, settings=None):
    """Robot 3's."""
    run, outputs = Simulation.of_drill(SOFTWARE, drill, settings or Settings(team=TEAM)), []
    run.observers.append(lambda robot, _, output: robot[1] == 3 and outputs.append(output))
    run.finish()
    return outputs


def decisions(outputs, after=0.0):
    """When it decided afresh."""
    fresh = (b for a, b in pairwise(outputs) if b.decision is not a.decision)
    return [each.world.time for each in fresh if each.world.time > after]


def test_a_calm_robot_decides_ten_times_a_second_and_steers_in_every_cycle():
    outputs = cycles(WAITING)
    assert 9 <= len(decisions(outputs, after=2.0)) <= 11
    late = [each for each in outputs if each.world.time > 2.0]
    assert len(late) >= 48
    assert all(each.setpoint.time == each.world.time for each in late)
    assert all(each.report.pose == each.world.present.me.pose for each in late)


def test_the_setting_turns_it_off_and_the_way_is_much_the_same():
    settings = Settings(team=TEAM)
    eager = cycles(WAITING, evolve(settings, agent=evolve(settings.agent, calm_period=0.0)))
    assert len(decisions(eager, after=2.0)) >= 48
    ends = (run[-1].world.me.position for run in (eager, cycles(WAITING)))
    assert Vec.distance_to(*ends) < 0.3


@pytest.mark.parametrize("at", [2.0, 2.03, 2.06])
def test_stop_halts_it_in_the_cycle_that_hears_of_it(at):
    outputs = cycles(evolve(WAITING, referee=(*WAITING.referee, DrillCall(at, Command.STOP))))
    halted = next(each for each in outputs if each.world.time > at and each.world.game.halt)
    assert halted.world.time < at + 0.08  # a round of the link, and a frame
    assert halted.setpoint.velocity.speed == 0


def test_something_that_appears_in_its_way_is_watched_in_every_frame():
    free = next(each for each in cycles(WAITING) if each.world.time >= 2.0).world.me
    assert free.velocity.speed > 1
    ahead = free.position + free.linear_velocity.unit() * (0.7 + free.velocity.speed**2 / 6)
    person = DrillRobot(4, Pose(9, -6, 0), "them")
    drill = evolve(
        WAITING,
        robots=(*ROBOTS, person),
        faults=(DrillFault(4, 0.0, "off", "them"),),
        moves=(DrillMove(2.0, robot=4, team="them", pose=Pose(ahead.x, ahead.y, 0)),),
    )
    assert len([time for time in decisions(cycles(drill), after=2.04) if time < 2.25]) >= 9


@pytest.mark.parametrize(("calm", "asked"), [("", range(48, 52)), ("calm = True", range(9, 12))])
def test_a_users_skill_is_asked_in_every_cycle_unless_it_is_calm(
    tmp_path, monkeypatch, calm, asked
):
    name = f"watcher{len(calm)}"
    (tmp_path / f"{name}.py").write_text(WATCHER.format(calm=calm))
    monkeypatch.syspath_prepend(tmp_path)
    settings = Settings(team=TEAM)
    tactics = evolve(settings.tactics, skills=(f"{name}:Watcher",))
    cycles(WAITING, evolve(settings, tactics=tactics))
    assert len([time for time in sys.modules[name].asked if time > 2.0]) in asked


def test_a_change_of_ends_while_all_stand_calm_is_no_wrong_pose():
    robots = (DrillRobot(2, Pose(-3, 1, 0)), DrillRobot(3, Pose(-5, -2, 0)))
    calls = (0.0, "FIRST_HALF"), (0.1, "STOP"), (0.1, "HALF_TIME")
    referee = tuple(DrillCall(at, Command[name]) for at, name in calls)
    run = Simulation.of_drill(
        SOFTWARE, Drill(3.0, robots=robots, referee=referee), Settings(team=TEAM)
    )
    for snapshot in run:
        if snapshot.time == 1.5:
            run.arena.physics.change_ends()
    for robot in snapshot.truth.robots:
        believed = snapshot.outputs[robot.id].world.me
        assert believed.position.distance_to(robot.pose.position) < 0.1
