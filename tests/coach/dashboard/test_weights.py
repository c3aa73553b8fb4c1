import base64

import numpy as np
import pytest
from attrs import evolve

from coach.dashboard.heat import heat_maps
from coach.dashboard.moment import Moment
from coach.dashboard.weights import WeightBook
from roles.fields import MU_FIELDS
from teamrt.agent.explain import weights_mark
from teamrt.config.load import load_settings
from teamrt.config.settings import Settings
from teamrt.link.messages import CoachOrders, Heard, RobotReport, Weight
from tests.coach.rig import STRIKER

TUNED = Settings(mu={"support": {"shot": 2.0, "mates": -3.0}})


def sent(draft, robots_file, before=()):
    report = RobotReport(2, weights_mark=weights_mark(robots_file, before))
    return WeightBook(TUNED).sending("support", draft, CoachOrders(weights=before), [report])


def test_only_what_the_robots_lack_is_sent():
    shot, other = Weight("support", "shot", 0.5), Weight("pass", "shot", 0.1)
    assert sent({"shot": 0.5, "mates": -3.0}, TUNED, (other,)) == (shot, other)
    assert sent({"shot": 2.0}, TUNED, (shot, other)) == (other,)


def test_a_robot_with_an_older_file_is_brought_into_step():
    weights = sent({"shot": 0.5}, Settings())
    assert weights_mark(Settings(), weights) == weights_mark(TUNED, weights)


def test_a_coach_without_a_file_makes_one(tmp_path):
    book = WeightBook(Settings(), path=tmp_path / "team.toml")
    book.save("pass", {"shot": 0.25}, CoachOrders())
    assert load_settings(book.path).mu == {"pass": {"shot": 0.25}}


def test_saving_into_the_file_that_init_wrote(teamrt, tmp_path):
    teamrt("init")
    book = WeightBook(Settings(), path=tmp_path / "team.toml")
    before = book.path.read_text(encoding="utf-8").splitlines()
    book.save("pass", {"shot": 0.25}, CoachOrders())
    after = iter(book.path.read_text(encoding="utf-8").splitlines())
    assert all(line in after for line in before)
    assert load_settings(book.path).mu["pass"] == {"shot": 0.25}


@pytest.mark.parametrize("field", MU_FIELDS)
@pytest.mark.parametrize("ball", [STRIKER.ball, None])
def test_every_field_is_drawn_with_all_its_terms(field, ball):
    moment = Moment(0.0, heard=(Heard(evolve(STRIKER, ball=ball), 0.0),))
    answer = heat_maps(moment, WeightBook(Settings()), field, 2, {})
    total, *terms = answer["maps"]
    assert {term["name"]: term["sent"] for term in terms} == MU_FIELDS[field].defaults
    levels = np.frombuffer(base64.b64decode(total["levels"]), np.uint8)
    x, y = total["best"][0]["point"]
    assert levels.reshape(70, 110)[int((y + 7) / 0.2), int((x + 11) / 0.2)] == 255
    # The heavy penalty off the field must not press all the rest into a few colours.
    assert np.ptp(levels[levels > 0]) > 200
