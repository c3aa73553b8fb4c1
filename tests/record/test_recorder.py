import errno
import json
import os
import subprocess
import sys
import threading
import time
from pathlib import Path

import pytest
from attrs import evolve
from mcap.reader import make_reader

from teamrt.errors import InputError
from teamrt.record import folder, recorder
from teamrt.record.entries import Outcome, Run
from teamrt.record.reader import open_recording
from teamrt.record.recorder import recording
from teamrt.record.writer import RecordingWriter
from tests.record.runs import cycles, member


def record(who, entries=None):
    with recording(who, 0.0) as keep:
        for cycle in entries or cycles():
            keep(*cycle)
    return sorted(who.settings.record.path.glob("*.mcap"))


def until(condition):
    deadline = time.monotonic() + 20
    while not condition():
        assert time.monotonic() < deadline
        time.sleep(0.005)


def verified(teamrt, path):
    result = teamrt("replay", path, "--verify", "--json")
    return result.returncode, json.loads(result.stdout)


@pytest.fixture(autouse=True)
def patient(monkeypatch):
    monkeypatch.setattr(recorder, "_CLOSING_PATIENCE", 30)


def test_every_cycle_comes_back_as_it_was(tmp_path):
    (path,) = record(who := member(tmp_path))
    with open_recording(path) as opened:
        assert opened.finished
        assert opened.run.members == (who,)
        assert list(opened.cycles(who)) == [(given, Outcome.of(out)) for given, out in cycles()]


def test_the_standard_reader_finds_json_with_schemas(tmp_path):
    (path,) = record(member(tmp_path))
    with path.open("rb") as file:
        messages = list(make_reader(file, validate_crcs=True).iter_messages("/robot_2/input"))
    assert [json.loads(m.data)["now"] for _, _, m in messages] == [g.now for g, _ in cycles()]
    schema, channel, message = messages[0]
    assert (schema.encoding, channel.message_encoding) == ("jsonschema", "json")
    assert json.loads(schema.data)["properties"].keys() == json.loads(message.data).keys()
    assert message.log_time / 1e9 == pytest.approx(time.time(), abs=600)


def test_switched_off_it_writes_nothing(tmp_path):
    assert record(member(tmp_path / "none", enabled=False)) == []
    assert list(tmp_path.iterdir()) == []


def test_a_hung_disk_blocks_nothing_and_verify_admits_the_gap(tmp_path, monkeypatch, teamrt):
    freed, create = threading.Event(), folder.create
    monkeypatch.setattr(folder, "create", lambda path: freed.wait(30) and create(path))
    monkeypatch.setattr(recorder, "_QUEUE_LENGTH", 60)
    with recording(member(tmp_path), 0.0) as keep:
        for cycle in cycles()[:100]:
            keep(*cycle)
        freed.set()
        until(keep._queue.empty)
        for cycle in cycles()[100:120]:
            keep(*cycle)
    (path,) = tmp_path.glob("*.mcap")
    status, result = verified(teamrt, path)
    assert (status, result["complete"], result["checked"]) == (0, False, 60)
    assert result["members"]["robot 2"]["unchecked"] == 20
    assert "Not checked: 20 decisions" in teamrt("replay", path, "--verify").stdout
    assert "lacks 40 entries" in json.loads(teamrt("replay", path, "--json").stdout)["warnings"][0]


def test_a_full_disk_stops_the_recording_and_raises_nothing(tmp_path, monkeypatch, caplog):
    def full(descriptor):
        raise OSError(errno.ENOSPC, "No space left on device")

    monkeypatch.setattr(os, "fsync", full)
    monkeypatch.setattr(recorder, "FLUSH_PERIOD", 0.02)
    with recording(member(tmp_path), 0.0) as keep:
        until(lambda: keep(*cycles()[0]) or not keep.active)
        keep(*cycles()[1])
    assert "recording has stopped, play goes on" in caplog.text


def test_it_leaves_the_disk_its_reserve(tmp_path, caplog):
    who = member(tmp_path)
    settings = evolve(who.settings, record=evolve(who.settings.record, min_free=1e12))
    assert record(evolve(who, settings=settings)) == []
    assert "record.min_free" in caplog.text


