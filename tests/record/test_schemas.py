import json
from collections.abc import Mapping
from pathlib import Path
from typing import Any

import pytest
from attrs import frozen
from mcap.reader import make_reader

from teamrt.config.settings import Settings
from teamrt.geometry import Pose, Vec
from teamrt.record.entries import Member, Run
from teamrt.record.foxglove import FrameTransforms, SceneUpdate
from teamrt.record.schemas import json_schema
from tests.record.lichtblick import disagreements, refused

TOPICS = Run((Member(0, Settings()), Member(1, Settings())), Settings(), simulated=True).topics()
FIXTURES = Path(__file__).parent / "fixtures"


@pytest.mark.parametrize("cls", [*dict(TOPICS).values(), SceneUpdate, FrameTransforms])
def test_every_topic_parses_whatever_fields_it_has_gained(cls):
    assert list(refused(json_schema(cls))) == []


def test_the_rules_refuse_what_lichtblick_refused():
    with (FIXTURES / "0.1.0.mcap").open("rb") as file:
        schemas = make_reader(file).get_summary().schemas.values()
    assert all(any(True for _ in refused(json.loads(schema.data))) for schema in schemas)


def test_the_messages_are_what_their_schemas_say(teamrt):
    teamrt("drill", FIXTURES / "short.toml", "--record", "run.mcap")
    with Path("run.mcap").open("rb") as file:
        messages = list(make_reader(file).iter_messages())
    assert len({schema.name for schema, _, _ in messages}) == 7
    for schema, channel, message in messages[:: 1 + len(messages) // 150] + messages[:20]:
        found = disagreements(json.loads(message.data), json.loads(schema.data), channel.topic)
        assert list(found) == []


@frozen
class Awkward:
    maybe: float | None
    either: Vec | Pose
    shares: Mapping[int, float]
    pair: tuple[int, float]
    mixed: tuple[str, float]
    grid: tuple[tuple[float, ...], ...]
    holes: tuple[Vec | None, ...]
    anything: Any
    again: "Awkward | None"


def test_a_field_has_one_plain_type_or_is_left_out():
    number = {"type": "number"}
    fields = {"x": number, "y": number, "heading": number, "$type": {"type": "string"}}
    assert json_schema(Awkward)["properties"] == {
        "maybe": {"type": "number", "nullable": True},
        "either": {"type": "object", "properties": fields},
        "shares": {"type": "object", "properties": {}, "additionalProperties": number},
        "pair": {"type": "array", "items": number},
    }
