import pytest
from attrs import frozen

from coach.core import Coach
from roles.playbook import FixedRole
from teamrt.decide.intent import Intent
from teamrt.decide.role import Role
from teamrt.decide.skill import Ranking
from teamrt.geometry import Pose, Vec
from teamrt.link.codec import WireError
from teamrt.link.messages import Heard, RobotReport
from teamrt.link.shared import Aged, Noticeboard, Outbox, Topic
from teamrt.sim.drill import Drill, DrillRobot
from teamrt.sim.lockstep import Simulation, Software
from tests.link.rig import MULTICAST, UNICAST, Net


@frozen
class Gap:
    centre: Vec
    width: float


GAP = Topic("gap", Gap)
WIDE = Gap(Vec(11.0, 0.5), 1.25)


@frozen
class Seen:
    time: float
    notices: tuple


def test_a_value_ages_on_both_clocks_and_expires():
    outbox, board = Outbox(), Noticeboard(mate_timeout=0.7)
    outbox.update(500.0, [GAP.of(WIDE)])

    def read(seconds, *, heard=True):
        report = RobotReport(3, shared=outbox.update(500.0 + seconds, []))
        notices = board.update(seconds, [Heard(report, seconds - 0.25)] * heard)
        return GAP.read(Seen(seconds, notices))

    assert read(2.0) == {3: Aged(WIDE, 2.25)}
    assert read(2.25, heard=False) == {3: Aged(WIDE, 2.5)}
    assert read(3.0, heard=False) == {}
    assert read(9.0) == {3: Aged(WIDE, 9.25)}
    assert read(10.5) == {}


def test_a_value_of_another_type_is_skipped():
    report = RobotReport(3, shared=(Topic("gap", str).of("wide"),))
    assert GAP.read(Seen(0.0, Noticeboard(0.7).update(0.0, [Heard(report, 0.0)]))) == {}


def test_a_value_that_cannot_travel_fails_in_the_skill_that_shares_it():
    with pytest.raises(WireError, match="topic 'essay' takes"):
        Topic("essay", str).of("word " * 100)
    with pytest.raises(WireError, match="finite"):
        GAP.of(Gap(Vec(0.0, 0.0), float("nan")))


class PointOutGap:
    def rank(self, world):
        return Ranking(parts={"always": 0.5})

    def act(self, world):
        return Intent.halt().sharing(GAP.of(Gap(WIDE.centre, float(world.me.robot))))


def test_what_one_skill_shares_another_robot_reads():
    software = Software(lambda *_: FixedRole(Role("scout", (PointOutGap(),))), Coach)
    robots = tuple(DrillRobot(number, Pose(-number, 2.0, 0.0)) for number in (2, 3))
    *_, last = Simulation.of_drill(software, Drill(0.6, sensors="ideal", robots=robots))
    ((robot, aged),) = GAP.read(last.outputs["us", 2].world).items()
    assert (robot, aged.value) == (3, Gap(WIDE.centre, 3.0))
    assert 0.0 < aged.age < 0.1


@pytest.mark.parametrize("settings", [MULTICAST, UNICAST], ids=["multi", "uni"])
def test_replayed_frames_neither_change_a_value_nor_keep_it_alive(settings):
    def sharing(width):
        return RobotReport(3, shared=(GAP.of(Gap(WIDE.centre, width)),))

    other_match = Net(settings, [2], seed=7)
    other_match.start(3, message=sharing(9.0))
    net, board = Net(settings, [2]), Noticeboard(mate_timeout=0.7)
    net.start(3, message=sharing(1.0))
    sent = other_match.run(0.5) + net.run(0.5)
    tape = [(source, datagram) for _, source, datagram in sent if source == net.address(3)]

    def widths_after_replay():
        net.run(0.1)
        for source, datagram in tape:
            net[2].receive(datagram, source, net.now)
        notices = board.update(net.now, net[2].take_heard())
        return [aged.value.width for aged in GAP.read(Seen(net.now, notices)).values()]

    assert widths_after_replay() == [1.0]
    net[3].publish(sharing(2.0), net.now)
    assert [widths_after_replay() for _ in range(5)] == [[2.0]] * 5
    net.kill(3)
    afterwards = [widths_after_replay() for _ in range(30)]
    assert all(widths in ([2.0], []) for widths in afterwards)
    assert not any(afterwards[7:])
