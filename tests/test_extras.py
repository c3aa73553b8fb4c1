import sys

import pytest

from teamrt.sim.live.processes import free_base_port


@pytest.mark.parametrize(
    ("arguments", "drivers", "needs", "extra"),
    [
        ("camera a.png --render=0,0,0", "", "reading camera pictures needs OpenCV", "camera"),
        ("drill camera", "", "reading camera pictures needs OpenCV", "camera"),
        ("tournament --cluster 127.0.0.1:1", "", "--cluster needs Dask", "cluster"),
        (
            "agent --robot 1",
            'wheels = "vesc"',
            "a CAN driver (odrive, vesc) needs python-can",
            "can",
        ),
        ("agent --robot 1", 'kicker = "serial"', "the serial driver needs pyserial", "serial"),
        (
            "agent --robot 1",
            'wheels = "ros2"',
            "ROS 2 needs Cyclone DDS (on arm64, see docs/ros2.md)",
            "ros2",
        ),
    ],
)
def test_a_missing_extra_is_named_with_what_needs_it(
    teamrt, monkeypatch, tmp_path, arguments, drivers, needs, extra
):
    monkeypatch.setattr("teamrt.extras.find_spec", lambda module: None)
    for name in list(sys.modules):
        if name.startswith(("drivers.camera", "drivers.canbus.", "drivers.board.", "drivers.ros2")):
            monkeypatch.delitem(sys.modules, name)
    link = f"[link]\nbase_port = {free_base_port([1])}\n"
    (tmp_path / "team.toml").write_text(f"{link}[drivers]\n{drivers}")
    result = teamrt(*arguments.split())
    assert result.returncode == 2
    assert f"Error: {needs};" in result.stderr and f"'.[{extra}]'" in result.stderr
    assert [path.name for path in tmp_path.iterdir()] == ["team.toml"]


def test_a_study_that_needs_no_extra_runs_without_any(teamrt, monkeypatch):
    monkeypatch.setattr("teamrt.extras.find_spec", lambda module: None)
    for name in list(sys.modules):
        if name.startswith(("drivers.camera", "teamrt.cli.study")):
            monkeypatch.delitem(sys.modules, name)
    assert "settle:" in teamrt("drill", "settle", "--runs", 1).stdout
