from math import nan
from random import Random

import pytest
from attrs import evolve

from teamrt.link.messages import (
    COACH,
    Assignment,
    CoachOrders,
    Health,
    Relay,
    RobotReport,
    SharedValue,
)
from tests.link.busy import DETAIL, GAME, busy_report
from tests.link.rig import MULTICAST, UNICAST, Net, with_link

ALL = range(6)
either_mode = pytest.mark.parametrize("settings", [MULTICAST, UNICAST], ids=["multi", "uni"])


def play_back(tape, net, member):
    for _, source, datagram in tape:
        net[member].receive(datagram, source, net.now)


@either_mode
def test_everyone_hears_everyone_within_a_few_rounds(settings):
    net = Net(settings, ALL)
    net.run(0.2)
    for member in ALL:
        assert len(net.heard_by(member, 0.07)) == 5
        assert net.problems(member) == ()


def test_one_side_knowing_the_address_is_enough():
    net = Net(with_link(), [COACH])
    net.start(2, settings=UNICAST)
    assert net.heard_by(COACH, 0.3) == [RobotReport(2)]
    assert net.heard_by(2) == [CoachOrders()]


def test_an_earlier_match_means_nothing_to_a_fresh_robot():
    tape = Net(MULTICAST, ALL).run(1.0)
    net = Net(MULTICAST, [2], seed=2)
    for sent in tape:
        net.run(sent[0] - net.now)
        play_back([sent], net, 2)
    status = net[2].status(net.now)
    assert (net[2].take_heard(), status.members, status.problems) == ((), (), ())
    assert status.dropped == {"unproven": len(tape)}


def test_frames_that_were_held_back_are_worthless_later():
    net = Net(MULTICAST, [COACH, 2])
    net.run(0.3)
    net.cut = lambda sender, receiver: receiver == net.address(2)
    withheld = net.run(0.5)
    net.kill(COACH)
    net.run(2.0)
    net[2].take_heard()
    play_back(withheld, net, 2)
    assert net[2].take_heard() == ()


def test_a_repeated_or_overtaken_frame_is_dropped():
    net = Net(MULTICAST, [COACH, 2])
    net.run(0.3)
    tape = [sent for sent in net.run(0.2) if sent[1] == net.address(COACH)]
    net[2].take_heard()
    play_back(tape, net, 2)
    assert net[2].take_heard() == ()
    assert net[2].dropped["reordered"] == len(tape) > 0


@either_mode
def test_recordings_of_many_matches_do_not_disturb_a_team(settings):
    tapes = [Net(settings, [COACH, 2], seed=seed).run(0.3) for seed in range(10, 20)]
    net = Net(settings, [2])
    net.start(COACH, message=CoachOrders(hold="live"))
    net.run(0.3)
    for _ in range(50):
        for tape in tapes:
            play_back(tape, net, 2)
        assert net.heard_by(2, 0.06) == [CoachOrders(hold="live")]
    assert net.problems(2) == net.problems(COACH) == ()


@either_mode
def test_a_restarted_member_is_followed_and_not_taken_for_a_namesake(settings):
    net = Net(settings, ALL)
    net.run(0.5)
    net.start(COACH, message=CoachOrders(hold="new"))
    assert net.heard_by(3, 0.45)[0].hold == "new"
    assert net.problems(3) == ()


@either_mode
def test_of_two_robots_with_one_number_the_first_keeps_it(settings):
    net = Net(settings, [COACH, 3])
    net.run(0.3)
    net.start(3, host="10.0.0.77", message=RobotReport(3, role="second"))
    for _ in range(15):
        assert net.heard_by(COACH, 0.08) == [RobotReport(3)]
    (problem,) = net.problems(COACH)
    assert problem.startswith("robot 3 runs twice: at 10.0.0.103 and 10.0.0.77")


def test_a_wrong_key_or_name_or_number_is_reported_by_name():
    team = MULTICAST.team
    net = Net(MULTICAST, [COACH])
    net.start(1, key=b"another")
    net.start(2, settings=evolve(MULTICAST, team=evolve(team, name="typo")))
    net.start(3, settings=evolve(MULTICAST, team=evolve(team, name="rivals")), key=b"theirs")
    net.start(7, settings=evolve(MULTICAST, team=evolve(team, robots=(7,))))
    assert net.heard_by(COACH, 0.5) == []
    assert [problem.partition(";")[0] for problem in net.problems(COACH)] == [
        "robot 1 at 10.0.0.101 has another key or none",
        "robot 2 at 10.0.0.102 has our key but another team.name",
        "robot 7 at 10.0.0.107 is not in our team.robots",
    ]
    for member in (1, 2, 7):
        net.kill(member)
    net.run(3.1)
    assert net.problems(COACH) == ()


