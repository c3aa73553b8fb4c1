"""The whole agent in the simulator, judged by the truth."""

from itertools import pairwise
from math import inf, pi, sqrt

import pytest
from attrs import evolve
from hypothesis import given, settings
from hypothesis import strategies as st
from pytest import approx

from teamrt.cli.simulation import SOFTWARE
from teamrt.config.settings import Settings
from teamrt.config.tables.motion import MotionSettings
from teamrt.config.tables.platform import PLATFORMS
from teamrt.geometry import ORIGIN, STILL, Pose, Twist, Vec, wrap
from teamrt.motion.moves import Accelerate, Drive, GoTo
from teamrt.motion.navigator import Navigator
from teamrt.motion.zones import Box, Disc
from teamrt.sim.drill import Drill, DrillRobot, Obstacle
from teamrt.studies import load_study
from teamrt.studies.motion.crossing import crossing, passage
from teamrt.studies.motion.driving import scripted
from teamrt.studies.motion.stuck import collide, false_alarms
from teamrt.studies.motion.trap import trap
from teamrt.studies.study import Experiment
from tests.worlds import world

BENCH = Experiment(SOFTWARE)


def drive(move, duration, start=ORIGIN, obstacles=(), **drill):
    """The robot's true states; it must touch nothing."""
    bench = scripted(BENCH, move if callable(move) else lambda world: move)
    scenario = Drill(duration, robots=(DrillRobot(2, start),), obstacles=tuple(obstacles), **drill)
    snapshots = list(bench.simulation(scenario, seed=1))
    assert not [contact for each in snapshots for contact in each.contacts]
    return [each.truth.robots[0] for each in snapshots]


def miss(state, x, y):
    return state.pose.position.distance_to(Vec(x, y))


def reversals(values, threshold):
    signs = [value > 0 for value in values if abs(value) > threshold]
    return sum(a != b for a, b in pairwise(signs))


def test_the_isocrob_robot_settles_within_the_goal_and_sooner_than_by_the_papers_laws():
    (figure,) = load_study("settle").run(BENCH).figures
    assert figure.met
    assert min(figure.values, key=figure.values.get) == "default"
    assert max(figure.values.values()) < inf


@pytest.mark.parametrize("platform", PLATFORMS)
def test_every_platform_reaches_a_pose_and_is_calm_there(platform):
    states = drive(
        GoTo(Vec(1.0, 1.0), -2.0), 6.5 if platform == "scout" else 3.5, platform=platform
    )
    assert miss(states[-1], 1, 1) < 0.04
    assert abs(wrap(states[-1].pose.heading + 2)) < 0.03
    assert max(state.velocity.speed for state in states[-30:]) < 0.05


def test_a_heading_just_under_a_full_turn_settles_the_short_way():
    states = drive(GoTo(Vec(0, 0), 0.0), 1.0, Pose(0, 0, 2 * pi - 0.05), sensors="ideal")
    assert all(-0.051 < state.pose.heading < 0.003 for state in states)
    assert abs(states[-1].pose.heading) < 0.001


def test_a_target_a_millimetre_away_is_reached_without_a_jerk():
    states = drive(GoTo(Vec(0.001, 0.0)), 1.5, sensors="ideal")
    assert miss(states[-1], 0.001, 0) < 1e-4
    assert max(state.velocity.speed for state in states) < 0.01


def test_a_target_that_jumps_by_five_metres_is_reached_without_overshoot():
    states = drive(lambda world: GoTo(Vec(4.0, 0.0 if world.time < 1 else 5.0)), 4.2)
    assert miss(states[-1], 4, 5) < 0.03
    assert max(state.pose.y for state in states) < 5.05


def test_from_rest_to_rest_takes_little_more_than_the_optimum():
    states = drive(GoTo(Vec(4.0, 0.0)), 2 * sqrt(4 / 3) + 0.15, sensors="ideal")
    assert miss(states[-1], 4, 0) < 0.03


@pytest.mark.parametrize("law", ["fastest", "cubic"])
def test_it_arrives_at_the_given_time_with_the_given_velocity(law):
    def move(world):
        return GoTo(Vec(2.0, 1.0), 0.0, Vec(0.0, -1.0), arrive_in=3.0 - 0.05 - world.time)

    end = drive(move, 3.0, settings={"motion": {"law": law}})[-1]
    assert miss(end, 2, 1) < 0.04
    assert end.velocity.linear.distance_to(Vec(0.0, -1.0)) < 0.1


@pytest.mark.parametrize(("time", "on_time"), [(3.0, True), (1.8, False), (0.5, False)])
def test_it_says_whether_it_will_be_on_time(time, on_time):
    steering = Navigator(Settings()).steer(world(), GoTo(Vec(3.0, 0.0), arrive_in=time), ())
    assert steering.on_time == on_time
    assert steering.field_velocity.vx > 0


def test_it_keeps_up_with_a_moving_target():
    end = drive(lambda w: GoTo(Vec(1.0, w.time + 0.05), None, Vec(0.0, 1.0), moving=True), 2.5)[-1]
    assert miss(end, 1, 2.5) < 0.04


def test_an_acceleration_can_be_commanded():
    states = drive(Accelerate(Twist(1.0, 0.0, 0.0)), 1.0, sensors="ideal")
    assert states[-1].velocity.vx - states[-26].velocity.vx == approx(0.5, abs=0.01)


def test_beside_an_obstacle_it_picks_one_side_and_keeps_to_it():
    states = drive(GoTo(Vec(2.0, 0.0)), 3.0, obstacles=[Obstacle(Vec(0.6, 0.0))])
    assert miss(states[-1], 2, 0) < 0.03
    assert reversals([state.velocity.vy for state in states], 0.1) == 1


