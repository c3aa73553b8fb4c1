from math import pi

import cv2
import numpy as np
import pytest
from attrs import evolve

from drivers.camera.detector import Detector
from drivers.camera.rendering import Renderer, Scene, crowded
from drivers.camera.study import Lab, Trial
from teamrt.config.settings import Settings
from teamrt.config.tables.camera import CameraSettings, Colours
from teamrt.config.tables.drivers import DriverSettings
from teamrt.errors import InputError
from teamrt.geometry import Pose, Vec

FIELD = Settings().field
HERE = Pose(-3.0, 1.0, 0.8)


@pytest.fixture(scope="module")
def lab():
    return Lab(Settings(), goal_posts=True)


@pytest.fixture(scope="module")
def renderer():
    return Renderer(FIELD)


def detector(**camera):
    return Detector(Settings(drivers=DriverSettings(camera=CameraSettings(**camera))))


def around(ball=None, robots=()):
    return Scene(HERE, ball and HERE.to_field(ball), [HERE.to_field(each) for each in robots])


@pytest.mark.parametrize("ball", [Vec(0.36, 0.0), Vec(1.5, 0.0), Vec(-2.0, 2.0), Vec(1.0, -5.5)])
def test_the_ball_is_seen_once_where_it_lies(lab, ball):
    (seen,) = lab.look(around(ball), 1).balls
    assert seen.position.distance_to(ball) < 0.06 + 0.008 * ball.length**2


def test_a_patch_of_the_balls_colour_but_not_of_its_size_is_no_ball(renderer):
    image = renderer.render(around(), 1)
    cv2.circle(image, (320, 60), 30, (20, 105, 240), -1)
    assert detector().look(image).balls == ()


def test_each_robot_is_seen_once_even_side_by_side(lab):
    robots = [Vec(0.8, 0.0), Vec(-2.0, 0.26), Vec(-2.0, -0.26), Vec(0.0, 4.0)]
    seen = lab.look(around(robots=robots), 2).obstacles
    assert len(seen) == len(robots)
    assert all(min(map(robot.distance_to, seen)) < 0.15 for robot in robots)


def test_the_dark_beyond_the_carpet_is_no_robot(lab):
    assert lab.look(Scene(Pose(-9.5, 5.5, 0.0)), 1).obstacles == ()


def test_a_strut_is_ignored_once_it_is_named(renderer):
    image = renderer.render(around(), 1)
    left = np.array([(320, 240), (560, 200), (560, 280)])
    cv2.fillPoly(image, [left], (15, 15, 15))
    assert detector().look(image).obstacles
    assert not detector(struts=(pi / 2,), strut_width=0.4).look(image).obstacles


def test_any_mounting_gives_the_same_once_it_is_described(renderer):
    ball = Vec(1.0, 2.0)
    flipped = renderer.render(around(ball), 1)[:, 40:].transpose(1, 0, 2).copy()
    turned = detector(size=(480, 600), centre=(239.5, 279.5), ahead=pi, mirrored=False)
    assert turned.look(flipped).balls[0].position.distance_to(ball) < 0.08
    with pytest.raises(InputError, match=r"size: the picture is \[480, 600\]"):
        detector().look(flipped)


@pytest.mark.parametrize("level", [0, 255, None])
def test_a_blind_camera_gives_no_pose_and_no_ball(level):
    noise = np.random.default_rng(1).integers(0, 256, (480, 640, 3), np.uint8)
    seen = detector(goal_posts=True).look(noise if level is None else np.full_like(noise, level))
    assert seen.pose is None
    assert level is None or not (seen.balls or seen.line_points)


@pytest.mark.parametrize("pose", [HERE, Pose(9.5, -5.0, -2.0), Pose(5.0, 4.0, 3.0)])
def test_lines_give_the_pose_among_robots(lab, pose):
    assert lab.by_lines(crowded(pose, FIELD, 1), 1).within(0.1, 3)


@pytest.mark.parametrize(
    "pose",
    [
        Pose(-10.0, 0.0, 0.0),
        Pose(-9.5, 2.25, 2.0),  # the near post's foot is hidden
        Pose(9.0, -0.5, -1.0),
        # On the goal line, where the posts' bearings are the same facing out and facing in.
        Pose(-11.0, 0.3, 0.0),
        Pose(-11.0, -0.3, pi),
        Pose(-11.2, 0.5, 1.0),
    ],
)
def test_goal_posts_give_the_pose(lab, pose):
    assert Trial(pose, lab.look(Scene(pose, coloured_goals=True), 3).pose).within(0.1, 3)


def test_a_keeper_in_the_goal_is_no_post_and_a_hidden_post_gives_no_answer(lab):
    scene = Scene(Pose(-9.0, 0.0, 1.0), robots=[Vec(-10.6, 0.1)], coloured_goals=True)
    assert Trial(scene.pose, lab.look(scene, 1).pose).within(0.1, 3)
    seen = lab.look(evolve(scene, robots=[Vec(-10.0, 0.6)]), 1)
    assert seen.pose is None
    assert "before a post" in seen.goals["minus_goal"].doubt


def test_a_robot_behind_a_post_does_not_hide_it(lab):
    scene = Scene(Pose(-11.0, 0.75, 0.3), robots=[Vec(-10.85, 1.9)], coloured_goals=True)
    assert Trial(scene.pose, lab.look(scene, 1).pose).within(0.1, 3)


@pytest.mark.parametrize("place", [(320, 100), (420, 300)])
def test_a_blue_thing_is_no_goal(renderer, place):
    image = renderer.render(around(), 1)
    cv2.circle(image, place, 45, (185, 80, 30), -1)
    assert detector(goal_posts=True).look(image).pose is None


@pytest.mark.parametrize(
    "wrong",
    [{"radii": (1.0, 2.0)}, {"distances": (1.0,) * 10}, {"centre": (700.0, 1.0)}, {"size": (640,)}],
)
def test_impossible_settings_are_refused(wrong):
    with pytest.raises(ValueError, match=next(iter(wrong))):
        CameraSettings(**wrong)


def test_a_colour_needs_six_numbers():
    with pytest.raises(ValueError, match="ball: give six"):
        Colours(ball=(0, 30))
