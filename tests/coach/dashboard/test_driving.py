"""The dead-man control from the page's requests to the wheels, in lockstep."""

from contextlib import suppress
from itertools import count
from math import pi

import pytest
from attrs import evolve

from coach.dashboard.controls import Controls, Nothing, PlaceRequest, RoleRequest
from coach.dashboard.driving import DriveRequest, RefusedError
from coach.dashboard.moment import Moment
from coach.dashboard.state import match_state
from coach.dashboard.weights import WeightBook
from coach.manual import Lease
from coach.referee_link import LinkState, RefereeLink
from teamrt.cli.simulation import SOFTWARE
from teamrt.game.commands import Call, Command
from teamrt.geometry import Pose, Twist, Vec
from teamrt.link.manual import ManualOrder
from teamrt.sim.drill import Drill, DrillBall, DrillCall, DrillFault, DrillRobot
from teamrt.sim.lockstep import Simulation

AHEAD = Twist(0.5, 0, 0)
AT_THE_MOUTH = DrillBall(Vec(0.0, 0.42))
NO_PLAY = (DrillCall(0.0, Command.STOP),)


class Lab:
    """Robot 2 faces +y. A page sends its wish with every snapshot, which is every 20 ms."""

    def __init__(self, pose=Pose(0, 0, pi / 2), referee=NO_PLAY, **drill):  # noqa: B008
        drill = Drill(60.0, robots=(DrillRobot(2, pose),), referee=referee, **drill)
        self.simulation = Simulation.of_drill(SOFTWARE, drill)
        self.team = self.simulation.teams["us"]
        self.referee = RefereeLink(self.team.coach, lambda: None)
        self.controls = Controls(
            self.team.coach, self.referee, WeightBook(self.team.settings), None
        )
        self.serials, self.now, self.kicks, self.moved_until = count(), 0.0, [], 0.0
        self.wait(0.4)

    def request(self, session="first", **wish):
        return DriveRequest(2, session, next(self.serials), self.now, **wish)

    def send(self, asked):
        return self.controls.drive(asked, self.now)

    def wait(self, seconds, each_step=lambda: None):
        end = self.now + seconds
        while self.now < end - 1e-6:
            each_step()
            snapshot = next(iter(self.simulation))
            self.now, self.robot = snapshot.time, snapshot.truth.robots[0]
            self.kicks += [each.speed for each in snapshot.contacts if each.kind == "kick"]
            self.output = snapshot.outputs.get(("us", 2))
            if self.output and self.output.setpoint.velocity != Twist(0, 0, 0):
                self.moved_until = self.now + 0.02  # at the latest, the next cycle ends it

    def hold(self, seconds, **wish):
        self.wait(seconds, lambda: self.send(self.request(**wish)))

    def insist(self, seconds, **wish):
        def press():
            with suppress(RefusedError):
                self.send(self.request(**wish))

        self.wait(seconds, press)

    def lose(self, lost):
        """`lost(sender)` gives the delay of that member's frames; None loses them."""
        self.team.radio.delay = lambda sender, receiver, now: lost(sender)


@pytest.fixture
def driving():
    lab = Lab()
    lab.hold(0.8, velocity=AHEAD)
    assert lab.robot.velocity.speed == pytest.approx(0.5, abs=0.05)
    return lab


@pytest.mark.parametrize(("frame", "way"), [("robot", (0, 0.5)), ("field", (0.5, 0))])
def test_it_drives_relative_to_robot_or_field_though_play_is_stopped(frame, way):
    lab = Lab()
    lab.hold(0.8, velocity=AHEAD, frame=frame)
    assert (lab.robot.velocity.vx, lab.robot.velocity.vy) == pytest.approx(way, abs=0.05)
    assert (lab.output.report.role, lab.output.report.health.safety.state) == ("manual", "limited")


def test_speed_is_capped_and_the_barrier_is_not_hit():
    lab, speeds = Lab(Pose(0, 4.5, pi / 2)), []
    for _ in range(8):
        lab.hold(0.5, velocity=Twist(50, 0, 0))
        speeds.append(lab.robot.velocity.speed)
    assert max(speeds) == pytest.approx(1.5, abs=0.08)
    assert 7.3 < lab.robot.pose.y < 8 - lab.team.settings.platform.radius


