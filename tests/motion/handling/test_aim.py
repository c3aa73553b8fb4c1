from math import pi

import pytest

from teamrt.config.settings import Settings
from teamrt.config.tables.field import BallModel
from teamrt.config.tables.platform import Platform
from teamrt.geometry import Vec
from teamrt.motion.commands import Kick
from teamrt.motion.handling.aim import kick_on_the_move
from teamrt.motion.moves import Aim
from tests.ball_rig import contacts, holds, play, until

TARGET = Vec(6, 0)
NO_SLIDE = Settings(ball=BallModel(deceleration=0, roll_share=1))
TRUE_KICKER = {"simulator": {"kick_speed_error": 0.0, "kick_direction_error": 0.0}}


def kicked(snapshot):
    return any(contact.kind == "kick" for contact in snapshot.contacts)


def shot(pose, ball, aim, **drill):
    """The run up to the kick, and the ball once it has slid on for 0.7 s."""
    snapshots = play(pose, ball, then=aim, settings=TRUE_KICKER, **drill)
    run = until(snapshots, kicked)
    later = until(snapshots, lambda snapshot: snapshot.time > run[-1].time + 0.7)[-1].truth.ball
    miss = later.velocity.unit().cross(aim.target - later.position)
    assert abs(miss) < 0.04 * run[-1].truth.ball.position.distance_to(aim.target)
    return run, later


def test_half_a_turn_and_the_kick_take_little_more_than_the_turn_must():
    run, _ = shot((0, 0, pi), (-0.3, 0), Aim(TARGET, Kick(1000)))
    assert all(map(holds, run[1:-1]))
    assert run[-1].time < 2 * (pi / 12) ** 0.5 + 0.3


@pytest.mark.parametrize("start", [(0, -4, 1.5), (-4, 1, 0), (3, 0, pi)])
def test_a_pass_on_the_move_has_the_wanted_direction_and_speed(start):
    _, later = shot(start, (0, 0), Aim(TARGET, Kick(4)))
    assert later.velocity.length == pytest.approx(0.6 * 4 - 0.3 * 0.38, abs=0.12)


def test_a_shot_ahead_does_not_wait_for_the_robot_to_stop():
    run, _ = shot((-4, 0.5, 0), (0, 0), Aim(TARGET, Kick(1000)))
    assert run[-1].truth.robot(2).velocity.speed > 1


def test_a_pivot_leaves_the_ball_where_it_is():
    run, _ = shot((-0.3, 0, 0), (0, 0), Aim(Vec(-4, 3), Kick(3), pivot=True))
    assert max(snapshot.truth.ball.position.length for snapshot in run[:-1]) < 0.1


@pytest.mark.parametrize(("platform", "heading"), [("cambada", 3), ("isocrob", 3), ("scout", 1.2)])
def test_every_platform_aims_and_kicks(platform, heading):
    ball = Vec.polar(0.3, heading)
    shot((0, 0, heading), (ball.x, ball.y), Aim(TARGET, Kick(3)), platform=platform, duration=12)


def test_no_kick_is_asked_of_a_kicker_that_recharges():
    settings = {"simulator": {"kick_recharge": 3.0}}
    run = list(
        play((0, 0, 0), (0.3, 0), then=Aim(TARGET, Kick(0.8)), settings=settings, duration=4)
    )
    first, second = contacts(run, "kick")
    asked = [s.time for s in run if s.outputs and s.outputs["us", 2].steering.kick]
    assert not [time for time in asked if first.time + 0.1 < time < first.time + 2.9]
    assert second.time - first.time < 3.3


def test_the_kick_allows_for_the_speed_that_the_ball_has():
    assert kick_on_the_move(Kick(5), Vec(1, 3), 5, NO_SLIDE).speed == pytest.approx(3)
    # From rest it would roll at 3 m/s. It keeps the 1.2 that it has, and 60 % of the kick.
    assert kick_on_the_move(Kick(5), Vec(1.2, 0), 5, Settings()).speed == pytest.approx(3)
    assert kick_on_the_move(Kick(1000), Vec(2, 0), 5, Settings()).speed == 10


def test_a_lob_on_the_move_lands_where_the_standing_one_would():
    # At 45 degrees a kick of s with 1 m/s behind it lands at (s * s + 1.414 s) / g.
    kick = kick_on_the_move(
        Kick(6, lob=True), Vec(1, 0), 20, Settings(platform=Platform(lob_angle=pi / 4))
    )
    assert kick.lob
    assert kick.speed**2 + 2**0.5 * kick.speed == pytest.approx(36, abs=0.2)
