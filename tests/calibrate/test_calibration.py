import json

import numpy as np
import pytest
from attrs import evolve

from roles.playbook import FixedRole
from teamrt.calibrate.fitted import combined
from teamrt.calibrate.rolls import Roll
from teamrt.cli.simulation import SOFTWARE
from teamrt.config.load import load_settings
from teamrt.config.tables.platform import Platform
from teamrt.decide.intent import Intent
from teamrt.decide.role import Role
from teamrt.decide.skill import Ranking
from teamrt.game.commands import Command
from teamrt.geometry import Pose, Vec
from teamrt.rules.restrictions import Duty
from teamrt.sim.drill import Drill, DrillBall, DrillCall, DrillRobot, load_drill
from teamrt.sim.lockstep import Simulation

HIDDEN = """[simulator]
extra_delay = 0.035
ball_deceleration = 0.55
ball_roll_share = 0.7
normal_restitution = 0.55
tangential_restitution = 0.68
kick_gain = 0.8
kick_exponent = 1.2
"""


def test_the_routine_recovers_hidden_values_as_lines_that_load(teamrt, tmp_path):
    (tmp_path / "hidden.toml").write_text(HIDDEN)
    run = teamrt("drill", "calibrate", "--config", "hidden.toml", "--record", "c.mcap")
    assert run.returncode == 0
    result = json.loads(teamrt("calibrate", "c.mcap", "--json").stdout)
    (tmp_path / "fitted.toml").write_text(result["toml"])
    fitted = load_settings(tmp_path / "fitted.toml")
    platform, ball = fitted.platform, fitted.ball
    assert platform.delay == pytest.approx(0.095, abs=0.005)
    assert platform.camera_delay == pytest.approx(0.03, abs=0.002)
    assert ball.roll_share == pytest.approx(0.7, abs=0.03)
    assert ball.slide_deceleration == pytest.approx(4.9, rel=0.15)
    bounce = ball.normal_restitution, ball.tangential_restitution
    assert (ball.deceleration, *bounce) == pytest.approx((0.55, 0.55, 0.68), rel=0.1)
    assert (platform.kick_gain, platform.kick_exponent) == pytest.approx((0.8, 1.2), rel=0.1)
    assert all(figure["uncertainty"] > 0 for figure in result["figures"].values())


@pytest.mark.parametrize("ball", ["", "[ball]\nposition = [2, 0]\n"])
def test_a_robot_that_stands_tells_nothing(teamrt, tmp_path, ball):
    robot = '[[robots]]\nid = 2\npose = [0, 0, 0]\ntask = "goto"\ntarget = [0, 0, 0]\n'
    (tmp_path / "still.toml").write_text(f"duration = 7\n{ball}{robot}")
    teamrt("drill", "still.toml", "--record", "s.mcap")
    result = teamrt("calibrate", "s.mcap")
    assert (result.returncode, result.stdout.count("cannot tell")) == (0, 9)
    assert "team.toml" not in result.stdout
    assert "use one of 2" in teamrt("calibrate", "s.mcap", "--robot", 4).stderr


def test_the_routine_waits_for_start_and_obeys_stop():
    calls = DrillCall(1.0, Command.START), DrillCall(2.6, Command.STOP)
    drill = evolve(load_drill("calibrate"), duration=4.0, referee=calls)
    speeds = {s.time: s.truth.robot(2).velocity.speed for s in Simulation.of_drill(SOFTWARE, drill)}
    assert max(speed for time, speed in speeds.items() if 1 < time < 2.6) > 0.3
    assert max(speed for time, speed in speeds.items() if not 1 < time < 3.4) < 0.01


def test_an_interrupted_step_is_repeated_only_once(caplog):
    caplog.set_level("INFO")
    calls = [DrillCall(0.3 * i, (Command.START, Command.STOP)[i % 2]) for i in range(5)]
    drill = evolve(load_drill("calibrate"), duration=1.5, referee=tuple(calls))
    Simulation.of_drill(SOFTWARE, drill).finish()
    steps = [record.args[0] for record in caplog.records if record.name == "roles.calibration"]
    assert steps == [1, 1, 2]


class KickAt3:
    def rank(self, world):
        return Ranking(parts={"base": 0.5})

    def act(self, world):
        return Intent.kick_at(Vec(9, 0), 3.0) if world.me.has_ball else Intent.get_ball()


@pytest.mark.parametrize(("calibrated", "speed"), [(False, 7 * 0.3**1.3), (True, 3.0)])
def test_with_the_fitted_curve_a_weak_kicker_gives_the_speed_wanted(calibrated, speed):
    curve = {"kick_gain": 0.7, "kick_exponent": 1.3}
    tables = {
        "simulator": {**curve, "kick_speed_error": 0.0},
        "platform": curve if calibrated else {},
    }
    robots = (DrillRobot(2, Pose(0, 0, 0)),)
    drill = Drill(4.0, ball=DrillBall(Vec(0.31, 0)), robots=robots, settings=tables)
    role = Role("kicker", (KickAt3(),), Duty.BALL_PLAYER, practice=True)
    run = Simulation.of_drill(evolve(SOFTWARE, make_playbook=lambda *_: FixedRole(role)), drill)
    kicks = (contact for each in run for contact in each.contacts if contact.kind == "kick")
    assert next(kicks).speed == pytest.approx(speed, rel=0.05)


def test_no_kick_asks_for_more_than_full_power():
    weak = Platform(kick_gain=0.5, kick_exponent=2.0)
    assert [weak.kick_command(speed) for speed in (-1, 1.25, 5, 99)] == [0, 5, 10, 10]


def test_a_roll_is_fitted_through_its_stop_and_a_false_ball():
    time = np.arange(0, 4, 0.02)
    moving = np.minimum(time, 3.0)
    path = (1.5 * moving - 0.25 * moving**2) * np.exp(0.7j)
    path += np.random.default_rng(1).normal(0, 0.02, (len(time), 2)) @ (1, 1j)
    path[60:63] += 0.8
    motion = Roll(time, path, np.full(len(time), 0.025)).fit()
    assert (motion.deceleration, abs(motion.velocity)) == pytest.approx((0.5, 1.5), rel=0.03)


def test_the_interval_is_students_and_an_outlier_is_left_out():
    # Mean 2, standard error 1 / sqrt(3); the 97.5 % point of t with two degrees of freedom: 4.303.
    samples = [(1.0, 0.5), (2.0, 0.5), (3.0, 0.5), (40.0, 0.5)]
    assert combined(samples) == pytest.approx((2.0, 4.303 / 3**0.5, 3), rel=1e-3)
    assert combined(samples[:2]) is None
