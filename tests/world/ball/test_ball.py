import csv
from itertools import pairwise
from math import inf, nan
from random import Random
from statistics import mean, pstdev

import pytest

from teamrt.config.settings import Settings
from teamrt.config.tables.field import BallModel
from teamrt.config.tables.world import WorldSettings
from teamrt.geometry import ORIGIN, ZERO, Vec
from teamrt.world.model import WorldModel
from teamrt.world.percepts import BallSighting, DriveReport, KickerReading, VisionFrame
from tests import needs
from tests.world.scene import DELAY, PERIOD, Scene, faults


def lying_at(x, y, seed=1, noise=1.0, roll_share=1.0, **world):
    ball = BallModel(deceleration=0, roll_share=roll_share)
    scene = Scene(Settings(ball=ball, world=WorldSettings(**world)), seed, noise)
    scene.ball = Vec(x, y)
    scene.run(1.0)
    return scene


@pytest.mark.parametrize("velocity", [ZERO, Vec(0.0, 0.5)])
def test_the_velocity_is_calm(velocity):
    scene = lying_at(2.0, -2.0)
    scene.ball_velocity = velocity
    scene.run(1.0)
    assert mean(each.ball.velocity.distance_to(velocity) for each in scene.run(6)) < 0.05


def test_a_camera_noisier_than_the_settings_say_is_learnt():
    scene = lying_at(2.0, 0.0, noise=2.5)
    scene.run(2.0)
    assert mean(each.ball.velocity.length for each in scene.run(5)) < 0.15


@pytest.mark.parametrize("seed", range(5))
@pytest.mark.parametrize("kick", [Vec(0, 4), Vec(-8, 3), Vec(0, 13)])
def test_a_kick_is_seen_within_two_frames(seed, kick):
    scene = lying_at(2.0, 0.0, seed)
    scene.bodies = [(scene.ball - kick.unit() * 0.35, ZERO)]
    scene.ball_velocity = kick
    assert scene.after(2 * PERIOD).ball.velocity.dot(kick.unit()) > kick.length / 2
    assert scene.after(4 * PERIOD).ball.velocity.distance_to(kick) < 0.15 * kick.length


@pytest.mark.parametrize("true_share", [0.6, 0.75, 1.0])
def test_a_slide_is_foreseen_and_one_that_differs_is_followed(true_share):
    scene = lying_at(2.0, -2.0, roll_share=0.6)
    scene.bodies, scene.ball_velocity = [(Vec(2.0, -2.35), ZERO)], Vec(0, 6)
    balls = []
    for _ in range(55):
        balls.append(scene.step().ball)
        scene.ball_velocity = Vec(0, max(scene.ball_velocity.y - 4.9 * PERIOD, 6 * true_share))
    if true_share == 0.6:
        assert balls[10].rolling_velocity.y == pytest.approx(3.6, rel=0.1)
    assert balls[-1].velocity.y == pytest.approx(6 * true_share, rel=0.1)
    assert balls[-1].slip == ZERO


def test_a_fast_ball_is_picked_up_at_first_sight():
    scene = Scene()
    scene.ball, scene.ball_velocity = Vec(2.0, -2.0), Vec(0.0, 12.0)
    assert scene.after(0.1).ball.velocity.y == pytest.approx(12, rel=0.15)


@pytest.mark.parametrize("method", ["kalman", "regression"])
def test_a_bounce_off_our_back_is_known_in_the_first_frame_after_it(method):
    scene = lying_at(-2.35, 0.0, ball_filter=method)
    scene.ball_velocity = Vec(4.0, 0.0)
    scene.run(24 * PERIOD)
    # It touches 0.36 m from the centre, an eighth of a frame before the next capture.
    scene.ball_velocity = Vec(-0.71 * 4.0, 0.0)
    scene.ball = Vec(-0.36, 0.0) - scene.ball_velocity * (PERIOD * 7 / 8)
    assert scene.step().ball.velocity.x == pytest.approx(-2.84, abs=0.6)


def test_height_and_vertical_speed_follow_a_lob_through_its_bounce():
    scene = lying_at(2.0, -2.0)
    scene.ball_velocity = Vec(0.0, 3.0)

    def flight(time):
        time, climb = (time, 4.0) if time < 8 / 9.81 else (time - 8 / 9.81, 2.4)
        return climb * time - 9.81 / 2 * time * time, climb - 9.81 * time

    for frame in range(1, 60):
        scene.height = flight(frame * PERIOD)[0]
        ball, (height, climb) = scene.step().ball, flight(frame * PERIOD + DELAY)
        if frame > 8 and height > 0.1:
            assert ball.height == pytest.approx(height, abs=0.07)
            assert ball.vertical_speed == pytest.approx(climb, abs=0.5)
    scene.height = 0.0
    ball = scene.after(0.1).ball
    assert (ball.height, ball.vertical_speed) == (0, 0)