def test_letting_go_brakes_at_once(driving):
    then = driving.now
    driving.send(driving.request(end=True))
    driving.wait(0.5)
    assert driving.moved_until - then < 0.12
    assert driving.robot.velocity.speed < 0.01


def test_a_page_that_falls_silent_brakes_the_robot_and_cannot_resume(driving):
    then = driving.now
    driving.wait(0.8)
    driving.insist(0.4, velocity=AHEAD)
    assert driving.moved_until - then < 0.3
    with pytest.raises(RefusedError, match="interrupted: no request reached the coach in time"):
        driving.send(driving.request(velocity=AHEAD))
    driving.hold(0.5, velocity=AHEAD, session="pressed again")
    assert driving.robot.velocity.speed > 0.3


def test_after_a_hiccup_only_a_timely_request_drives_on(driving):
    then, before = driving.now, driving.request(velocity=AHEAD)
    driving.wait(0.4)
    driving.send(before)
    driving.wait(0.2)
    assert driving.moved_until - then < 0.3
    driving.hold(0.5, velocity=AHEAD)
    assert driving.robot.velocity.speed > 0.3


def test_requests_that_trickle_in_late_prolong_nothing(driving):
    then, backlog = driving.now, [driving.request(velocity=AHEAD) for _ in range(40)]

    def trickle():
        with suppress(RefusedError):
            driving.send(backlog.pop(0))

    driving.wait(0.8, trickle)
    assert driving.moved_until - then < 0.3


@pytest.mark.parametrize("last", [{"end": True}, {"handler": True}])
def test_a_request_that_was_overtaken_is_not_obeyed(driving, last):
    then, overtaken = driving.now, driving.request(velocity=AHEAD)
    driving.send(driving.request(**last))
    with suppress(RefusedError):
        driving.send(overtaken)
    driving.wait(0.3)
    assert driving.moved_until - then < 0.12


@pytest.mark.parametrize("offset", [-5.0, 5.0])
def test_a_first_request_from_another_time_is_not_obeyed(offset):
    lab = Lab()
    lab.send(evolve(lab.request(velocity=AHEAD), time=lab.now + offset))
    lab.wait(0.3)
    assert lab.moved_until == 0 and lab.output.report.role != "manual"


@pytest.mark.parametrize(
    "lost",
    [
        lambda sender: None,
        lambda sender: 0.0 if sender else None,
        lambda sender: None if sender else 0.0,
        lambda sender: 0.0 if sender else 0.4,
    ],
    ids=["both ways", "from the coach", "from the robot", "orders come late"],
)
def test_a_lost_link_brakes_the_robot_though_the_control_is_held(driving, lost):
    then = driving.now
    driving.lose(lost)
    driving.insist(1.0, velocity=AHEAD)
    assert driving.moved_until - then < 0.3


def test_a_second_page_is_refused_and_does_not_take_over_later(driving):
    with pytest.raises(RefusedError, match="another page"):
        driving.send(driving.request("second", velocity=AHEAD))
    driving.send(driving.request("second", end=True))
    driving.hold(0.3, velocity=AHEAD)
    assert driving.robot.velocity.speed > 0.45
    driving.wait(0.8)
    driving.insist(0.3, session="second", velocity=AHEAD)
    assert driving.robot.velocity.speed < 0.01


@pytest.mark.parametrize("what", ["stop all", "STOP", "a referee box"])
def test_an_interruption_outlasts_its_cause(driving, what):
    then, controls = driving.now, driving.controls
    if what == "stop all":
        controls.stop(Nothing(), then)
    elif what == "STOP":
        controls.referee(Call(Command.STOP), then)
    else:
        driving.referee.state = LinkState.UP
    driving.insist(0.1, velocity=AHEAD)
    if what != "STOP":
        with pytest.raises(RefusedError, match="Stop all"):
            driving.send(driving.request("new", velocity=AHEAD))
    else:
        with pytest.raises(RefusedError, match="interrupted: STOP was called"):
            driving.send(driving.request(velocity=AHEAD))
    driving.referee.state = LinkState.NONE
    controls.release(Nothing(), driving.now)
    driving.insist(0.5, velocity=AHEAD)
    assert driving.moved_until - then < 0.12


