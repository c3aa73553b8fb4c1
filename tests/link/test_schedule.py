from itertools import pairwise
from random import Random

import pytest

from teamrt.link.schedule import Schedule
from tests.link.rig import MULTICAST, Net, with_link

ROUND = 0.05
INSTANT = with_link(MULTICAST, transit=0.0)


def assert_even_turns(net, members):
    tape = net.run(3 * ROUND)
    order = [source[1] - net.settings.link.base_port for _, source, _ in tape]
    following = dict(pairwise([*members, members[0]]))
    assert all(following[a] == b for a, b in pairwise(order))
    gaps = [b[0] - a[0] for a, b in pairwise(tape)]
    assert gaps == pytest.approx([ROUND / len(members)] * len(gaps), abs=1e-4)


def staggered(members):
    net = Net(INSTANT)
    for member in members:
        net.start(member)
        net.run(0.013)
    net.run(0.5)
    return net


def test_slots_are_divided_among_the_live_as_they_join_and_leave():
    net = staggered([4, 0, 2])
    assert_even_turns(net, [0, 2, 4])
    net.start(3)
    net.run(0.3)
    assert_even_turns(net, [0, 2, 3, 4])
    net.kill(2)
    net.run(0.7)
    assert_even_turns(net, [0, 3, 4])


def test_the_next_member_takes_over_from_a_lost_reference_and_hands_back():
    net = staggered(range(4))
    net.kill(0)
    net.run(0.7)
    assert_even_turns(net, [1, 2, 3])
    net.start(0)
    net.run(0.4)
    assert_even_turns(net, [0, 1, 2, 3])


def test_two_halves_of_a_partition_merge():
    net = staggered(range(6))
    net.cut = lambda sender, receiver: sender[1] % 2 != receiver[1] % 2
    net.run(3.0)
    assert net[3].schedule.slots() == pytest.approx({1: 0, 3: 1 / 3, 5: 2 / 3})
    net.cut = lambda sender, receiver: False
    net.run(0.4)
    assert_even_turns(net, list(range(6)))


def test_a_member_that_cannot_hear_the_reference_follows_those_who_can():
    net = Net(INSTANT)
    net.cut = lambda sender, receiver: {sender, receiver} == {net.address(0), net.address(2)}
    for member in (2, 1, 0):
        net.start(member)
        net.run(0.017)
    net.run(0.5)
    assert net[2].schedule.offset(net.now) == pytest.approx(net[0].schedule.offset(net.now))


@pytest.mark.parametrize(
    ("delay", "stretch"),
    [(0.0002, 0.0), (0.004, 0.004), (0.016, 0.016), (0.02, 0.0), (-0.004, 0.0)],
)
def test_delay_stretches_the_round_by_up_to_two_thirds_of_a_slot(delay, stretch):
    reference = Schedule(0, ROUND, 0.0, now=0.0, seed=1)
    reference.sent(0.0)
    reference.heard(1, 0.025, 0.025 + delay)
    assert reference.due == pytest.approx(ROUND + stretch)


def test_no_timing_of_others_silences_us_or_makes_us_send_more():
    chance, schedule, sent = Random(1), Schedule(5, ROUND, 0.001, now=0.0, seed=1), []
    for tick in range(20_000):
        now = tick / 1000
        if now >= schedule.due:
            schedule.sent(now)
            sent.append(now)
        if chance.random() < 0.1:
            schedule.heard(chance.randrange(5), chance.uniform(0, ROUND), now)
    assert len(sent) <= 20 / ROUND * 1.02
    assert all(ROUND / 2 <= b - a <= 2.1 * ROUND for a, b in pairwise(sent))
