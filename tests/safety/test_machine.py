from itertools import combinations
from math import nan

import pytest

from teamrt.config.tables.safety import SafetySettings
from teamrt.geometry import STILL, Twist
from teamrt.link.safety import SafetyStatus
from teamrt.safety.machine import SafetyMachine
from teamrt.safety.reasons import EFFECTS, Cause, Event, Reason, in_words

FAST = Twist(3.0, 4.0, -5.0)
SLOW = Cause(Reason.UNPROVEN, speed=1.0, turn_rate=2.0)


@pytest.fixture
def machine():
    return SafetyMachine(SafetySettings())


def state(permit):
    return permit.status.state


def test_limits_and_stops_end_with_their_causes(machine):
    assert machine.update([]).limit(FAST) == FAST
    limited = machine.update([SLOW, Cause(Reason.UNPROVEN, speed=2.0, turn_rate=0.5)])
    cut = limited.limit(FAST)
    assert (state(limited), cut.vx, cut.vy, cut.omega) == pytest.approx(("limited", 0.6, 0.8, -0.5))
    assert machine.update([SLOW, Cause(Reason.REFEREE)]).halt == "the referee has stopped play"
    assert state(machine.update([])) == "free"
    assert machine.update([]).limit(Twist(nan, 0.0, 0.0)) == STILL


def test_any_reason_that_stops_outweighs_all_others():
    for pair in combinations(Reason, 2):
        permit = SafetyMachine(SafetySettings()).update([Cause(reason) for reason in pair])
        if any(EFFECTS[reason].event is not Event.LIMIT for reason in pair):
            assert (permit.limit(FAST), permit.may_kick) == (STILL, False)


def test_only_a_release_ends_a_lock(machine):
    machine.update([Cause(Reason.WRONG_MOTION, "wheel 1 turns backwards")])
    for causes in ([], [SLOW], [Cause(Reason.OFF_FIELD)]):
        permit = machine.update(causes, Event.PUT_DOWN, by_hand=True)
        assert (state(permit), permit.limit(FAST)) == ("locked", STILL)
        assert "as told: wheel 1 turns backwards" in permit.faults[0]
    assert state(machine.update([SLOW], Event.RELEASE)) == "limited"


@pytest.mark.parametrize("action", [Event.RELEASE, Event.PUT_DOWN])
def test_service_resumes_only_when_the_time_is_up_and_a_person_acts(machine, action):
    machine.update([Cause(Reason.OFF_FIELD)])
    assert state(machine.update([Cause(Reason.OFF_FIELD)], action)) == "out_of_service"
    assert state(machine.update([])) == "out_of_service"
    assert state(machine.update([], action)) == "free"


def test_a_blind_robot_may_be_driven_by_hand_at_a_crawl_unless_it_is_held(machine):
    blind = Cause(Reason.VISION_SILENT)
    permit = machine.update([blind], by_hand=True)
    assert (permit.limit(FAST).speed, permit.may_kick) == (pytest.approx(0.5), False)
    assert machine.update([blind, Cause(Reason.HOLD, "held")], by_hand=True).halt == "held"


def test_a_reason_of_a_later_release_is_still_shown():
    assert in_words(SafetyStatus("stopped", "overheated", "90 °C")) == "overheated: 90 °C"
    assert in_words(SafetyStatus()) == ""
