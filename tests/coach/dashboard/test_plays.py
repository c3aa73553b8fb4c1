"""The Plays tab and the guard's vetoes, from a robot's report to the page."""

from attrs import evolve

from teamrt.link.plays import PlayState
from tests.coach import rig
from tests.coach.dashboard.test_page import assert_nothing_overflows

CAST = (("runner", 2), ("wall", 3))
VETO = "kick dropped: a goal would not count"


def test_a_play_is_shown_step_by_step_with_its_record(page, expect, stack, tmp_path, monkeypatch):
    monkeypatch.setattr(rig, "REASONS", evolve(rig.REASONS, vetoes=(VETO,)))
    play = PlayState("one_two", 2, 1, CAST, 1, outcome="failed", reason=rig.MARKUP)
    station = rig.Station(stack, tmp_path, box=False).field_robot(evolve(rig.STRIKER, play=play))
    page.goto(station.url)
    expect(page.locator("#vetoes li")).to_have_text([f"Guard: {VETO}"])
    page.get_by_role("tab", name="Plays").click()
    expect(page.locator("#play-note")).to_contain_text(f"Failed: {rig.MARKUP}. Runner: robot 2")
    steps = ["✓ Runner passes to wall", "✕ Runner runs to behind marker, wall passes to runner"]
    expect(page.locator("#play-steps li")).to_contain_text(steps)
    expect(page.locator("#play-records")).to_have_text("One two: 0 of 1 completed")
    assert_nothing_overflows(page, expect)
