"""Past a limit, a refusal in words; at ten times real use, none."""

import struct
import subprocess
import sys
import tracemalloc
import zlib
from pathlib import Path
from typing import get_args, get_type_hints
from zipfile import ZIP_BZIP2, ZIP_DEFLATED, ZipFile

import pytest
import zstandard

from teamrt import limits
from teamrt.cli.main import app
from teamrt.config.structure import structure
from teamrt.config.toml_file import read_toml
from teamrt.errors import InputError
from teamrt.record.reader import open_recording
from teamrt.sim.drill import Drill, load_drill

RECORDING = Path(__file__).parent / "record" / "fixtures" / "0.1.0.mcap"
OBSTACLE = "[[obstacles]]\nposition = [1.0, 2.0]\n"
DOTS = ".".join("a" * 20_000)


def refusal(teamrt, *arguments):
    ended = teamrt(*arguments)
    assert ended.returncode == 2
    assert len(ended.stderr) < 600
    return ended.stderr


def sparse(name, size):
    with Path(name).open("wb") as file:
        file.truncate(size)
    return name


TOML = {
    "key": (f"{DOTS} = 1", "nested deeper than the limit of 16"),
    "heading": (f"[{DOTS}]", "nested deeper"),
    "quoted": (" . ".join(['"a"'] * 20_000) + " = 1", "nested deeper"),
    "hidden": (f"a = ['''\n#''', {{{DOTS} = 1}}]", "nested deeper"),
    "lists": ("a = " + "[" * 50_000 + "]" * 50_000, "nested deeper"),
    "tables": ("a = " + "{a = " * 20 + "1" + "}" * 20, "nested deeper"),
    "entries": (f"team.robots = {[1] * 1001}", "team.robots: has more entries than the limit"),
    "values": (f"a = {[[1] * 300] * 1000}", "more values than the limit of 50,000"),
    "text": (f"team.name = '{'a' * 20_000}'", "team.name: has more characters"),
    "name": (f"[robot.{'9' * 5000}]", "characters in a key"),
    "number": (f"format = 0x{'f' * 20_000}", "sensible size"),
    "lines": ("\r" * 900_000, "more lines than the limit"),
    "quotes": ('a = "' + '\\"' * 400_000, "not valid TOML"),
}


@pytest.mark.parametrize(("text", "words"), TOML.values(), ids=TOML)
def test_toml(teamrt, text, words):
    Path("bad.toml").write_bytes(text.encode())
    assert words in refusal(teamrt, "check", "--config", "bad.toml")


def test_dots_and_brackets_in_text_and_comments_are_no_nesting(tmp_path):
    noise = DOTS[:99] + "[" * 99
    text = f'# {noise}\na = \'{noise}\'\nb = """\n"{noise}\n"""\nc = {[0.5] * 99}'
    (tmp_path / "a.toml").write_text(text)
    assert read_toml(tmp_path / "a.toml")["a"] == noise


@pytest.mark.parametrize(
    ("name", "size", "command"),
    [
        ("big.toml", 100 * limits.MB, "check --config"),
        ("big.toml", 100 * limits.MB, "drill"),
        ("big.jsonl", 100 * limits.MB, "tournament --report --results"),
        ("big.jsonl", limits.GB, "tournament --report --results"),
        ("big.msl", 100 * limits.MB, "replay"),
        ("big.A.msl", 3 * limits.GB, "replay"),
        ("period", 100 * limits.MB, "coach --period-file"),
    ],
)
def test_a_huge_file_is_not_read(teamrt, name, size, command):
    assert "over the limit of" in refusal(teamrt, *command.split(), sparse(name, size))


def test_obstacles(teamrt):
    Path("many.toml").write_text("duration = 1\n" + OBSTACLE * 5000)
    assert "obstacles: has more entries than the limit of 200" in refusal(
        teamrt, "drill", "many.toml"
    )
    Path("many.toml").write_text("duration = 1\n" + OBSTACLE * 200)
    assert len(load_drill("many.toml").obstacles) == 200


def test_a_request_meets_the_limits_of_a_file():
    with pytest.raises(InputError, match=r"^robots: has more entries"):
        structure({"robots": [{}] * 2000}, Drill, "")


