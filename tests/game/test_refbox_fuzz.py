"""Whatever comes over the referee's wire, in whatever pieces, no decoder or tracker raises."""

import json
from itertools import pairwise

from hypothesis import given, settings
from hypothesis import strategies as st

from teamrt.config.tables.rules import Rules
from teamrt.game.commands import Command
from teamrt.game.refbox_wire import JsonDecoder, LegacyDecoder
from teamrt.game.state import Phase
from teamrt.game.tracker import GameTracker
from teamrt.link.messages import CoachOrders
from teamrt.link.wire import Body, pack_body

fuzz = settings(derandomize=True, max_examples=100, deadline=None, database=None)
odd = st.sampled_from([None, True, -1, 10**30, 1.5, float("nan"), "", "\ud800", [], {}, [["STOP"]]])
fields = st.fixed_dictionaries(
    {"command": st.sampled_from(Command) | st.sampled_from(Command) | odd},
    optional={"targetTeam": st.sampled_from(["a", "b"]) | odd, "robotID": st.integers(0, 6) | odd},
)
messages = (fields | odd).map(lambda value: json.dumps(value).encode()) | st.binary(max_size=30)


def assert_stops_and_travels(calls):
    tracker = GameTracker(Rules())
    for now, call in enumerate(calls):
        tracker.apply(call, now)
        assert len(pack_body(Body(message=CoachOrders(tracker.state(now))))) < 400
    assert tracker.state(len(calls)).phase == Phase.STOPPED


@fuzz
@given(st.lists(messages, max_size=12), st.lists(st.integers(0, 600), max_size=6))
def test_json_decodes_alike_in_any_pieces_and_stop_still_stops(parts, cuts):
    welcome, stop = b'{"command": "WELCOME", "targetTeam": "a"}', b'{"command": "STOP"}\0'
    stream, decoder = b"\0".join([welcome, *parts, stop]), JsonDecoder()
    pieces = (stream[a:b] for a, b in pairwise([0, *sorted(cuts), None]))
    calls = [call for piece in pieces for call in decoder.feed(piece)]
    assert calls == JsonDecoder().feed(stream)
    assert_stops_and_travels(calls)


@fuzz
@given(st.binary(max_size=200), st.sampled_from(["cyan", "magenta"]))
def test_legacy_stop_still_stops_after_any_bytes(junk, colour):
    assert_stops_and_travels(LegacyDecoder(colour).feed(junk + b"S"))
