"""Every wiring, from strokes that are worked out instead of driven."""

from math import pi
from random import Random

import numpy as np
import pytest
from attrs import evolve

from teamrt.checkup.floor.explain import Answers, explain
from teamrt.checkup.floor.report import toml_lines
from teamrt.checkup.floor.stations import Station, Stroke
from teamrt.config.settings import Settings
from teamrt.config.tables.platform import PLATFORMS
from teamrt.geometry import Pose, Twist, Vec
from teamrt.motion.drive.kinematics import Kinematics
from teamrt.studies.bringup.floor_test import CONVENTIONS, any_mistakes, wirings
from teamrt.studies.bringup.lab import flaws, with_lines
from teamrt.studies.bringup.miswired import Mistakes
from teamrt.world.percepts import BallSighting, VisionFrame

ANSWERS = Answers(turned_left=(-2, True), drove=(-1, 0.0), faced=0.0)


def strokes_of(platform, mistakes):
    kinematics, to_wheels = Kinematics(platform), mistakes.wheel_matrix(platform)
    pose = Pose(-2.0, 1.0, 0.2)
    ball = pose.to_field(Vec(0.6, 0.0))

    def station():
        frame = VisionFrame(0.0, pose, (BallSighting(pose.to_local(ball)),))
        return Station.of([mistakes.garble(frame)], from_lines=False)

    alone = np.diag(5 / np.abs(mistakes.gains or [1] * len(to_wheels)))
    shown = [kinematics.wheel_speeds(step) for step in (Twist(0, 0, pi / 2), Twist(0.2, 0, 0))]
    travels = [share * each for each in alone for share in (1, -2, 1)]
    for travel in [*travels, *(np.linalg.pinv(to_wheels, 1e-9) @ each for each in shown)]:
        start, pose = station(), pose.driven(kinematics.twist(to_wheels @ travel), 1.0)
        yield Stroke(tuple(travel), start, station())


def mended(settings, mistakes, answers=ANSWERS):
    found = explain(settings, [*strokes_of(settings.platform, mistakes)], answers)
    return with_lines(settings, toml_lines(settings, 1, found))


def test_every_order_and_sign_of_three_wheels_even_if_nobody_answers():
    cases = wirings(3)
    assert len(set(cases)) == 48
    for mistakes in cases:
        assert flaws(mended(Settings(), mistakes, Answers()), mistakes) == [], mistakes


def test_each_convention():
    for mistakes in CONVENTIONS:
        assert flaws(Settings(), mistakes), mistakes
        assert flaws(mended(Settings(), mistakes), mistakes) == [], mistakes


@pytest.mark.parametrize("preset", ["msl", "omni4", "scout"])
def test_combinations_on_top_of_the_last_robots_corrections(preset):
    settings, chance = Settings(platform=PLATFORMS[preset]), Random(1)
    for _ in range(8):
        mistakes = any_mistakes(chance, len(settings.platform.wheel_angles))
        settings = mended(settings, mistakes)
        assert flaws(settings, mistakes) == [], mistakes
        assert mended(settings, mistakes) == settings


def test_the_goal_that_we_attack_may_be_at_minus_x():
    settings = Settings(ends=evolve(Settings().ends, first_half="-x"))
    assert mended(settings, Mistakes(), evolve(ANSWERS, faced=pi)) == settings
