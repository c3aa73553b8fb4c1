"""The page in real Chromium, on a real coach and on a scripted recording."""

import re
import tomllib
from contextlib import ExitStack
from math import ceil, floor

import pytest
from attrs import evolve

from coach.dashboard.access import Authorisation
from coach.dashboard.moment import Event, Moment
from coach.dashboard.replay import serve_replay
from coach.dashboard.task import DashboardTask
from coach.dashboard.weights import WeightBook
from coach.station import run_station
from teamrt.cli.service import with_ports
from teamrt.config.settings import Settings
from teamrt.config.tables.coach import DashboardSettings
from teamrt.game.commands import Command
from teamrt.game.state import GameState, Phase
from teamrt.geometry import ZERO, Pose, Vec
from teamrt.link.messages import CoachOrders, Heard
from teamrt.record.truth import BallTruth, Truth
from teamrt.sim.drill import load_drill
from teamrt.sim.live.processes import free_base_port
from tests.coach.rig import (
    MARKUP,
    REASONS,
    STRIKER,
    Client,
    Station,
    eventually,
    in_background,
    serve_field,
)
from tests.game.script import wire

ANY_PORT = DashboardSettings(port=0)
ON_SCREEN = """([x, y]) => {
    const canvas = document.getElementById("field"), context = canvas.getContext("2d");
    const at = context.getTransform().transformPoint({x, y}), box = canvas.getBoundingClientRect();
    const colour = [...context.getImageData(at.x, at.y, 1, 1).data].slice(0, 3);
    return {x: box.x + at.x, y: box.y + at.y, colour};
}"""
DRIVE = """(request) => new Promise((resolve) => {
    const socket = new WebSocket(`ws://${location.host}/api/drive`);
    socket.onopen = () => socket.send(JSON.stringify(request));
    socket.onmessage = ({ data }) => resolve(JSON.parse(data));
})"""
#: What sticks out of its box, or out of the page. A team's name may end in an ellipsis.
OVERFLOWING = """() => [...document.querySelectorAll("html, body :not(#team, option)")]
    .filter((each) => each.clientWidth && each.scrollWidth > each.clientWidth + 1)
    .map((each) => each.outerHTML.slice(0, 80))"""


@pytest.fixture(scope="module")
def station(tmp_path_factory):
    with ExitStack() as stack:
        yield Station(stack, tmp_path_factory.mktemp("page"), box=False).field_robot()


def colour_at(page, x, y):
    return page.evaluate(ON_SCREEN, [x, y])["colour"]


def drag(page, start, end):
    for point, press in ((start, page.mouse.down), (end, page.mouse.up)):
        at = page.evaluate(ON_SCREEN, point)
        page.mouse.move(at["x"], at["y"])
        press()


def assert_nothing_overflows(page, expect):
    for width in (1366, 360):
        page.set_viewport_size({"width": width, "height": 740})
        for tab in page.get_by_role("tab").all():
            tab.click()
            expect(tab).to_have_attribute("aria-selected", "true")
            assert page.evaluate(OVERFLOWING) == [], (width, tab.inner_text())


def test_the_page_shows_a_match_and_locks_all_but_stop(page, expect, stack, tmp_path):
    station = Station(stack, tmp_path).field_robot()
    station.referee.sendall(wire("WELCOME/us FIRST_HALF GOAL/us KICKOFF/them"))
    page.goto(station.url)
    expect(page.locator("#score")).to_have_text("1 : 0")
    expect(page.locator("#game-state")).to_have_text("Kick-off for opponents")
    expect(page.locator(".robot .role")).to_have_text(["Not heard", "Attacker"])
    expect(page.locator(".robot").last).to_contain_text("battery 87 % cycle 1.2 ms loss 0 %")
    expect(page.locator("#problems li")).to_contain_text(["Robots not heard: 1.", MARKUP])
    expect(page.locator("#round span")).to_have_text(["C", "2"])
    expect(page.locator("#bandwidth")).to_contain_text(re.compile(r"0\.(?!00)\d\d of 2.2 Mbit/s"))
    expect(page.locator("#world-state-rate")).to_contain_text(re.compile(r"at [12]\d Hz"))
    assert colour_at(page, 6, -2) == [255, 194, 51]
    assert colour_at(page, 8, 0.5) == [16, 21, 28]
    assert colour_at(page, 3.82, 3) == [92, 200, 255]
    page.get_by_role("tab", name="Practice").click()
    expect(page.get_by_role("button", name="Start")).to_be_disabled()
    page.get_by_role("tab", name="Drive").click()
    expect(page.locator("#drive-status")).to_contain_text("Locked: the referee box")
    assert station.control("drive", robot=2, session="s") == 409
    page.keyboard.press("Shift+S")
    eventually(lambda: station.orders.hold)
    page.reload()
    page.get_by_role("button", name="Release").click()
    eventually(lambda: station.orders.hold is None)
    station.process.terminate()
    assert station.process.wait(5) == 0
    expect(page.locator("#problems")).to_contain_text("The coach does not answer")


