"""Prints docs/settings.md, for `make docs`."""

from teamrt.cli.options import described_tables
from teamrt.config.describe import reference


def settings_page() -> str:
    return reference(described_tables())


if __name__ == "__main__":
    print(settings_page(), end="")
