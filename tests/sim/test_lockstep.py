import pytest
from attrs import evolve
from pytest import approx

from teamrt.cli.simulation import SOFTWARE
from teamrt.config.settings import Settings
from teamrt.game.commands import Command
from teamrt.geometry import Pose, Vec
from teamrt.motion.commands import Kick
from teamrt.sim.drill import Drill, DrillBall, DrillCall, DrillRobot
from teamrt.sim.lockstep import Simulation
from teamrt.sim.trace import trace_record

RUNNER = DrillRobot(2, Pose(-3, 0, 0), task="goto", target=(3.0, 1.0, 0.0))


def test_a_robot_moves_as_soon_as_its_delay_allows():
    drill = Drill(0.2, sensors="ideal", robots=(RUNNER,))
    moving = [s.time for s in Simulation.of_drill(SOFTWARE, drill) if s.truth.robot(2).velocity.vx]
    assert moving[0] == approx(0.08)


def test_their_robots_are_given_and_traced_in_our_frame():
    robot = DrillRobot(2, Pose(3, 2, 0), "them", "goto", (4.0, 1.0, 1.0))
    drill = Drill(3.0, ball=DrillBall(Vec(5, 3)), robots=(robot,))
    *_, last = Simulation.of_drill(SOFTWARE, drill)
    traced = trace_record(last)["robots"][0]
    assert traced["pose"] == approx([4, 1, 1], abs=0.1)
    assert traced["belief"]["position"] == approx([5, 3], abs=0.15)


def test_only_the_listed_commands_move_a_robot():
    script = (DrillCall(0.5, Command.START), DrillCall(1.2, Command.STOP))
    drill = Drill(2.4, robots=(RUNNER,), referee=script)
    snapshots = list(Simulation.of_drill(SOFTWARE, drill))
    speeds = {round(s.time, 2): s.truth.robot(2).velocity.speed for s in snapshots}
    assert speeds[0.5] == 0 and speeds[1.2] > 1 and speeds[2.4] < 0.001
    assert [s.time for s in snapshots if s.calls] == approx([0.5, 1.2])


def test_a_dead_link_leaves_the_robot_standing():
    simulation = Simulation.of_drill(SOFTWARE, Drill(1.0, robots=(RUNNER,)), link_loss=1.0)
    assert simulation.finish().robot(2).pose == RUNNER.pose


def test_observers_see_every_cycle_and_a_run_goes_on_after_a_break():
    simulation = Simulation.of_drill(SOFTWARE, Drill(1.0, sensors="ideal", robots=(RUNNER,)))
    times = []
    simulation.observers.append(lambda robot, inputs, output: times.append(inputs.now))
    for snapshot in simulation:
        if snapshot.time >= 0.5:
            break
    assert len(times) == 24
    simulation.finish()
    assert times == approx([0.03 + 0.02 * i for i in range(49)])


def test_a_drill_changes_only_the_settings_that_it_names():
    base = Settings()
    base = evolve(base, field=evolve(base.field, border=1.5))
    tables = {"platform": {"delay": 0.1}, "simulator": {"ball_deceleration": 0.5}}
    drill = Drill(1.0, platform="cambada", field={"length": 18.0}, settings=tables)
    settings = drill.applied_to(base)
    assert (settings.platform.max_speed, settings.platform.delay) == (2.2, 0.1)
    assert (settings.field.length, settings.field.border) == (18, 1.5)
    assert (settings.simulator.ball_deceleration, settings.ball.deceleration) == (0.5, 0.3)


@pytest.mark.parametrize(("fault", "kicks"), [(None, True), ("wheel 0 is silent", False)])
def test_a_kick_needs_sound_wheels_as_on_a_live_robot(monkeypatch, fault, kicks):
    simulation = Simulation.of_drill(SOFTWARE, Drill(0.2, robots=(RUNNER,)))
    robot, cycle = simulation.arena.robot("us", 2), simulation.teams["us"].agents[2].cycle
    fired, read, step = [], robot.wheels, cycle.step

    def always_kicking(inputs):
        output = step(inputs)
        return evolve(output, setpoint=evolve(output.setpoint, kick=Kick(3.0)))

    monkeypatch.setattr(cycle, "step", always_kicking)
    monkeypatch.setattr(robot, "wheels", lambda: evolve(read(), fault=fault))
    monkeypatch.setattr(robot, "kick", fired.append)
    list(simulation)
    assert bool(fired) == kicks