def test_calls_have_times_and_a_finished_match_says_so(page, expect, stack, tmp_path):
    station = Station(stack, tmp_path).field_robot()
    station.referee.sendall(wire("WELCOME/us FIRST_HALF KICKOFF/us START"))
    page.goto(station.url)
    expect(page.locator("#clock")).not_to_have_text("0:00")
    station.referee.sendall(wire("GOAL/them"))
    page.get_by_role("tab", name="Referee").click()
    newest = re.compile(r"^0:(?!00)\d\d Goal · opponents \d+ s ago$")
    expect(page.locator("#calls li").first).to_have_text(newest)
    assert_nothing_overflows(page, expect)
    station.referee.sendall(wire("END_GAME GAMEOVER"))
    eventually(lambda: station.orders.game.period == "over")
    station.process.terminate()
    expect(page.locator("body")).to_have_class("ended")
    expect(page.locator("#problems")).to_have_text("The match is over: teamrt 0, opponents 1.")


def test_reasons_are_shown_as_text_and_sent_only_while_looked_at(page, expect, station):
    eventually(lambda: station.state["robots"][0]["detail"] is None)
    page.goto(station.url)
    expect(page.locator("#verdicts li")).to_have_count(len(REASONS.verdicts))
    expect(page.locator("#verdicts .running")).to_contain_text("0.50 base 0.30 + near 0.20")
    expect(page.locator("#verdicts .blocked")).to_contain_text("Shoot✕ needs: <i>has ball</i>")
    eventually(lambda: colour_at(page, -5, 4) != colour_at(page, -5, -4))  # the keep-out zone
    page.goto("about:blank")
    eventually(lambda: station.orders.detail_for == ())


def test_weights_are_tried_sent_and_saved(page, expect, station):
    page.goto(station.url)
    page.get_by_role("tab", name="Mu-fields").click()
    page.get_by_role("spinbutton", name="Weight of Near me").fill("50")
    expect(page.locator("#best")).to_contain_text(re.compile(r"^A \((3\.9|4\.1), (2\.9|3\.1)\)"))
    expect(page.locator("#mu-status")).to_have_text("Not sent · not saved")
    assert sum(colour_at(page, 4, 4)) > sum(colour_at(page, 4, -4)) + 200
    assert station.orders.weights == ()
    page.get_by_role("button", name="Send to robots").click()
    eventually(lambda: [w.value for w in station.orders.weights] == [50])
    expect(page.locator("#mu-robots li")).to_have_text(["1 …", "2 ✓"])
    page.get_by_role("button", name="Save").click()
    expect(page.locator("#mu-status")).to_have_text("Sent · as in team.toml")
    assert tomllib.loads(station.config.read_text())["mu"] == {"support": {"near_me": 50}}
    page.get_by_role("button", name="Show Opponents on the field").click()
    expect(page.locator("#best")).to_contain_text(re.compile(r"^A \((7\.9|8\.1), 0\.5\)"))


def test_practice_works_by_keyboard_and_by_dragging(page, expect, station):
    page.goto(station.url)
    expect(page.locator("#why-title")).to_contain_text("Robot 2")
    page.keyboard.press("Tab")
    expect(page.locator("#stop-all")).to_be_focused()
    page.get_by_role("tab", name="Mu-fields").focus()
    page.keyboard.press("ArrowRight")
    expect(page.locator("#practice")).to_be_visible()
    page.keyboard.press("Tab")
    page.keyboard.press("Enter")
    eventually(lambda: station.orders.game.phase is Phase.STARTED)
    assert page.locator("#controls .keys button, #other-call option").count() == len(Command)
    expect(page.locator("#role")).to_have_value("attacker")
    page.locator("#role").select_option("defender")
    page.locator("#point-x").fill("-3")
    page.keyboard.press("Enter")
    expect(page.locator("#toast")).to_have_text("Robot 2 goes to (-3.0, 0.0).")
    drag(page, [4, 3], [-6, -5])
    expect(page.locator("#toast")).to_have_text("Robot 2 goes to (-6.0, -5.0).")
    expect(page.locator("#role")).to_have_value("defender")
    page.get_by_role("button", name="Automatic").click()
    expect(page.locator("#role")).to_have_value("attacker")


def test_the_simulated_ball_is_dragged(page, expect, stack, tmp_path):
    port, _ = serve_field(stack)
    flags = "--simulated", f"--field-port={port}", f"--refbox=127.0.0.1:{port}"
    station = Station(stack, tmp_path, *flags, box=False)
    page.goto(station.url)
    expect(page.locator("#mode")).to_have_text("Simulation")
    drag(page, [0, 0], [1.5, -6])
    eventually(lambda: station.state["truth"]["ball"] == pytest.approx([1.5, -6], abs=0.05))


@pytest.mark.parametrize("height", [768, 640])  # the second is what a browser's own bars leave
def test_every_panel_fits_a_small_laptop(page, expect, station, height):
    page.set_viewport_size({"width": 1366, "height": height})
    page.goto(station.url)
    for tab, last in (("Mu-fields", "#mu-robots li >> nth=1"), ("Practice", "#drag-hint")):
        page.get_by_role("tab", name=tab).click()
        for part in (last, "#link", "#stop-all"):
            expect(page.locator(part)).to_be_in_viewport(ratio=0.99)


