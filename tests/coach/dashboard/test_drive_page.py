"""Driving in real Chromium, through a real coach and agent, on the live field.

With `-s` it prints how long the wheels took to start braking. test_driving.py holds that to 0.3 s
in lockstep, where a busy machine cannot spoil it.
"""

import signal
import subprocess
import sys
import time
from collections import deque
from contextlib import ExitStack, suppress
from math import pi

import pytest
from attrs import evolve

from teamrt.cli.service import with_ports
from teamrt.config.settings import Settings, TeamSettings
from teamrt.geometry import ZERO, Pose, Vec
from teamrt.record.truth import BallTruth
from teamrt.sim.arena import Arena
from teamrt.sim.live.field_server import FieldServer
from teamrt.sim.live.processes import free_base_port
from teamrt.sim.physics.robot import Placement
from teamrt.sim.physics.space import Physics
from tests.coach.rig import Station, eventually, in_background

GAMEPAD = """window.pad = { index: 0, connected: true, mapping: "standard", axes: [0, 0, 0, 0],
    buttons: Array.from({ length: 17 }, () => ({ pressed: false })) };
navigator.getGamepads = () => [null, pad];"""
HIDE = """Object.defineProperty(document, "hidden", { value: true, configurable: true });
document.dispatchEvent(new Event("visibilitychange"));"""


class Lab:
    """Robot 2 alone on the field, facing +y with the ball before it; no referee box."""

    def __init__(self, stack, folder):
        port = free_base_port([0, 1])
        settings = with_ports(Settings(TeamSettings(robots=(2,))), field=port)
        settings = evolve(settings, refbox=evolve(settings.refbox, port=port + 1))
        robot = Placement("us", 2, Pose(0, -5, pi / 2), settings.platform)
        physics = Physics(settings, 1, [robot], BallTruth(Vec(0, -4.55), ZERO))
        self.arena, self.kicks, self.speeds = Arena(physics, settings), [], deque(maxlen=2000)
        stack.enter_context(in_background(FieldServer(settings, self.arena, [self._watch]).run))
        # Without a graphics card, painting the field at the full rate takes most of a core.
        self.station = Station(stack, folder, box=False, tables="[dashboard]\nframe_rate = 4")
        command = [sys.executable, "-m", "teamrt", "agent", "--robot=2", "--simulated"]
        command += ["--loopback", "--no-record", f"--field-port={port}"]
        agent = stack.enter_context(subprocess.Popen(command, cwd=folder, start_new_session=True))
        stack.callback(agent.kill)
        eventually(lambda: any(each["pose"] for each in self.station.state["robots"]), 30)

    def _watch(self, calls):
        self.robot = self.arena.truth().robots[0]
        self.speeds.append((time.monotonic(), self.robot.velocity.speed))
        self.kicks += [each.speed for each in self.arena.contacts if each.kind == "kick"]

    def moves(self, vx, vy, omega=0.0):
        return lambda: (
            (self.robot.velocity.vx, self.robot.velocity.vy, self.robot.velocity.omega)
            == pytest.approx((vx, vy, omega), abs=0.05)
        )

    def brakes(self, what, since):
        """The true speed shows it, so the motors' own delay is in the figure."""
        eventually(self.moves(0, 0))
        speeds = [each for each in list(self.speeds) if each[0] > since]
        began = max(at for at, speed in speeds if speed > max(s for _, s in speeds) - 0.02)
        print(f"\n{what}: slows after {began - since:.3f} s")

    def stays(self):
        since = time.monotonic()
        time.sleep(0.4)
        assert max(speed for at, speed in list(self.speeds) if at > since) < 0.06


@pytest.fixture(scope="module")
def lab(tmp_path_factory):
    with ExitStack() as stack:
        yield Lab(stack, tmp_path_factory.mktemp("drive"))


def open_panel(page, expect, lab):
    page.goto(lab.station.url)
    page.get_by_role("tab", name="Drive").click()
    expect(page.locator("#stick")).to_be_focused()
    expect(page.locator("#drive-pass")).to_be_enabled()


def insist(act, done):
    """A busy machine interrupts driving, as it should; a person would press again."""
    for _ in range(4):
        with suppress(AssertionError):
            act()
            return eventually(done, 3.0)
    raise AssertionError("pressed in vain")


