"""Remakes the dashboard's pictures from a simulated match: python docs/screenshot.py [RECORDING]"""

import shutil
import subprocess
import sys
from pathlib import Path
from tempfile import TemporaryDirectory

from playwright.sync_api import Page, sync_playwright

TEAMRT = [sys.executable, "-m", "teamrt"]
DOCS = Path(__file__).parent


def seek(page: Page, address: str, skill: str, offset: float) -> list[dict]:
    """Go to near the first kick by a skill, or else the last kick; return the robots then."""
    events = page.request.get(f"{address}api/session").json()["events"]
    kicks = [event for event in events if event["kind"] == "kick"]
    kick = next((each for each in kicks if each["text"].endswith(skill)), kicks[-1])
    time = round(kick["time"] + offset, 2)
    page.locator("#time").fill(f"{time:g}")
    return page.request.get(f"{address}api/moment?time={time}").json()["robots"]


def take_pictures(page: Page, address: str) -> None:
    page.goto(address)
    page.wait_for_selector(".robot")
    for file, skill, offset, role, tab in (
        ("dashboard-why.png", "shoot", -0.3, "attacker", "Why"),
        ("dashboard.png", "pass", 0.5, "supporter", "Mu-fields"),
    ):
        robots = seek(page, address, skill, offset)
        page.locator(".robot").nth([robot["role"] for robot in robots].index(role)).click()
        page.get_by_role("tab", name=tab).click()
        page.wait_for_timeout(3000)
        page.screenshot(path=DOCS / file)


def main() -> None:
    with TemporaryDirectory() as folder, sync_playwright() as playwright:
        recording = sys.argv[1] if sys.argv[1:] else Path(folder, "match.mcap")
        if not sys.argv[1:]:
            subprocess.run([*TEAMRT, "sim", "--duration=40", f"--record={recording}"], check=True)
        browser = playwright.chromium.launch(executable_path=shutil.which("chromium"))
        page = browser.new_page(viewport={"width": 1366, "height": 768})
        command = [*TEAMRT, "replay", recording, "--http=127.0.0.1:0"]
        with subprocess.Popen(command, stdout=subprocess.PIPE, text=True) as replay:
            try:
                address = next(line for line in replay.stdout if "http://" in line).split()[-1]
                take_pictures(page, address)
            finally:
                replay.terminate()


if __name__ == "__main__":
    main()
