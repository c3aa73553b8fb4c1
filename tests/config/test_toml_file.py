import codecs

import pytest

from teamrt.config.toml_file import read_toml
from teamrt.errors import InputError

TEXT = "# vélocité, m/s² €\n[platform]\nmax_speed = 2.5  # 2,5 in Köln\n"


@pytest.fixture
def read(tmp_path):
    def read(content):
        path = tmp_path / "team.toml"
        path.write_bytes(content if isinstance(content, bytes) else content.encode())
        return read_toml(path)

    return read


@pytest.mark.parametrize("line_end", ["\n", "\r\n", "\r", "\r\r\n"])
@pytest.mark.parametrize(
    "encoding", ["utf-8", "utf-8-sig", "utf-16", "utf-16-le", "utf-16-be", "utf-32", "cp1252"]
)
def test_a_file_reads_the_same_however_it_was_saved(read, encoding, line_end):
    assert read(TEXT.replace("\n", line_end).encode(encoding)) == {"platform": {"max_speed": 2.5}}


def test_accents_in_values_survive_unicode_but_a_code_page_is_not_guessed(read):
    line = 'name = "Águias #1"'
    assert read(codecs.BOM_UTF16_BE + line.encode("utf-16-be")) == {"name": "Águias #1"}
    with pytest.raises(InputError, match=r"line 1: `name.*UTF-8"):
        read(line.encode("cp1252"))


@pytest.mark.parametrize(
    ("line", "remedy"),
    [
        ("speed = 2,5", "write 2.5"),
        ("speed = -0,05 # slow", "write -0.05"),
        ("position = [3,5, 1,0]", "write 3.5"),
        ("position = [3,5, 1]", "write 3.5"),
        ("position = [3,5; 1,0]", "write 3.5"),
        ("position = [1,05, 2]", "write 1.05"),
        ("speed = .5", "0.5"),
        ("speed = 2.5 m/s", "number alone"),
        ("speed = NaN", "finite"),
        ("speed =", "give a value"),
        ("speed = \u22122", "minus sign"),
        ("speed: 2", "key = value"),
        ("on = True", "lower case"),
        ("preset = msl", "double quotes"),
        ("host = 127.0.0.1", "double quotes"),
        ("preset = “msl”", "straight quotes"),
        (r'key = "C:\Users\me"', "single quotes"),
        ("first = 2", "twice"),
        ("list = [1, 2", "brackets"),
    ],
)
def test_a_syntax_mistake_gets_its_line_and_remedy(read, line, remedy):
    with pytest.raises(InputError) as caught:
        read(f"first = 1\n{line}\n")
    assert f"team.toml, line 2: `{line}`" in str(caught.value)
    assert remedy in str(caught.value)


def test_ordinary_lists_are_not_taken_for_decimal_commas(read):
    data = read('a = [1,2]\nb = [1, 2]\nc = [1.5,2, 3]\nd = "[3,5, 1]" # [3,5, 1]')
    assert data == {"a": [1, 2], "b": [1, 2], "c": [1.5, 2, 3], "d": "[3,5, 1]"}


def test_what_is_no_text_file_is_bad_input(read, tmp_path):
    for path in (tmp_path, tmp_path / "absent.toml"):
        with pytest.raises(InputError, match=path.name):
            read_toml(path)
    with pytest.raises(InputError):
        read(bytes(range(256)))