def test_a_differing_configuration_is_named_but_still_hears_stop():
    net = Net(MULTICAST, [COACH])
    net.start(4, settings=evolve(MULTICAST, field=evolve(MULTICAST.field, length=18.0)))
    assert net.heard_by(4, 0.3) == [CoachOrders()]
    assert net.problems(COACH)[0].startswith("robot 4 has other settings in [field];")


def test_the_status_tells_loss_slots_and_traffic():
    net, chance = Net(with_link(MULTICAST, transit=0.0), ALL), Random(1)
    net.cut = lambda sender, _: sender == net.address(2) and chance.random() < 0.25
    net.run(5.0)
    tape = net.run(1.0)
    status = net[COACH].status(net.now)
    assert [each.loss for each in status.members] == [0, pytest.approx(0.25, abs=0.1), 0, 0, 0]
    for each in status.members:
        assert each.slot == pytest.approx(each.member / 6) == pytest.approx(each.phase, abs=0.01)
    sent = sum(len(datagram) + 42 for _, _, datagram in tape)
    assert status.bytes_per_second == pytest.approx(sent, rel=0.03)


@either_mode
def test_a_busy_report_reaches_mates_with_all_that_they_use(settings):
    net = Net(settings, ALL)
    net[3].publish(busy_report(), 0.0)
    net.run(0.3)
    assert evolve(net.heard_by(4)[3], path=()) == busy_report(path=())


@either_mode
def test_however_much_is_said_the_budget_holds_and_the_essentials_arrive(settings):
    net = Net(settings, ALL)
    shared = tuple(SharedValue(f"topic {n}", bytes(150)) for n in range(9))
    for robot in ALL[1:]:
        net[robot].publish(busy_report(robot, detail=DETAIL, shared=shared), 0.0)
    net.run(0.5)
    tape = net.run(2.0)
    assert max(len(datagram) for _, _, datagram in tape) <= 1200
    assert sum(len(datagram) + 42 for _, _, datagram in tape) * 8 / 2.0 < 2.2e6
    heard, whole = net.heard_by(4)[3], busy_report()
    assert (heard.pose, heard.ball, heard.relay) == (whole.pose, whole.ball, whole.relay)
    assert len(heard.opponents) >= 3
    assert "shared from its frames" in net.problems(3)[0]


def test_endless_texts_and_lists_never_cost_a_stop():
    net = Net(MULTICAST, [COACH, 2])
    many = tuple(Assignment(n, "x" * 50) for n in range(50))
    net[COACH].publish(CoachOrders(GAME, "why " * 500, many), 0.0)
    faults = Health(faults=("broken " * 300,) * 3)
    net[2].publish(RobotReport(2, health=faults, relay=Relay(GAME, "why " * 500, 0.0)), 0.0)
    (orders,), (report,) = net.heard_by(2, 0.3), net.heard_by(COACH)
    assert (orders.game, orders.hold[:3], report.relay.hold[:3]) == (GAME, "why", "why")
    assert report.health.faults[0].startswith("broken")


def test_one_nan_costs_only_its_field():
    net = Net(MULTICAST, [COACH])
    net.start(3, message=busy_report(time_to_ball=nan))
    assert net.heard_by(COACH, 0.3) == [busy_report(time_to_ball=None)]
    assert "time_to_ball" in net.problems(3)[0]


def test_recordings_from_many_addresses_cost_no_field():
    tapes = [Net(UNICAST, ALL, seed=seed).run(0.1) for seed in range(10, 13)]
    net = Net(UNICAST, ALL)
    net[3].publish(busy_report(), 0.0)
    net.run(0.4)
    for number, tape in enumerate(tapes):
        play_back([(0, (f"10.0.{number + 1}.1", at[1]), data) for _, at, data in tape], net, 3)
    assert len(net.heard_by(4)[3].opponents) == 5
    assert net.problems(3) == ()
