"""Safety on the dashboard of a real coach, under a referee box."""

import pytest
from attrs import evolve

from coach.core import Coach
from coach.dashboard.safety import release_robot
from teamrt.config.settings import Settings
from teamrt.errors import InputError
from teamrt.link.messages import Health, Heard
from teamrt.link.safety import SafetyState, SafetyStatus
from tests.coach.rig import STRIKER, Station, eventually
from tests.game.script import wire

LOCKED = SafetyStatus(SafetyState.LOCKED, "wrong_motion", "<b>wheel</b> 1 is reversed")


def reporting(status, **more):
    return evolve(STRIKER, health=Health(safety=status, **more))


def test_the_page_shows_why_and_releases_the_robot_under_a_real_box(page, expect, stack, tmp_path):
    report = reporting(LOCKED, suspended=("lure: TypeError: no point (lure.py:12)", "other"))
    station = Station(stack, tmp_path).field_robot(report)
    station.referee.sendall(wire("WELCOME/us"))
    eventually(lambda: station.state["referee"]["state"] == "up")
    page.goto(station.url)
    card = page.locator(".robot").nth(1)
    expect(card).to_contain_text("Locked: it does not move as told: <b>wheel</b> 1 is reversed")
    expect(card).to_contain_text("Suspended lure: TypeError: no point (lure.py:12)")
    page.get_by_role("button", name="Release robot 2").click()
    eventually(lambda: station.orders.released == (2,))
    eventually(lambda: station.orders.released == ())


@pytest.mark.parametrize(
    ("robot", "status", "words"),
    [
        (3, LOCKED, "not heard"),
        (2, SafetyStatus(SafetyState.STOPPED, "no_pose"), "neither locked"),
        (2, SafetyStatus(SafetyState.OUT_OF_SERVICE, "off_field"), "until its time is up"),
    ],
)
def test_a_release_that_would_do_nothing_is_refused(robot, status, words):
    coach = Coach(Settings())
    coach.hear(Heard(reporting(status), 0.0))
    with pytest.raises(InputError, match=words):
        release_robot(coach, robot, 0.1)
    assert coach.orders(0.1).released == ()
