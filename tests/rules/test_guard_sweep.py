"""Seeded sweeps over worlds and moves. The edges here come from the rulebook, not the guard."""

from math import inf, nan, pi
from random import Random

import pytest
from attrs import evolve

from teamrt.config.restart import Restart
from teamrt.config.settings import Settings
from teamrt.config.tables.field import Field
from teamrt.geometry import STILL, Pose, Twist, Vec
from teamrt.motion.commands import Kick
from teamrt.motion.moves import Accelerate, Aim, Dribble, Drive, FetchBall, GoTo, Halt
from teamrt.motion.navigator import Navigator, Steering
from teamrt.rules.guard import guard, legal_move
from teamrt.rules.restrictions import Duty, goal_area, restrictions
from teamrt.world.situation import Situation
from tests.worlds import mate, world

FULL, RADIUS, BRAKING, PERIOD = Settings(), 0.25, 3.0, 0.02
SMALL = evolve(FULL, field=Field(length=6.0, width=4.0, goal_width=1.2, border=0.6))


def room(point, field):
    """From the hull to the barrier, a post or a net."""
    x, y = abs(point.x), abs(point.y)
    barrier = field.border + min(field.length / 2 - x, field.width / 2 - y)
    line, side = field.length / 2, field.goal_width / 2 + 0.0625
    post, corner = Vec(line - 0.0625, side), Vec(line + field.goal_depth + 0.03, side)
    nets = ((post, corner), (corner, Vec(corner.x, 0.0)))
    net = min(Vec(x, y).distance_to_segment(*each) for each in nets) - 0.03
    return min(barrier, net, post.distance_to(Vec(x, y)) - 0.0625) - RADIUS


def point(chance, field):
    """Half of them are near a goal."""
    x, y = field.length / 2 + field.border, field.width / 2 + field.border
    if chance.random() < 0.5:
        return Vec(chance.choice((-1, 1)) * (x - chance.uniform(0, 3.5)), chance.uniform(-2.5, 2.5))
    return Vec(chance.uniform(-x, x), chance.uniform(-y, y))


def any_world(chance, settings, speed=4.0):
    field = settings.field
    while room(here := point(chance, field), field) < 0.06:
        pass
    spot = field.nearest_inside(point(chance, field))
    restart = chance.choice([None, None, *Restart])
    game = Situation(restart=restart, ours=chance.random() < 0.3, spot=restart and spot)
    own = Vec.polar(chance.uniform(0, speed), chance.uniform(-pi, pi))
    near = [here + Vec.polar(chance.uniform(0.3, 3), chance.uniform(-pi, pi)) for _ in range(3)]
    crowded = speed > 0 and chance.random() < 0.5
    return world(
        (here.x, here.y, chance.uniform(-pi, pi)),
        (own.x, own.y, 0.0),
        has_ball=speed > 0 and chance.random() < 0.3,
        ball=(spot.x, spot.y),
        mates=[mate(3, near[0].x, near[0].y)] * crowded,
        opponents=[(at.x, at.y) for at in near[1:]] * crowded,
        game=game,
        settings=settings,
    )


def any_move(chance, field):
    target, size = point(chance, field) * chance.choice((1, 1, 3)), chance.choice((4, 50, 1e300))
    rush = Twist(*(chance.uniform(-size, size) for _ in range(3)))
    slow = GoTo(target, max_speed=chance.choice((0.0, inf)), max_acceleration=0.01)
    ball_moves = FetchBall(), FetchBall(target, True), Dribble(target), Aim(target, Kick(9))
    return chance.choice((Halt(), GoTo(target), slow, Drive(rush), Accelerate(rush), *ball_moves))


def steered(seen, move, allowed, navigator):
    move = legal_move(seen, move, allowed)
    return guard(seen, navigator.steer(seen, move, allowed.zones), allowed)


def assert_brakeable(seen, allowed, velocity):
    here, field = seen.me.position, seen.field
    way = velocity * (velocity.length / (2 * BRAKING))
    kept_out = [zone for zone in allowed.zones if zone.clearance(here)[0] > 0]
    for step in range(1, 21):
        at = here + way * (step / 20)
        assert room(at, field) > 0
        assert all(zone.clearance(at)[0] > -0.005 for zone in kept_out)


