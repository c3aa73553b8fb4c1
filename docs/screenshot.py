"""Remakes dashboard.png from a live match: python docs/screenshot.py"""

import shutil
import subprocess
import sys
from pathlib import Path

from playwright.sync_api import sync_playwright

PLAY = [sys.executable, "-m", "teamrt", "play", "--duration", "300"]
FREEZE_AN_ATTACK = """async () => {
    const { page, update } = await import("./page.js");
    const frame = () => new Promise(requestAnimationFrame);
    for (let shown = 0; shown < 15; await frame()) {
        const { robots = [], problems, game } = page.state ?? {};
        const helper = robots.find((robot) => robot.role === "supporter" && robot.target);
        const attack = robots.some((robot) => robot.has_ball && robot.pose[0] > -3);
        const ready = helper && attack && !problems.length && game.phase_age > 2;
        shown = ready && game.phase === "started" && page.robot === helper.id ? shown + 1 : 0;
        if (ready) update({ robot: helper.id, tab: "editor" });
    }
    window.requestAnimationFrame = () => 0;
}"""


def main() -> None:
    with subprocess.Popen(PLAY, stdout=subprocess.PIPE, text=True) as match:
        try:
            address = next(line for line in match.stdout or () if "http://" in line).split()[-1]
            with sync_playwright() as playwright:
                browser = playwright.chromium.launch(executable_path=shutil.which("chromium"))
                page = browser.new_page(viewport={"width": 1366, "height": 768})
                page.goto(address)
                page.evaluate(FREEZE_AN_ATTACK)
                page.screenshot(path=Path(__file__).with_name("dashboard.png"))
        finally:
            match.terminate()


if __name__ == "__main__":
    main()