@pytest.mark.parametrize("real", [None, Vec(3.0, 1.0)])
def test_false_balls_are_never_adopted(real):
    scene, chance = Scene(), Random(3)
    scene.ball = real
    scene.run(0.5)
    for _ in range(100):
        scene.false_balls = [Vec.polar(chance.uniform(0.5, 7), chance.uniform(-3, 3))]
        estimates = scene.run(chance.randint(1, 3) * PERIOD)
        scene.false_balls = []
        for estimate in estimates + scene.run(0.1):
            assert estimate.ball.position.distance_to(real) < 0.15 if real else not estimate.ball


def test_a_lasting_decoy_does_not_displace_the_ball_in_view():
    scene = lying_at(3.0, 1.0)
    scene.false_balls = [Vec(-1.0, 0.0)]
    assert all(each.ball.position.x > 2.8 for each in scene.run(2.0))


@pytest.mark.parametrize("place", [Vec(2.0, 0.4), Vec(2.0, 1.5), Vec(-3.0, 1.0)])
def test_a_ball_put_down_elsewhere_is_found_at_rest(place):
    scene = lying_at(2.0, 0.0)
    scene.ball = place
    estimates = scene.run(5 * PERIOD)
    assert estimates[-1].ball.position.distance_to(place) < 0.12
    assert max(each.ball.velocity.length for each in estimates) < 2.0  # as a kick: 20 m/s


def test_a_lost_ball_ages_and_is_then_forgotten():
    scene = lying_at(2.0, 0.0)
    scene.hidden = True
    balls = [each.ball for each in scene.run(1.4)]
    assert all(a.age < b.age and a.uncertainty < b.uncertainty for a, b in pairwise(balls))
    assert scene.after(0.2).ball is None


@pytest.mark.parametrize("bad", [nan, inf, -inf, 1e200])
def test_absurd_input_poisons_nothing(bad):
    scene = lying_at(2.0, 0.0)
    balls = (BallSighting(Vec(bad, 0.0)), BallSighting(Vec(2.0, 0.0), height=bad))
    frames = [
        VisionFrame(bad, ORIGIN),
        VisionFrame(scene.time + 0.001, ORIGIN, balls, (Vec(0.0, bad),)),
    ]
    scene.model.update(scene.time + DELAY, frames, DriveReport(bad), KickerReading(), [])
    for estimate in scene.run(0.2):
        assert estimate.ball.position.distance_to(scene.ball) < 0.05
        assert (estimate.opponents, estimate.ignored_sightings) == ((), 3)
        assert faults(estimate) == ()


def test_exact_sightings_of_a_lying_ball_keep_it_alive():
    ball = lying_at(2.0, 1.0, noise=0).after(3.0).ball
    assert ball.position.distance_to(Vec(2.0, 1.0)) < 1e-6
    assert ball.velocity == ZERO


def recorded_by_robot_sports():
    with needs.shared_data("robotsports/robotsports_omnivision.csv").open() as file:
        return [tuple(map(float, row.values())) for row in csv.DictReader(file)]


def made_up_alike():
    """A ball lies, then comes at 1.25 m/s. Each reading is repeated for four frames at 40 Hz."""
    chance, rows = Random(5), []
    for frame in range(127):
        time = frame / 40
        if frame % 4 == 0:
            x, y = chance.gauss(0.05, 0.035), chance.gauss(3.57 - 1.25 * max(0, time - 0.85), 0.04)
        rows.append((time, x, y))
    return rows


@pytest.mark.parametrize("source", [recorded_by_robot_sports, made_up_alike])
def test_a_camera_that_repeats_stale_readings(source):
    rows, model = source(), WorldModel(Settings(ball=BallModel(deceleration=0)), 2)
    lying, rolling = [], []
    for time, x, y in rows:
        frame = VisionFrame(time, ORIGIN, (BallSighting(Vec(x, y)),))
        ball = model.update(time, [frame], DriveReport(time), KickerReading(), []).ball
        if 0.2 < time - rows[0][0] < 0.75:
            lying.append(ball.velocity.length)
        elif time - rows[0][0] > 1.4:
            rolling.append(ball.velocity)
            assert ball.position.distance_to(Vec(x, y)) < 0.3
    (start, _, far), (end, _, near) = rows[56], rows[-1]
    assert max(lying) < 0.3
    assert mean(v.y for v in rolling) == pytest.approx((near - far) / (end - start), rel=0.15)
    # Differences of successive readings scatter by more than 2 m/s.
    assert pstdev(v.y for v in rolling) < 0.3
    assert pstdev(v.x for v in rolling) < 0.3