@pytest.mark.parametrize("settings", [FULL, SMALL], ids=["full size", "lab"])
def test_any_move_in_any_world_is_finite_and_can_be_braked_before_every_edge(settings):
    for seed in range(500):
        chance = Random(seed)
        seen = any_world(chance, settings)
        allowed = restrictions(seen, chance.choice(list(Duty)), practice=chance.random() < 0.2)
        move, navigator = any_move(chance, seen.field), Navigator(settings)
        velocity = steered(seen, move, allowed, navigator).field_velocity
        assert velocity.is_finite() and velocity.speed < 4.0 + 1e-9, seed
        assert_brakeable(seen, allowed, velocity.linear)
        stopped = evolve(seen, game=evolve(seen.game, halt="STOP"))
        assert steered(stopped, move, restrictions(stopped, Duty.KEEPER), navigator) == Steering()


@pytest.mark.parametrize("bad", [nan, inf])
def test_what_is_no_number_brakes(bad):
    allowed = restrictions(seen := world(), Duty.KEEPER)
    assert guard(seen, Steering(Twist(1.0, bad, 0.0)), allowed).field_velocity == STILL


def driven(seen, move, duty, seconds):
    """The positions of a robot that follows its commands within its acceleration."""
    navigator = Navigator(seen.settings)
    for _ in range(round(seconds / PERIOD)):
        me = seen.me
        wanted = steered(seen, move, restrictions(seen, duty), navigator).field_velocity
        own = me.velocity.linear + (wanted.linear - me.velocity.linear).limited(BRAKING * PERIOD)
        at = me.position + own * PERIOD
        me = evolve(me, pose=Pose(at.x, at.y, me.pose.heading), velocity=Twist(own.x, own.y, 0.0))
        seen = evolve(seen, time=seen.time + PERIOD, me=me)
        yield at


def test_a_robot_leaves_any_zone_by_a_legal_way_whatever_its_move():
    tried = 0
    for seed in range(90):
        chance = Random(seed)
        seen, duty = any_world(chance, FULL, speed=0), Duty.FIELD_PLAYER
        here, zones = seen.me.position, restrictions(seen, duty).zones
        if all(zone.clearance(here)[0] > -0.2 for zone in zones):
            continue
        tried += 1
        areas = (goal_area(FULL.field, ours=ours) for ours in (True, False))
        others = [zone for zone in (*zones, *areas) if zone.clearance(here)[0] > 0]
        for at in driven(seen, any_move(chance, FULL.field), duty, 9.0):
            assert room(at, FULL.field) > 0, seed
            assert all(zone.clearance(at)[0] > -0.1 for zone in others), seed
            if all(zone.clearance(at)[0] > -0.1 for zone in zones):
                break
        else:
            pytest.fail(f"seed {seed} is still inside, at {at}")
    assert tried > 30


@pytest.mark.parametrize("y", [0.0, 1.1, 1.4])
def test_a_keeper_that_drives_backwards_touches_neither_net_nor_post(y):
    path = list(driven(world((-8.0, y, 0.0)), Drive(Twist(-4.0, 0.0, 0.0)), Duty.KEEPER, 3.0))
    assert path[-1].x < -10.5 and min(room(at, FULL.field) for at in path) > 0


def test_a_keeper_dives_past_its_post_unhindered():
    seen = world((-10.5, 0.8, 0.0), (0.0, 2.5, 0.0))
    dive = Steering(Twist(0.0, 2.6, 0.0))
    assert guard(seen, dive, restrictions(seen, Duty.KEEPER)).field_velocity == dive.field_velocity


def test_doubt_in_the_pose_widens_the_margins():
    def speed(doubt):
        seen = world((0.0, 7.2, 0.0))
        seen = evolve(seen, me=evolve(seen.me, uncertainty=doubt))
        outwards = Steering(Twist(0.0, 4.0, 0.0))
        return guard(seen, outwards, restrictions(seen, Duty.KEEPER)).field_velocity.vy

    assert speed(0.02) == speed(0.0) > speed(0.15) > speed(3.0) == 0
