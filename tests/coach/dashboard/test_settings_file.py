import os
import tomllib

import pytest

from coach.dashboard.settings_file import save_weights
from teamrt.errors import InputError

FILE = """# Équipe rouge
[team]
name = 'x'   # as registered

[mu.support]   # tuned in Porto
open = 0.5  # too shy?
near   =   1

# The box of hall 2
[refbox]
port = 28097
"""


@pytest.fixture
def path(tmp_path):
    return tmp_path / "team.toml"


@pytest.mark.parametrize("newline", ["\n", "\r\n", "\r"])
@pytest.mark.parametrize(
    ("mark", "encoding"),
    [
        ("", "utf-8"),
        ("\ufeff", "utf-8"),
        ("", "cp1252"),
        ("\ufeff", "utf-16-le"),
        ("\ufeff", "utf-16-be"),
        ("", "utf-16-le"),
        ("\ufeff", "utf-32-le"),
    ],
)
def test_only_the_number_changes(path, mark, encoding, newline):
    text = mark + FILE.replace("\n", newline)
    path.write_bytes(text.encode(encoding))
    save_weights(path, "support", {"open": 0.75})
    assert path.read_bytes() == text.replace("0.5", "0.75").encode(encoding)


def test_new_lines_take_the_usual_line_end_and_old_ones_keep_theirs(path):
    before = b"# a\r\n# b\n[team]\r\nname = 'x'"
    path.write_bytes(before)
    save_weights(path, "support", {"open": -1.5})
    assert path.read_bytes() == before + b"\r\n\r\n[mu.support]\r\nopen = -1.5\r\n"


@pytest.mark.parametrize(
    "text",
    [
        FILE,
        "mu.support.near = 1\n",
        "[mu]\nsupport = { near = 1 }  # short\n",
        "[mu]\nother.a = 1\n",
        "[mu.other]\na = 1\n[team]\n[mu.support]\nnear = 1\n",
    ],
)
def test_a_new_term_joins_its_table_however_that_is_written(path, text):
    path.write_text(text, encoding="utf-8")
    wanted = tomllib.loads(text)
    wanted["mu"].setdefault("support", {})["far"] = 0.25
    save_weights(path, "support", {"far": 0.25})
    after = path.read_text(encoding="utf-8")
    assert tomllib.loads(after) == wanted
    assert after.count("#") == text.count("#")
    assert ("hall 2\n[refbox]" in after) == ("hall" in text)


def test_a_link_and_the_permissions_stay(path, tmp_path):
    real = tmp_path / "real.toml"
    real.write_text(FILE, encoding="utf-8")
    real.chmod(0o640)
    path.symlink_to(real)
    save_weights(path, "support", {"open": 0.75})
    assert path.is_symlink() and real.stat().st_mode & 0o777 == 0o640
    assert b"0.75" in real.read_bytes()


def test_a_full_disk_leaves_the_file_whole(path, monkeypatch):
    def full(_):
        raise OSError(28, "No space left on device")

    path.write_text(FILE, encoding="utf-8")
    monkeypatch.setattr(os, "fsync", full)
    with pytest.raises(InputError, match="No space"):
        save_weights(path, "support", {"open": 0.75})
    assert path.read_text(encoding="utf-8") == FILE
    assert list(path.parent.iterdir()) == [path]


@pytest.mark.parametrize(
    "text", ["[team\n", "mu = 3\n", "mu = { other = {} }\n", "[mu]\nsupport = 'x'\n"]
)
def test_a_file_that_cannot_be_changed_safely_is_left_alone(path, text):
    path.write_text(text)
    with pytest.raises(InputError, match=r"team\.toml"):
        save_weights(path, "support", {"open": 0.75})
    assert path.read_text() == text
