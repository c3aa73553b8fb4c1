"""The floor test in lockstep. `teamrt drill floor-test` runs the wide sweep."""

from math import pi
from random import Random

import pytest
from attrs import evolve

from teamrt.config.load import load_configuration
from teamrt.geometry import Pose, Vec
from teamrt.sim.faults.kinds import DrillFault
from teamrt.studies.bringup.floor_test import any_mistakes
from teamrt.studies.bringup.lab import Lab, flaws
from teamrt.studies.bringup.miswired import Mistakes
from teamrt.world.percepts import WheelReading


def settings(**tables):
    return load_configuration(None, tables).common


def said(result, status):
    return {each.name: each.text for each in result.findings if each.status == status}


def test_four_wheels_with_everything_wrong_and_wrong_corrections_set():
    wrong = {"wiring": {"order": [4, 3, 2, 1]}, "conventions": {"heading_offset": 1.0}}
    mistakes = any_mistakes(Random(1), 4)
    lab = Lab(settings(platform={"preset": "omni4"}, drivers=wrong), mistakes)
    result = lab.run()
    assert flaws(lab.settings, mistakes)
    assert flaws(result.settings, mistakes) == []
    assert said(result, "failed").keys() == {"wiring", "convention"}
    assert lab.furthest < 0.5


@pytest.mark.parametrize("gain", [0.2, 100.0])
def test_a_wrong_gear_ratio_is_found_within_the_square(gain):
    lab = Lab(settings(), Mistakes(gains=(gain,) * 3), ball=None)
    result = lab.run()
    assert result.settings.drivers.wiring.scale == pytest.approx([1 / gain] * 3, rel=0.03)
    assert (lab.furthest < 0.5, lab.fastest < 0.6) == (True, True)
    assert "untested" in said(result, "warning")["ball"]


def test_a_robot_mirrored_throughout_passes_for_sound_unless_somebody_answers():
    mirrored = Mistakes((2, 1, 0), (-1, -1, -1), clockwise=True)
    lab = Lab(settings(), evolve(mirrored, field_mirrored=True, robot_mirrored=True))
    lab.answers = False
    result = lab.run()
    assert (result.lines, said(result, "failed")) == ("", {})
    assert any("left and right" in each.text for each in result.findings)
    assert flaws(Lab(lab.settings, lab.mistakes).run().settings, lab.mistakes) == []


def test_nothing_moves_without_a_yes():
    lab = Lab(settings(), Mistakes())
    lab.answer = lambda question: ""
    assert "not confirmed" in said(lab.run(), "failed")["floor test"]
    assert lab.fastest == 0


def each_frame(**changes):
    return lambda senses: evolve(senses, frames=[evolve(f, **changes) for f in senses.frames])


def readings(change):
    return lambda senses: evolve(senses, wheels=WheelReading(change(senses.wheels.speeds)))


@pytest.mark.parametrize(
    ("spoil", "words"),
    [
        (lambda senses: evolve(senses, frames=[]), "lost the pose"),
        (each_frame(pose=None), "lost the pose"),
        (each_frame(pose=Pose(float("nan"), 0, 0)), "lost the pose"),
        (each_frame(pose=Pose(-2, 1, 0.1)), "the very same"),
        (each_frame(pose=Pose(2, -1, 0.1)), "it leapt"),
        (each_frame(obstacles=(Vec(0, 0.5),)), "clear the floor"),
        (lambda senses: evolve(senses, now=senses.now + 0.3), "held up"),
        (lambda senses: evolve(senses, wheels=evolve(senses.wheels, fault="hot")), "hot"),
        (readings(lambda speeds: tuple(-speed for speed in speeds)), "its own encoder"),
        (readings(lambda speeds: speeds[::-1]), "its own encoder"),
    ],
)
def test_a_doubt_stops_it_within_a_second(spoil, words):
    lab, began, moving = Lab(settings(), Mistakes()), [], []

    def once_it_moves(senses):
        if lab.fastest > 0.1 and not began:
            began.append(senses.now)
        if lab.robot.truth().velocity.speed > 0.01:
            moving.append(senses.now)
        return spoil(senses) if began else senses

    lab.spoil = once_it_moves
    result = lab.run()
    assert words in said(result, "failed")["floor test"]
    assert moving[-1] - began[0] < (0.5 if "pose" in words else 1.0)
    assert lab.robot.truth().velocity.speed == pytest.approx(0, abs=1e-3)
    assert (result.lines, lab.furthest < 0.3) == ("", True)


def test_it_stands_through_gaps_in_the_vision_and_then_goes_on():
    mistakes = Mistakes((0, 2, 1))
    lab, blind_speeds = Lab(settings(), mistakes, ball=None), []

    def with_gaps(senses):
        if senses.now % 5 > 4.5:
            blind_speeds.append(lab.robot.truth().velocity.speed)
        return evolve(senses, frames=[]) if senses.now % 5 > 4 else senses

    lab.spoil = with_gaps
    assert flaws(lab.run().settings, mistakes) == []
    assert max(blind_speeds) < 0.01


def test_another_robots_pose_never_earns_a_longer_stroke():
    lab, chance = Lab(settings(), Mistakes()), Random(1)
    lab.spoil = lambda senses: each_frame(
        pose=Pose(chance.gauss(3, 0.02), chance.gauss(0, 0.02), chance.gauss(0, 0.01))
    )(senses)
    assert "does not see the robot follow" in said(lab.run(), "failed")["floor test"]
    assert lab.furthest < 0.2


def test_a_drive_that_is_too_fast_even_for_the_first_stroke_is_stopped_in_the_square():
    lab = Lab(settings(), Mistakes(gains=(200.0,) * 3), ball=None)
    assert "gear ratio" in said(lab.run(), "failed")["floor test"]
    assert lab.furthest < 0.5


@pytest.mark.parametrize(
    ("kinds", "failed"),
    [
        (["dead_wheel"], {"floor test"}),
        (["mouth_stuck_on", "dead_kicker"], {"mouth", "kick"}),
        (["dead_handler"], {"handler"}),
    ],
)
def test_a_broken_part_is_named(kinds, failed):
    lab = Lab(settings(), Mistakes())
    lab.robot.set_faults([DrillFault(at=0.0, robot=1, kind=kind) for kind in kinds])
    assert said(lab.run(), "failed").keys() == failed


def test_line_points_show_a_turned_and_mirrored_camera_without_a_ball():
    mistakes = Mistakes((1, 2, 0), camera=pi / 2, robot_mirrored=True)
    lines = settings(simulator={"vision": "lines"}, platform={"camera_rate": 20})
    result = Lab(lines, mistakes, ball=None).run()
    assert flaws(result.settings, mistakes) == []
