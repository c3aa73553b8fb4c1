import json
import tomllib

import cv2
import pytest
from pytest import approx
from typer.testing import CliRunner

from teamrt.cli.main import app
from teamrt.errors import InputError


def camera(*arguments):
    return CliRunner().invoke(app, ["camera", *arguments], catch_exceptions=False).stdout


@pytest.fixture(autouse=True)
def folder(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)


def test_it_reports_and_draws_what_it_sees(tmp_path):
    report = json.loads(
        camera("a.png", "--render=-3,2,1", "--out", "b.png", "--pixel", "5,5", "--json")
    )
    assert min(report["lines"]["poses"]) == approx([-3, 2, 1], abs=0.05)
    assert report["obstacles"]
    assert report.keys() >= {"balls", "line_points", "goals", "unmatched"}
    assert report["pixels"][0]["colour"][2] < 16
    assert cv2.imread("b.png").shape == (960, 2560, 3)
    for arguments, complaint in (
        (["a.png", "--out", "./a.png"], "the picture itself"),
        (["a.png", "--render", "0,0,0"], "exists"),
        (["a.png", "--out", "b.txt"], "no image format"),
        (["a.png", "--out", "no/b.png"], "cannot write"),
        (["a.png", "--pixel", "640,0"], "outside"),
        (["a.png", "--tapes", "1,x,3"], "cannot read"),
        (["a.png", "--tapes", "1,2,3,4,5,6,7"], "7 distances, but"),
        (["none.png"], "no such file"),
    ):
        with pytest.raises(InputError, match=complaint):
            camera(*arguments)


def test_tapes_give_the_mirrors_true_radii():
    text = camera("a.png", "--render=-8,4.5,0", "--tapes", "0.5,1,2,3,4")
    table = tomllib.loads(text[text.index("[drivers") :])["drivers"]["camera"]
    assert table["radii"] == approx([285 * d / (d + 2.2) for d in table["distances"]], abs=0.6)


def test_one_robots_calibration_is_printed_as_its_own_table():
    text = camera("a.png", "--render=-8,4.5,0", "--tapes", "0.5,1,2", "--robot", "2")
    assert "\n[robot.2.drivers.camera]\ndistances" in text
    assert "-0°" not in text