def test_a_robot_that_is_let_go_in_play_stays_until_it_is_handed_back():
    lab = Lab(referee=(), ball=DrillBall(Vec(4, 0)))
    lab.hold(0.2)
    lab.wait(1.0)
    assert lab.robot.velocity.speed < 0.01 and lab.output.report.sidelined
    moment = Moment(lab.now, lab.team.coach.situation(lab.now).orders)
    assert "Hand back: 2." in match_state(moment, WeightBook(lab.team.settings))["problems"][-1]
    lab.controls.role(RoleRequest(2), lab.now)
    lab.wait(0.6)
    assert lab.output.report.role == "attacker" and lab.robot.velocity.speed > 0.3


def test_without_vision_it_crawls_relative_to_itself_only():
    lab = Lab(faults=(DrillFault(2, 0.0, "camera_silent"),))
    lab.hold(0.6, velocity=AHEAD, frame="field")
    assert lab.moved_until == 0
    lab.hold(0.8, velocity=Twist(1.5, 0, 0))
    crawl = lab.team.settings.safety.crawl_speed
    assert (lab.robot.velocity.vx, lab.robot.velocity.vy) == pytest.approx((0, crawl), abs=0.05)


@pytest.mark.parametrize("kind", ["swapped_wheels", "heading_offset"])
def test_a_miswired_robot_never_runs_away_by_hand_and_stops_when_let_go(kind):
    lab, speeds = Lab(faults=(DrillFault(2, 0.0, kind),)), []
    for _ in range(12):
        lab.insist(0.25, velocity=Twist(1.5, 0, 0))
        speeds.append(lab.robot.velocity.speed)
    assert max(speeds) < 1.1 and speeds[-1] < lab.team.settings.safety.crawl_speed + 0.05
    then = lab.now
    lab.wait(1.0)
    assert lab.moved_until - then < 0.3


def test_a_locked_robot_is_not_driven():
    lab = Lab(referee=(), ball=DrillBall(Vec(4, 0)), faults=(DrillFault(2, 0.0, "swapped_wheels"),))
    while lab.output.report.health.safety.state != "locked":
        lab.wait(0.2)
    lab.wait(0.2)
    with pytest.raises(RefusedError, match="Release robot 2 first"):
        lab.send(lab.request(velocity=AHEAD))
    then = lab.now  # the robot refuses too, whatever the coach says
    lab.wait(0.5, lambda: lab.team.coach.drive(Lease(ManualOrder(2, 0, AHEAD), lab.now + 0.2)))
    assert lab.moved_until < then


@pytest.mark.parametrize(("lob", "speed"), [(False, 3.0), (True, 4.5)])
def test_a_kick_that_is_repeated_fires_once_and_the_handler_needs_the_page(lob, speed):
    lab, fired = Lab(ball=AT_THE_MOUTH), []
    lab.simulation.observers.append(lambda _, __, output: fired.append(output.setpoint.kick))
    lab.hold(0.7, handler=True, velocity=Twist(0.2, 0, 0))
    lab.hold(0.2, handler=True)
    assert lab.robot.has_ball and lab.output.setpoint.grip
    lab.hold(1.0, handler=True, kicks=1, lob=lob)
    assert [kick.lob for kick in fired if kick] == [lob]
    assert lab.kicks == [pytest.approx(speed, rel=0.15)]
    lab.wait(0.3)
    assert not lab.output.setpoint.grip


def test_a_kick_asked_for_in_an_outage_does_not_fire_after_it():
    lab, fired = Lab(ball=AT_THE_MOUTH), []
    lab.simulation.observers.append(lambda _, __, output: fired.append(output.setpoint.kick))
    lab.hold(0.3)
    lab.lose(lambda sender: 0.0 if sender else None)
    lab.hold(0.55, kicks=1)
    lab.lose(lambda sender: 0.0)
    lab.hold(0.4, kicks=1)
    assert not any(fired)
    lab.hold(0.2, kicks=2)
    assert sum(map(bool, fired)) == 1


def test_a_robot_is_sent_to_a_point_with_a_heading():
    lab = Lab(referee=())
    lab.hold(0.1)
    assert "facing -90°" in lab.controls.send(PlaceRequest(2, Vec(1, 0), -pi / 2), lab.now)
    lab.wait(3.0)
    pose = lab.robot.pose
    assert (pose.x, pose.y, pose.heading) == pytest.approx((1, 0, -pi / 2), abs=0.1)
