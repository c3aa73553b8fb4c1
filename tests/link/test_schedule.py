from pytest import approx

from teamrt.link.schedule import Schedule

MEMBERS = (0, 1, 2, 7, 9)


def test_slots_divide_the_round_in_the_order_of_numbers():
    slots = []
    for me in MEMBERS[1:]:
        schedule = Schedule(MEMBERS, me, 0.05, now=0.013 * me)
        schedule.heard(0, 1.0)
        slots.append(schedule.next_slot(1.0))
    assert slots == approx([1.01, 1.02, 1.03, 1.04])


def test_one_slot_a_round_even_when_the_reference_shifts():
    schedule = Schedule(MEMBERS, 1, 0.05, now=0.0)
    schedule.sent(0.01)
    assert schedule.next_slot(0.01) == approx(0.06)
    schedule.heard(0, 0.012)
    assert schedule.next_slot(0.012) == approx(0.072)


def test_the_next_lowest_member_leads_once_the_reference_is_lost():
    schedule = Schedule(MEMBERS, 7, 0.05, now=0.0)
    schedule.heard(0, 1.0)
    schedule.heard(1, 1.015)
    schedule.heard(9, 1.016)
    assert schedule.next_slot(1.02) == approx(1.03)
    schedule.heard(1, 2.015)
    assert schedule.next_slot(2.015) == approx(2.035)
