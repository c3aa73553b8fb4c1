"""Faults on the live field, given from the page to a real agent."""

import subprocess
import sys

import pytest

from tests.coach.rig import Station, eventually, serve_field


@pytest.mark.alone
def test_a_robot_is_broken_named_and_mended(page, expect, stack, tmp_path):
    port, _ = serve_field(stack)
    flags = "--simulated", f"--field-port={port}"
    station = Station(stack, tmp_path, *flags, f"--refbox=127.0.0.1:{port}", box=False)
    command = [sys.executable, "-m", "teamrt", "agent", "--robot=2", "--config", station.config]
    agent = stack.enter_context(subprocess.Popen([*command, *flags], cwd=tmp_path))
    stack.callback(agent.kill)
    eventually(lambda: station.state["robots"])
    page.goto(station.url)
    page.get_by_role("tab", name="Practice").click()
    page.locator("#robots > *").nth(1).click()
    page.locator("#faults-title").click()
    page.locator("#fault-kind").select_option("kicker_fault")
    page.locator("#break").click()
    expect(page.locator("#active-faults")).to_contain_text("us 2: kicker_fault")
    expect(page.get_by_text("Take robot 2 off: it cannot kick")).to_be_visible()
    page.locator("#mend").click()
    eventually(lambda: station.state["robots"][0]["can"]["kick"])

    for kind in ("radio_cut", "agent_restart"):
        assert station.control("fault", robot=2, kind=kind, lasts=1.5) == 200
        eventually(lambda: not station.state["robots"])
        eventually(lambda: station.state["robots"])
    assert station.control("fault", robot=2, kind="dead_wheel", wheel=3) == 400
    assert station.control("fault", robot=2, kind="melted") == 400
