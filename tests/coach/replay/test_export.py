import json
from pathlib import Path

import pytest
from mcap.reader import make_reader

from teamrt.record.entries import TRUTH
from tests import needs
from tests.record.lichtblick import disagreements, refused

OLD = Path(__file__).parents[2] / "record" / "fixtures" / "0.1.0.mcap"


def read(path):
    """By MCAP's own reader: each topic's schema, and its messages by their time."""
    topics = {}
    with Path(path).open("rb") as file:
        for schema, channel, message in make_reader(file).iter_messages():
            _, messages = topics.setdefault(channel.topic, (schema, []))
            messages.append((message.log_time, json.loads(message.data)))
    return topics


def test_a_recording_of_the_first_release_gains_a_scene_and_loses_nothing(teamrt):
    said = json.loads(teamrt("replay", OLD, "--export", "out.mcap", "--json").stdout)
    before, after = read(OLD), read("out.mcap")
    assert {topic: after[topic][1] for topic in before} == {t: m for t, (_, m) in before.items()}
    assert {topic: after[topic][0].name for topic in after.keys() - before.keys()} == {
        "/scene/field": "foxglove.SceneUpdate",
        "/scene/play": "foxglove.SceneUpdate",
        "/tf": "foxglove.FrameTransforms",
    }
    for schema, messages in after.values():
        assert not [*refused(json.loads(schema.data))]
        assert not [*disagreements(messages[-1][1], json.loads(schema.data))]

    stamp, scene = after["/scene/play"][1][10]
    truth, (play,) = dict(after[TRUTH][1])[stamp], scene["entities"]
    drawn = [each["pose"]["position"] for each in play["cylinders"] + play["spheres"]]
    true = [robot["pose"] for robot in truth["robots"]] + truth["obstacles"]
    for at, place in zip(drawn, [*true, truth["ball"]["position"]], strict=True):
        assert (at["x"], at["y"]) == pytest.approx((place["x"], place["y"]), abs=0.001)
    (field,) = after["/scene/field"][1][0][1]["entities"]
    assert max(p["x"] for line in field["lines"] for p in line["points"]) == pytest.approx(
        11, abs=0.07
    )

    (panel,) = json.loads(Path(said["layout"]).read_text())["configById"].values()
    assert panel["topics"].keys() < after.keys() and panel["followTf"] == play["frame_id"]
    summaries = (json.loads(teamrt("replay", each, "--json").stdout) for each in (OLD, "out.mcap"))
    assert next(summaries)["events"] == next(summaries)["events"]


def test_no_file_is_overwritten(teamrt):
    Path("mine.mcap").write_text("mine")
    ended = teamrt("replay", OLD, "--export", "mine.mcap")
    assert (ended.returncode, Path("mine.mcap").read_text()) == (2, "mine")


def test_a_league_log_shows_both_teams(teamrt):
    teamrt("replay", needs.shared_data("refbox/refbox-2.2-log.zip"), "--export", "out.mcap")
    scenes = read("out.mcap")["/scene/play"][1]
    assert max(len(scene["entities"][0]["cylinders"]) for _, scene in scenes) >= 3