def press(page):
    for key in ("Space", "ArrowUp"):
        page.keyboard.up(key)
        page.keyboard.down(key)


def test_keys_fetch_and_pass_the_ball_once(page, expect, lab):
    open_panel(page, expect, lab)
    page.keyboard.down("ArrowUp")
    lab.stays()

    def fetch():
        page.keyboard.press("Escape")
        page.get_by_role("button", name="Handler").click()
        press(page)
        eventually(lambda: lab.robot.has_ball, 3.0)
        page.keyboard.up("Space")
        eventually(lab.moves(0, 0))
        page.get_by_role("button", name="Pass").dblclick()

    assert insist(fetch, lambda: lab.kicks) == [pytest.approx(3.0, rel=0.15)]


def test_whatever_ends_the_hold_brakes_the_robot_until_a_new_press(page, expect, lab):
    coach = lab.station.process
    ways = {
        "letting go": (lambda: page.keyboard.up("Space"), lambda: None),
        "hidden tab": (
            lambda: page.evaluate(HIDE),
            lambda: page.evaluate("delete document.hidden"),
        ),
        "lost focus": (lambda: page.evaluate("dispatchEvent(new Event('blur'))"), lambda: None),
        "frozen page": (
            lambda: page.evaluate("for (const end = Date.now() + 900; Date.now() < end; );"),
            lambda: None,
        ),
        "lost network": (
            lambda: page.context.set_offline(True),
            lambda: page.context.set_offline(False),
        ),
        "frozen coach": (
            lambda: coach.send_signal(signal.SIGSTOP),
            lambda: coach.send_signal(signal.SIGCONT),
        ),
    }
    open_panel(page, expect, lab)
    for what, (begin, end) in ways.items():
        insist(lambda: press(page), lab.moves(0, 0.4))
        since = time.monotonic()
        begin()
        lab.brakes(what, since)
        time.sleep(max(0.0, since + 0.9 - time.monotonic()))  # longer than a hiccup
        end()
        page.keyboard.down("ArrowUp")  # a key that is still down repeats
        lab.stays()
        expect(page.locator("#drive-pass")).to_be_enabled()
    insist(lambda: press(page), lab.moves(0, 0.4))
    since = time.monotonic()
    page.close()
    lab.brakes("closed page", since)


def test_a_gamepad_needs_its_shoulder_button_pressed_on_this_panel(page, expect, lab):
    page.add_init_script(f"{GAMEPAD} pad.buttons[4].pressed = true; pad.axes[0] = 1;")
    open_panel(page, expect, lab)
    lab.stays()
    page.get_by_label("field", exact=True).check()
    anew = "pad.buttons[4].pressed = false; setTimeout(() => (pad.buttons[4].pressed = true), 200)"
    insist(lambda: page.evaluate(anew), lab.moves(0.4, 0))
    since = time.monotonic()
    page.evaluate("pad.connected = false")
    lab.brakes("unplugged gamepad", since)


def test_two_fingers_drive_and_turn_on_a_phone(page, expect, lab):
    page.set_viewport_size({"width": 360, "height": 740})
    open_panel(page, expect, lab)
    page.get_by_label("field", exact=True).check()
    screen = page.context.new_cdp_session(page)

    def touch(kind, *places):
        boxes = [(page.locator(name).bounding_box(), share) for name, share in places]
        points = [
            {"id": n, "x": box["x"] + share * box["width"], "y": box["y"] + box["height"] / 2}
            for n, (box, share) in enumerate(boxes)
        ]
        screen.send("Input.dispatchTouchEvent", {"type": kind, "touchPoints": points})

    def two_fingers():
        touch("touchEnd")
        touch("touchStart", ("#stick", 0.5))
        touch("touchMove", ("#stick", 0.0))
        touch("touchStart", ("#stick", 0.0), ("#turn-left", 0.5))

    touch("touchStart", ("#stick", 0.5))
    insist(two_fingers, lab.moves(-0.4, 0, 1.0))
    since = time.monotonic()
    touch("touchEnd")
    lab.brakes("lifted fingers", since)
    page.get_by_role("button", name="Hand back").click()
    eventually(lambda: not lab.station.state["robots"][0]["by_hand"])
