"""Each hazard is provoked by hand, since the team's software avoids them."""

from attrs import evolve

from teamrt.config.settings import Settings
from teamrt.game.commands import Call, Command
from teamrt.geometry import ZERO, Pose, Twist, Vec
from teamrt.link.messages import RobotReport
from teamrt.record.truth import BallTruth, Contact, RobotTruth, Truth
from teamrt.sim.drill import DrillFault
from teamrt.sim.lockstep import Snapshot
from teamrt.sim.statistics.hazards import HazardWatch
from tests.worlds import world


class Output:
    def __init__(self, believed):
        self.report, self.world = RobotReport(2), world(believed)


def incidents(seconds, command, *, speed=lambda _: 0.0, error=0.0, **more):
    watch, found, x = HazardWatch(Settings(), "us"), [], -8.0
    for tick in range(round(seconds * 10)):
        time = tick / 10
        x += speed(time) / 10
        robots = tuple(
            RobotTruth("us", n, Pose(x, n, 0), Twist(speed(time), 0, 0), False) for n in (2, 3)
        )
        outputs = {("us", 2): Output((x + error, 2, 0)), ("us", 3): Output((x, 3, 0))}
        truth = Truth(time, BallTruth(Vec(0, -3), ZERO), robots, ())
        snapshot = Snapshot(truth, (Call(command),) * (tick == 0), (), outputs, ball_in_play=True)
        found += watch.see(evolve(snapshot, **more))
    return [(each.kind, each.robot) for each in found]


def test_a_hit_counts_and_a_touch_does_not():
    contacts = Contact(0, ("us", 2), "barrier", 1.0), Contact(0, ("us", 3), "goal", 0.1)
    assert incidents(0.1, Command.START, contacts=contacts) == [("barrier", 2)]


def test_braking_after_stop_is_allowed_and_driving_on_is_not():
    assert incidents(3, Command.STOP, speed=lambda time: max(0.0, 3 - 3 * time)) == []
    caught = [("moved_while_halted", robot) for robot in (2, 3)]
    assert incidents(3, Command.STOP, speed=lambda _: 0.5) == caught
    assert incidents(3, Command.STOP, speed=lambda time: 0.5 * (time > 2)) == caught


def test_a_wrong_pose_counts_once_the_robot_has_driven_far_with_it():
    assert incidents(2, Command.START, speed=lambda _: 1.0, error=2.0) == []
    assert incidents(4, Command.START, speed=lambda _: 1.0, error=2.0) == [("wrong_pose", 2)]


def test_a_stall_counts_only_with_two_healthy_field_players():
    assert incidents(9, Command.START) == []
    assert incidents(12, Command.START) == [("stall", None)]
    assert incidents(12, Command.START, faults=(DrillFault(3, kind="dead_drive"),)) == []
