import pytest
from attrs import evolve

from coach.dashboard.learning import save_learnt
from coach.dashboard.weights import WeightBook
from teamrt.config.load import load_configuration, load_settings
from teamrt.config.settings import Settings
from teamrt.errors import InputError
from teamrt.link.learnt import Learnt
from teamrt.link.messages import RobotReport
from tests.coach.rig import STRIKER, Station

MINE = "# ours\n[robot.2.platform]\nmax_speed = 2.0  # careful\n"


@pytest.fixture
def book(tmp_path):
    (tmp_path / "team.toml").write_text(MINE)
    return WeightBook(Settings(), path=tmp_path / "team.toml")


def test_each_robots_figures_and_the_teams_carpet_are_saved(book):
    reports = [
        RobotReport(2, learnt=Learnt(delay=0.08, roll_share=0.6, kick_gain=1.0)),
        RobotReport(3, learnt=Learnt(range_scale=1.04, roll_share=0.7, kick_gain=0.9)),
        RobotReport(4),
    ]
    for _ in range(2):
        save_learnt(reports, book)
    saved = load_configuration(book.path)
    two, three = saved.of(2), saved.of(3)
    assert book.path.read_text().startswith(MINE)
    assert (two.platform.delay, two.platform.camera_delay) == pytest.approx((0.08, 0.03))
    assert (three.world.range_scale, saved.common.ball.roll_share) == (1.04, 0.65)
    assert three.platform.kick_gain * 0.65 == pytest.approx(0.9 * 0.7, abs=0.001)
    assert saved.of(4).platform == Settings().platform


@pytest.mark.parametrize("learnt", [None, Learnt(range_scale=1.02, kick_gain=50.0)])
def test_nothing_and_nonsense_leave_the_file_as_it_is(book, learnt):
    with pytest.raises(InputError, match=r"[Nn]othing"):
        save_learnt([RobotReport(2, learnt=learnt)], book)
    assert book.path.read_text() == MINE


def test_the_page_shows_what_is_learnt_and_saves_it(page, expect, stack, tmp_path):
    report = evolve(STRIKER, learnt=Learnt(range_scale=1.031, delay=0.082))
    station = Station(stack, tmp_path, box=False).field_robot(report)
    page.goto(station.url)
    page.locator(".robot").nth(1).click()
    page.get_by_role("tab", name="Learnt").click()
    row = page.locator("#learnt-rows tr", has_text="platform.delay")
    expect(row.locator("td")).to_have_text(["platform.delay (s)", "0.060", "0.082"])
    page.click("#learnt-save")
    expect(page.locator("#toast")).to_contain_text("Saved to")
    assert load_settings(station.config, 2).world.range_scale == 1.031