def test_off_loopback_the_controls_need_the_token(page, expect, stack, monkeypatch, tmp_path):
    monkeypatch.setattr(Authorisation, "for_address", lambda host: Authorisation("open-sesame"))
    settings = with_ports(Settings(dashboard=ANY_PORT), link=free_base_port(range(6)))
    printed = []
    desk = DashboardTask(printed.append, WeightBook(settings, path=tmp_path / "team.toml"))
    stack.enter_context(in_background(run_station, settings, desk))
    client = Client(eventually(lambda: printed)[0])
    assert {client.control(name) for name in ("stop", "release", "referee", "save")} == {401}
    page.goto(client.url.partition("#")[0])
    assert "needs the token" in page.evaluate(DRIVE, {"robot": 2, "session": "s"})["error"]
    asked = {"robot": 2, "session": "s", "token": "open-sesame"}
    assert page.evaluate(DRIVE, asked) == {"error": "Robot 2 is not heard."}
    assert "velocity" in page.evaluate(DRIVE, asked | {"velocity": "fast"})["error"]
    page.locator("#token").fill("wrong")
    page.keyboard.press("Enter")
    expect(page.locator("#toast")).to_contain_text("not this coach's token")
    page.goto(client.url)
    expect(page.locator("#token-form")).to_be_hidden()
    assert "sesame" not in page.url
    page.locator("#stop-all").click()
    eventually(lambda: client.state["controls"]["stopped"])


def test_without_a_file_the_weights_are_called_the_defaults(page, expect, stack, tmp_path):
    station = Station(stack, tmp_path, box=False).field_robot()
    station.process.terminate()
    station.process.wait()
    printed, settings = [], evolve(station.settings, dashboard=ANY_PORT)
    desk = DashboardTask(printed.append, WeightBook(settings, path=tmp_path / "none.toml"))
    stack.enter_context(in_background(run_station, settings, desk))
    page.goto(eventually(lambda: printed)[0])
    page.get_by_role("tab", name="Mu-fields").click()
    expect(page.locator("#mu-status")).to_have_text("Sent · the defaults")
    page.get_by_role("spinbutton", name="Weight of Near me").fill("5")
    page.get_by_role("button", name="Save").click()
    expect(page.locator("#mu-status")).to_contain_text("as in none.toml")


class Recording:
    """A record every 1/8 s, in which robot 2 drives along y = 3 at 1 m/s."""

    name, settings, duration = "final <b>.mcap", Settings(), 8.0
    events = (Event(2.0625, "referee", MARKUP), Event(5.0, "goal", "Goal for us, at length" * 5))

    def moment(self, time):
        then = floor(8 * time) / 8
        report = evolve(STRIKER, pose=Pose(then, 3.0, 0.0), detail=REASONS)
        orders = CoachOrders(GameState(Phase.STARTED, our_goals=int(time >= 5)))
        truth = Truth(then, BallTruth(Vec(6.5, -2.0), ZERO), (), ())
        return Moment(time, orders, (Heard(report, then),), truth if time < 1 else None)

    def step(self, time, forward):
        return min(floor(8 * time) + 1, 64) / 8 if forward else max(ceil(8 * time) - 1, 0) / 8


def test_a_recording_is_stepped_searched_played_and_saved(page, expect, stack, tmp_path):
    printed = []
    stack.enter_context(in_background(serve_replay, Recording(), ANY_PORT, printed.append))
    client = Client(eventually(lambda: printed)[0])
    assert client.get("/api/moment?time=nan")[0] == 400
    page.goto(client.url)
    position = page.locator("#position")
    expect(page.locator("#mode")).to_have_text("Replay of final <b>.mcap")
    expect(page.get_by_label("Truth")).to_be_checked()
    for key in ("ArrowRight", "ArrowRight", "ArrowRight", "ArrowLeft"):
        page.keyboard.press(key)
    expect(position).to_have_text("0:00.25 of 0:08")
    page.keyboard.press("PageDown")
    page.keyboard.press("PageDown")
    expect(page.locator("#score")).to_have_text("1 : 0")
    page.get_by_role("tab", name="Events").click()
    page.get_by_role("option", name=MARKUP).click()
    expect(position).to_contain_text("0:02.06")
    page.locator("#time").fill("7")
    expect(position).to_contain_text("0:07.00")
    with page.expect_download() as download:
        page.get_by_role("link", name="Save as drill").click()
    download.value.save_as(tmp_path / download.value.suggested_filename)
    assert load_drill(next(tmp_path.glob("final*.toml"))).robots[0].pose == Pose(7, 3, 0)
    page.get_by_role("tab", name="Mu-fields").click()
    expect(page.locator("#best")).to_contain_text("A (")
    page.get_by_role("button", name="Play").click()
    expect(position).to_contain_text("0:08.00")
    expect(page.locator("#play")).to_have_text("Play")
    page.get_by_role("tab", name="Events").click()
    page.get_by_role("listbox", name="Events").press("ArrowUp")
    expect(position).to_contain_text("0:02.06")
    assert_nothing_overflows(page, expect)