def test_a_value_that_cannot_be_written_costs_only_its_cycle(tmp_path):
    first, (given, output), third = cycles()[:3]
    (path,) = record(who := member(tmp_path), [first, (evolve(given, now=None), output), third])
    with open_recording(path) as opened:
        assert [given.now for given, _ in opened.cycles(who)] == [first[0].now, third[0].now]


def test_the_cap_takes_the_oldest_but_none_in_use_or_renamed(tmp_path):
    names = ["final.mcap", *(f"2026010{day}-120000-robot-2.mcap" for day in (1, 2, 3, 4))]
    in_use = folder.create(tmp_path / names[1])
    for age, name in enumerate(names):
        (tmp_path / name).write_bytes(bytes(400_000))
        os.utime(tmp_path / name, (age, age))
    with in_use:
        assert folder.prune(member(tmp_path, max_size=1).settings.record)
    assert {path.name for path in tmp_path.iterdir()} == {names[0], names[1], names[4]}


def test_a_long_run_is_split_and_verified_through_its_parts(tmp_path, monkeypatch, teamrt):
    monkeypatch.setattr(recorder, "FLUSH_PERIOD", 0.02)
    monkeypatch.setattr(recorder, "_PARTS_IN_CAP", 10**6)
    with recording(member(tmp_path), 0.0) as keep:
        for index, cycle in enumerate(cycles()):
            keep(*cycle)
            if index == 50:
                until(lambda: keep._queue.empty() and len([*tmp_path.glob("*.mcap")]) > 1)
    paths = sorted(tmp_path.glob("*.mcap"), key=lambda path: (len(path.name), path.name))
    status, result = verified(teamrt, paths[-1])
    assert (status, result["complete"], result["checked"]) == (0, True, len(cycles()))
    paths[0].unlink()
    status, result = verified(teamrt, paths[-1])
    assert (status, result["checked"], result["difference"]) == (1, 0, None)
    assert "are not here" in result["members"]["robot 2"]["reason"]


def test_whatever_a_crash_leaves_opens_up_to_its_last_flush(tmp_path):
    who, flushed = member(tmp_path), {}
    with (whole := tmp_path / "whole.mcap").open("wb") as file:
        writer = RecordingWriter(file, Run((who,), who.settings))
        for index, cycle in enumerate(cycles()[:100]):
            writer.cycle(who, index, *cycle)
            if index % 25 == 24:
                writer.flush()
                flushed[writer.size] = index + 1
    data, cut = whole.read_bytes(), tmp_path / "cut.mcap"
    for size in (*range(0, len(data), len(data) // 23), len(data)):
        safe = max((count for end, count in flushed.items() if end <= size), default=0)
        for tail in (b"", bytes(50_000), b"\x06\xff" * 999):
            cut.write_bytes(data[:size] + tail)
            try:
                with open_recording(cut) as opened:
                    assert not opened.finished
                    assert opened.duration < 2.1
                    assert sum(1 for _ in opened.pairs([who])) >= safe
            except InputError:
                assert safe == 0


@pytest.mark.alone
def test_after_kill_9_all_but_the_last_second_opens(tmp_path):
    script = f"""
import pathlib, time
from attrs import evolve
from teamrt.record.recorder import recording
from tests.record.runs import cycles, member
who = member(pathlib.Path({str(tmp_path)!r}))
with recording(who, 0.0) as keep:
    for cycle in cycles()[:90]:
        keep(*cycle)
        time.sleep(0.02)
    print(flush=True)
    time.sleep(30)
"""
    root = Path(__file__).parents[2]
    with subprocess.Popen(
        [sys.executable, "-c", script], cwd=root, stdout=subprocess.PIPE
    ) as child:
        child.stdout.readline()
        child.kill()
    with open_recording(next(tmp_path.glob("*.mcap"))) as opened:
        assert not opened.finished
        assert sum(1 for _ in opened.pairs(opened.run.members)) >= 90 - 50