@pytest.mark.parametrize(
    ("arguments", "words"),
    [
        ("drill goto --runs 1000000000", "10000"),
        ("sim --faults 1000000000", "is impossible"),
        ("tournament --workers 100000", "256"),
        (f"tournament --sweep ball.mass={'1,' * 101}", "limit of 100"),
        (f"tournament --sweep {DOTS}=1", "limit of 16"),
        ("tournament --matches 10000 --sweep ball.mass=1,2,3,4,0.5,0.4", "limit of 100,000"),
    ],
    ids=["runs", "faults", "workers", "swept", "key", "matches"],
)
def test_counts_on_the_command_line(teamrt, arguments, words):
    assert words in refusal(teamrt, *arguments.split())


def test_every_count_on_the_command_line_has_a_maximum():
    counts = [
        (command.callback.__name__, name, hint.__metadata__[0].max)
        for command in app.registered_commands
        for name, hint in get_type_hints(command.callback, include_extras=True).items()
        if get_args(hint)[:1] in ((int,), (int | None,)) and name not in ("seed", "robot")
    ]
    assert ("drill", "runs", limits.RUNS) in counts
    # --faults is bounded where the faults are drawn.
    assert [each for each in counts if each[2] is None and each[1] != "faults"] == []


@pytest.mark.parametrize(
    ("members", "packing", "words"),
    [
        ({"m.A.msl": 70 * limits.MB}, ZIP_DEFLATED, "300 times its size"),
        ({"m.A.msl": 10}, ZIP_BZIP2, "bzip2"),
        ({f"{n}.msl": 10 for n in range(4)}, ZIP_DEFLATED, "several matches"),
        ({f"{n:01000}": 0 for n in range(1000)}, ZIP_DEFLATED, "its list of files: is over"),
    ],
    ids=["bomb", "bzip2", "matches", "names"],
)
def test_a_zip_is_judged_before_it_is_unpacked(teamrt, members, packing, words):
    with ZipFile("m.zip", "w", packing) as archive:
        for name, size in members.items():
            archive.writestr(name, bytes(size))
    assert words in refusal(teamrt, "replay", "m.zip")


def test_counts_in_a_league_log(teamrt, monkeypatch):
    Path("m.msl").write_text("1798088046670,00:37(00:00),1st Half,START,\n" * 20_001)
    assert "more calls than the limit of 20,000" in refusal(teamrt, "replay", "m.msl")
    monkeypatch.setattr(limits, "LOG_STATES", 10)
    Path("n.A.msl").write_text('{"timestamp": 1798088046670,' * 11)
    assert "more world states than" in refusal(teamrt, "replay", "n.A.msl")


def with_chunks(path, declared, count):
    """The fixture, with chunks that hold 200 MB of zeros before its first."""
    packer = zstandard.ZstdCompressor().compressobj(200 * limits.MB)
    packed = b"".join(packer.compress(bytes(limits.MB)) for _ in range(200)) + packer.flush()
    body = struct.pack("<QQQII4sQ", 0, 0, declared, 1, 4, b"zstd", len(packed)) + packed
    whole = RECORDING.read_bytes()
    path.write_bytes(whole[:8] + (struct.pack("<BQ", 6, len(body)) + body) * count + whole[8:])
    return path


@pytest.mark.parametrize("declared", [1000, 200 * limits.MB])
def test_a_chunk_that_would_fill_the_memory_counts_as_damaged(tmp_path, declared):
    path = with_chunks(tmp_path / "a.mcap", declared, 1)
    tracemalloc.start()
    try:
        with open_recording(path) as recording:
            assert (recording.damaged, recording.duration > 0) == (1, True)
        assert tracemalloc.get_traced_memory()[1] < 20 * limits.MB
    finally:
        tracemalloc.stop()


def test_a_recording_that_unpacks_to_too_much(teamrt, tmp_path):
    path = with_chunks(tmp_path / "a.mcap", 60 * limits.MB, 100)
    assert "2,000 times its size" in refusal(teamrt, "replay", path, "--json")


def test_a_picture_with_too_many_pixels(tmp_path):
    def part(kind, data):
        return (
            struct.pack(">I", len(data)) + kind + data + struct.pack(">I", zlib.crc32(kind + data))
        )

    head = part(b"IHDR", struct.pack(">IIBBBBB", 30_000, 30_000, 8, 0, 0, 0, 0))
    (tmp_path / "a.png").write_bytes(
        b"\x89PNG\r\n\x1a\n" + head + part(b"IDAT", zlib.compress(b""))
    )
    command = [sys.executable, "-m", "teamrt", "camera", "a.png"]
    ended = subprocess.run(command, cwd=tmp_path, capture_output=True, text=True, timeout=60)
    assert (ended.returncode, "more pixels than the limit" in ended.stderr) == (2, True)
