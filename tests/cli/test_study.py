import json


def test_a_study_reports_its_figures_and_draws(teamrt, tmp_path):
    result = teamrt("drill", "on-time", "--runs", "1", "--json", "--plot", str(tmp_path / "a.svg"))
    report = json.loads(result.stdout)
    assert report["met"] and report["runs"] == 1
    assert next(iter(report["figures"][0]["values"])) == "default"
    assert "<svg" in (tmp_path / "a.svg").read_text(encoding="utf-8")


def test_a_missed_target_is_exit_status_1(teamrt, tmp_path):
    (tmp_path / "team.toml").write_text('[motion]\nlaw = "stabilise"\n', encoding="utf-8")
    result = teamrt("drill", "on-time", "--runs", "1", "--config", str(tmp_path / "team.toml"))
    assert result.returncode == 1
    assert "MISSED" in result.stdout
