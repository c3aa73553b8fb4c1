"""Output for programs."""

import json
from collections.abc import Mapping
from enum import Enum
from math import isfinite
from pathlib import Path
from typing import Any

import attrs

from teamrt.config.schema import WRITTEN_AS_LISTS, spelling


def print_json(report: Any) -> None:
    """Prints a mapping or attrs value as one line of strict JSON; NaN and infinity become null."""
    print(json.dumps(_plain(report), allow_nan=False), flush=True)


def _plain(value: Any) -> Any:
    if isinstance(value, WRITTEN_AS_LISTS):
        value = attrs.astuple(value)
    elif attrs.has(type(value)):
        value = attrs.asdict(value, recurse=False)
    if isinstance(value, Mapping):
        return {_plain(key): _plain(each) for key, each in value.items()}
    if isinstance(value, list | tuple):
        return [_plain(each) for each in value]
    if isinstance(value, float) and not isfinite(value):
        return None
    return spelling(value) if isinstance(value, Enum | Path) else value
