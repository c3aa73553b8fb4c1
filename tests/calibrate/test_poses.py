import pytest
from attrs import astuple, evolve

from teamrt.agent.cycle import CycleInput
from teamrt.calibrate import Series, calibrate
from teamrt.calibrate.poses import pose_of
from teamrt.cli.simulation import SOFTWARE
from teamrt.config.settings import Settings
from teamrt.geometry import Pose, Vec
from teamrt.link.messages import RobotReport
from teamrt.record.entries import Outcome
from teamrt.sim.drill import load_drill
from teamrt.sim.lockstep import Simulation
from teamrt.world.localisation.markings import points_on_lines
from teamrt.world.percepts import VisionFrame


def test_a_hidden_delay_is_found_from_line_points():
    hidden = {"simulator": {"vision": "lines", "extra_delay": 0.04}}
    drill = evolve(load_drill("calibrate"), duration=11.0, settings=hidden)
    simulation = Simulation.of_drill(SOFTWARE, drill)
    cycles: list[tuple[CycleInput, Outcome]] = []
    simulation.observers.append(lambda _, given, output: cycles.append((given, Outcome.of(output))))
    simulation.finish()
    assert not any(frame.pose for given, _ in cycles for frame in given.frames)
    series = Series.of(Settings(), cycles)
    assert calibrate([series])[0].value == pytest.approx(0.06 + 0.04, abs=0.005)
    assert series.ball.position.mean() == pytest.approx(-1.5 + 0.5j, abs=0.1)


def test_the_lines_decide_and_not_the_belief():
    settings, true = Settings(), Pose(-7.0, 2.0, 0.4)
    points = [true.to_local(Vec(p.real, p.imag)) for p in points_on_lines(settings.field, 0.3)]
    frame = VisionFrame(0.0, line_points=tuple(p for p in points if p.length < 6))
    found = pose_of(settings, frame, 0.03, RobotReport(1, Pose(-6.9, 2.1, 0.45)))
    assert astuple(found) == pytest.approx(astuple(true), abs=0.01)
    assert pose_of(settings, frame, 0.03, RobotReport(1)) is None


def test_a_venues_pose_is_turned_when_we_attack_the_other_way():
    ours = Pose(-3.0, 1.0, 0.5)
    frame = VisionFrame(0.0, ours.mirrored(), in_venue=True)
    assert astuple(pose_of(Settings(), frame, 0.0, RobotReport(1, ours))) == pytest.approx(
        astuple(ours)
    )
