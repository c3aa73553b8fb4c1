"""Remakes dashboard.png from a live match: python docs/screenshot.py"""

import shutil
import subprocess
import sys
from pathlib import Path

from playwright.sync_api import sync_playwright

PLAY = [sys.executable, "-m", "teamrt", "play", "--duration", "300"]
ATTACKING = """async () => {
    const { page, update } = await import("./page.js");
    for (;;) {
        await new Promise(requestAnimationFrame);
        const { robots = [], problems, game } = page.state ?? {};
        const holder = robots.find((robot) => robot.has_ball && robot.pose[0] > 1);
        if (holder) update({ robot: holder.id });
        if (holder?.detail?.verdicts.length > 6 && !problems.length && game.phase_age > 3) break;
    }
    window.requestAnimationFrame = () => {};
}"""


def main() -> None:
    with subprocess.Popen(PLAY, stdout=subprocess.PIPE, text=True) as match:
        try:
            address = next(line for line in match.stdout or () if "http://" in line).split()[-1]
            with sync_playwright() as playwright:
                browser = playwright.chromium.launch(executable_path=shutil.which("chromium"))
                page = browser.new_page(viewport={"width": 1366, "height": 768})
                page.goto(address)
                page.evaluate(ATTACKING)
                page.screenshot(path=Path(__file__).with_name("dashboard.png"))
        finally:
            match.terminate()


if __name__ == "__main__":
    main()
