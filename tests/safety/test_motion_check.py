import pytest
from attrs import evolve

from teamrt.geometry import Pose, Vec
from teamrt.sim.drill import DrillFault, DrillMove
from teamrt.studies.safety import false_locks, miswiring
from teamrt.studies.safety.braking import braking_delay
from teamrt.studies.safety.mistakes import CONVENTIONS, miswirings
from tests.safety.rig import EXPERIMENT, fastest, status, trip, until


def mistake(name, wheels=3):
    return next(each for each in (*miswirings(wheels), *CONVENTIONS) if each.name == name)


@pytest.mark.parametrize(
    ("name", "platform", "vision"),
    [
        ("all wheels are reversed", "msl", "pose"),
        ("the order is shifted", "omni4", "pose"),
        ("wheel 1 is dead", "msl", "pose"),
        ("swapped and reversed", "msl", "lines"),  # hidden until the robot has turned
        ("the gear ratio is half", "msl", "lines"),
        ("an encoder alone is reversed", "msl", "pose"),
        ("the heading is in degrees", "omni4", "pose"),
        ("millimetres", "msl", "pose"),
        ("the heading is off by 90°", "omni4", "lines"),
    ],
)
def test_a_mistake_locks_the_robot_within_a_metre_and_is_named(name, platform, vision):
    wrong = mistake(name, 4 if platform == "omni4" else 3)
    trial = miswiring.trial(EXPERIMENT, wrong, platform, vision, seed=1)
    assert wrong.clue in trial.cause
    assert trial.distance < 1.0 and trial.turns < 1.0


@pytest.mark.parametrize("name", ["wheel 2 is reversed", "y is reversed"])
def test_a_mistake_cannot_hide_behind_a_straight_line(name):
    simulation = trip(5.0)
    mistake(name).inflict(simulation.arena.robot("us", 2))
    *_, last = simulation
    assert status(last) == ("locked", "wrong_motion")
    assert last.truth.robot(2).pose.position.distance_to(Vec(-3.0, 0.0)) < 1.0


def test_a_sound_robot_is_slow_only_for_its_first_moments():
    run = list(trip(3.3))
    limited = [each for each in run if status(each) == ("limited", "unproven")]
    assert limited[-1].time < 0.7 and fastest(limited) < 1.02
    assert fastest(run) > 3.0
    assert run[-1].truth.robot(2).pose.position.distance_to(Vec(3.0, 0.0)) < 0.05


def test_a_lock_outlasts_its_cause_and_one_release_ends_one_lock():
    faults = (DrillFault(2, 0.0, "reversed_wheel", wheel=0, until=5.0),)
    simulation = trip(9.0, faults=faults)
    coach = simulation.teams["us"].coach
    until(simulation, 1.0)
    coach.release(2, 1.0)  # too early, and not kept for later
    until(simulation, 5.0)
    waiting = until(simulation, 6.0)
    assert {status(each) for each in waiting} == {("locked", "wrong_motion")}
    assert fastest(waiting) < 0.01
    coach.release(2, 6.0)
    assert status(until(simulation, 6.2)[-1]) == ("limited", "unproven")
    assert fastest(simulation) > 2.0


@pytest.mark.parametrize("kind", ["dead_wheel", "reversed_wheel", "camera_frozen"])
def test_a_fault_at_full_speed_brakes_within_six_tenths(kind):
    assert braking_delay(EXPERIMENT, kind, "msl", "pose", seed=1) < 0.6


@pytest.mark.parametrize("mishap", ["blocked", "pushed", "carried"])
def test_outside_forces_lock_no_robot(mishap):
    trial = false_locks.trial(EXPERIMENT, false_locks.MISHAPS[mishap], "omni4", seed=3)
    assert trial.recovery is not None


@pytest.mark.parametrize(("mishap", "seed"), [("sliding along a wall", 3), ("slipping", 5)])
def test_nor_do_they_together_with_a_wandering_pose(mishap, seed):
    simulator = evolve(EXPERIMENT.settings.simulator, conditions="rough")
    rough = evolve(EXPERIMENT, settings=evolve(EXPERIMENT.settings, simulator=simulator))
    assert false_locks.trial(rough, false_locks.MISHAPS[mishap], "omni4", seed).recovery


def test_a_robot_that_is_put_elsewhere_drives_on():
    *run, last = trip(6.0, moves=(DrillMove(1.0, robot=2, pose=Pose(0.0, 3.0, 2.0)),))
    assert "locked" not in {status(each)[0] for each in run[5:]}
    assert last.truth.robot(2).pose.position.distance_to(Vec(3.0, 0.0)) < 0.1
