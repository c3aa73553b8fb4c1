"""Damaged logs and recordings give a result or an InputError, and never anything else."""

import json
from contextlib import suppress
from io import BytesIO
from pathlib import Path

from hypothesis import given, settings
from hypothesis import strategies as st
from mcap.reader import make_reader
from mcap.writer import Writer

from coach.dashboard.drill import drill_text
from coach.dashboard.state import match_state
from coach.dashboard.weights import WeightBook
from coach.plain import encode
from coach.replay.league import LeagueSource, usual_settings
from coach.replay.recorded import RecordedSource
from teamrt.errors import InputError
from teamrt.record.league_files import open_league_log
from teamrt.record.reader import Recording
from tests.fuzz import ANY_JSON, changed, damage, edits

WHOLE = (Path(__file__).parent / "fixtures" / "0.1.0.mcap").read_bytes()
MESSAGES = [
    (channel.topic, message.log_time, json.loads(message.data))
    for _, channel, message in make_reader(BytesIO(WHOLE)).iter_messages()
    if message.log_time < 10**8
]
CALLS = b"""Connection from 10.0.0.1 accepted - Right
1798088035324,00:26(00:00),Pre-Game,Welcome,Water
1798088035400,00:31(00:00),Pre-Game,Kickoff,Water
1798088035500,00:37(00:00),1st Half,s,START
1798088035600,00:21(00:08),1st Half - STOP,Substitution,robotID:3,Water
"""
STATE = {
    "robots": [{"id": 2, "pose": [1, 2, 3], "velocity": [0, 1, 0], "batteryLevel": 50}],
    "balls": [{"position": [1, 2, 0], "velocity": [0, 0, 0], "confidence": 1}],
    "obstacles": [{"position": [3, 3], "velocity": [0, 0]}],
}


def use(source, time):
    """As the page and --save-drill do."""
    encode(source.summary()["states"])
    moment = source.moment(time)
    encode(match_state(moment, WeightBook(source.settings)))
    drill_text(moment, source.settings, "")
    assert 0 <= source.step(time, False) <= time <= source.step(time, True)


@settings(max_examples=60)
@given(edits, edits, st.integers(0), ANY_JSON)
def test_league_logs(tmp_path_factory, in_calls, in_states, place, value):
    folder = tmp_path_factory.getbasetemp()
    state = json.dumps(changed(STATE, place, value))
    entry = f'[{{"teamName": "Water","timestamp": 1798088035324,"worldstate": {state}}}'.encode()
    (folder / "fuzz.msl").write_bytes(damage(CALLS, in_calls))
    (folder / "fuzz.A.msl").write_bytes(entry)
    (folder / "fuzz.B.msl").write_bytes(damage(entry, in_states))
    with open_league_log(folder / "fuzz.msl") as log:
        source = LeagueSource("fuzz", log, usual_settings(log))
        use(source, min(0.3, source.duration))


@settings(max_examples=40)
@given(edits)
def test_recordings_with_damaged_bytes(changes):
    with suppress(InputError):
        recording = Recording(Path("fuzz"), BytesIO(damage(WHOLE, changes)))
        use(RecordedSource(recording), min(0.3, recording.duration))


@settings(max_examples=60)
@given(st.integers(0, len(MESSAGES) - 1), st.integers(0), ANY_JSON)
def test_recordings_with_a_wrong_value_under_a_right_checksum(which, place, value):
    file = BytesIO()
    mcap = Writer(file)
    mcap.start()
    mcap.add_metadata("teamrt", {"format": "1"})
    channels = {topic: mcap.register_channel(topic, "json", 0) for topic, _, _ in MESSAGES}
    for index, (topic, stamp, message) in enumerate(MESSAGES):
        data = json.dumps(changed(message, place, value) if index == which else message)
        mcap.add_message(channels[topic], stamp, data.encode(), stamp)
    mcap.finish()
    file.seek(0)
    with suppress(InputError):
        use(RecordedSource(Recording(Path("fuzz"), file)), MESSAGES[which][1] / 1e9)