def test_it_waits_calmly_beside_an_obstacle_that_stands_on_its_target():
    states = drive(GoTo(Vec(2.0, 0.0)), 4.0, obstacles=[Obstacle(Vec(2.0, 0.0))])
    assert miss(states[-1], 2, 0) == approx(0.7, abs=0.08)
    assert max(state.velocity.speed for state in states[-75:]) < 0.2


def test_a_small_margin_lets_it_stand_close():
    states = drive(GoTo(Vec(1.42, 0.0), margin=0.03), 2.5, obstacles=[Obstacle(Vec(2.0, 0.0))])
    assert miss(states[-1], 1.42, 0) < 0.03


def test_it_steps_out_of_the_way_and_back():
    states = drive(GoTo(Vec(0.0, 0.0)), 4.5, obstacles=[Obstacle(Vec(3.0, 0.0), Vec(-1.5, 0.0))])
    assert miss(states[-1], 0, 0) < 0.05


def test_team_mates_that_swap_places_pass_each_other():
    places = [Vec.polar(4.0, step * pi / 2) for step in range(4)]
    robots = [
        DrillRobot(number, Pose(at.x, at.y, 0.0), task="goto", target=(-at.x, -at.y))
        for number, at in enumerate(places, 2)
    ]
    snapshots = list(BENCH.simulation(Drill(6.5, robots=tuple(robots)), seed=1))
    assert not [contact for each in snapshots for contact in each.contacts]
    for state, start in zip(snapshots[-1].truth.robots, places, strict=True):
        assert miss(state, -start.x, -start.y) < 0.1


@pytest.mark.parametrize(
    ("start", "target"),
    [((8, 6), (8, 20)), ((11.3, 3.5), (11.3, -3.5)), ((-11.25, 0.8), (-10.5, 4))],
)
def test_it_never_drives_into_the_barrier_or_a_goal(start, target):
    end = drive(GoTo(Vec(*target)), 5.0, Pose(*start, 0.0))[-1]
    assert miss(end, target[0], min(target[1], 7.63)) < 0.05


@pytest.mark.parametrize("scenario", [trap, crossing])
def test_it_gets_through_a_trap_and_a_crowd(scenario):
    result = passage(BENCH, scenario(1), 1, {})
    assert result.time < 10
    assert not result.hit_still and not result.hit_moving


@pytest.mark.parametrize(
    "zones",
    [
        (Disc("ball", Vec(0.5, 0.2), 2.0),),
        (Box("area", Vec(-1.0, -2.0), Vec(3.0, 2.0)),),
        (Disc("one", Vec(0.5, 0.0), 2.0), Disc("other", Vec(-2.5, 0.0), 2.0)),
    ],
)
def test_it_leaves_a_zone_and_goes_round_it(zones):
    navigator, at, velocity, depths = Navigator(Settings()), Vec(0.0, 0.0), Vec(0.0, 0.0), []
    for cycle in range(400):
        now = world((at.x, at.y, 0), (velocity.x, velocity.y, 0), time=cycle * 0.02)
        velocity = navigator.steer(now, GoTo(Vec(5.0, 0.0)), zones).field_velocity.linear
        at += velocity * 0.02
        depths.append(max(-zone.clearance(at)[0] for zone in zones))
    assert max(depths[90:]) < 0.02
    assert at.distance_to(Vec(5.0, 0.0)) < 0.02


def test_against_a_barrier_it_notices_and_gets_free():
    collision = collide(BENCH, seed=1)
    assert 0 < collision.noticed < 0.7
    assert collision.freed < 3


def test_free_driving_raises_no_alarm():
    assert false_alarms(BENCH, seed=1, duration=8.0) == 0


def test_the_escape_overrides_any_move():
    pushing = world(velocity=(1, 0, 0))
    pushing = evolve(pushing, me=evolve(pushing.me, stuck=True))
    assert (
        Navigator(Settings()).steer(pushing, Drive(Twist(2.0, 0.0, 0.0)), ()).field_velocity.vx < 1
    )


ANY = st.one_of(st.floats(-12, 12), st.sampled_from([0.0, -1e300, 1e300, 1e-300]))
SANE = st.floats(-12, 12)
OPTION = st.one_of(st.none(), st.floats(0, 5), ANY)


@settings(max_examples=150, deadline=None, derandomize=True)
@given(
    st.builds(
        GoTo,
        st.one_of(st.builds(Vec, SANE, SANE), st.builds(Vec, ANY, ANY)),
        OPTION,
        st.builds(Vec, SANE, SANE),
        OPTION,
        arrive_in=OPTION,
        max_acceleration=OPTION,
        margin=OPTION,
        moving=st.booleans(),
    ),
    st.sampled_from(list(PLATFORMS.values())),
    st.sampled_from(["fastest", "stabilise", "track", "cubic", "velocity-limit"]),
    st.sampled_from(["predictive", "tangent"]),
    st.lists(st.tuples(SANE, SANE), max_size=4),
    st.tuples(SANE, SANE, SANE),
)
def test_any_move_gives_a_finite_velocity(move, platform, law, avoidance, opponents, pose):
    chosen = Settings(platform=platform, motion=MotionSettings(law=law, avoidance=avoidance))
    now = world(pose, opponents=opponents, settings=chosen)
    velocity = Navigator(chosen).steer(now, move, ()).field_velocity
    assert velocity.is_finite()
    assert abs(move.target.x) < 1e300 or velocity == STILL
