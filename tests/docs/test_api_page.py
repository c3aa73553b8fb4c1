from pathlib import Path

from docs.api_page import PAGE, description, entries, page


def test_the_api_page_is_up_to_date():
    written = (Path(__file__).parents[2] / PAGE).read_text(encoding="utf-8")
    assert written == page(), "run `make docs`"


def test_every_public_name_says_what_it_is():
    assert [name for name, thing in entries().items() if not description(name, thing)] == []
