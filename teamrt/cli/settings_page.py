"""Prints docs/settings.md, for `make docs`."""

from teamrt.cli.options import skill_classes
from teamrt.config.describe import reference, tables


def settings_page() -> str:
    return reference(tables(skill_classes()))


if __name__ == "__main__":
    print(settings_page(), end="")
