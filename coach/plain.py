"""Makes numbers fit for JSON, which has no NaN and no infinity."""

import json
import math
from typing import Any


class Exact(float):
    """A number that must come back as it was sent, such as a place in a recording."""


def rounded(value: Any, digits: int = 3) -> Any:
    """A copy of nested lists and dicts with floats rounded, and None if not finite."""
    if isinstance(value, Exact):
        return value
    if isinstance(value, float):
        return round(value, digits) + 0.0 if math.isfinite(value) else None  # + 0.0 drops a -0.0
    if isinstance(value, dict):
        return {key: rounded(item, digits) for key, item in value.items()}
    if isinstance(value, list | tuple):
        return [rounded(item, digits) for item in value]
    return value


def encode(value: Any, digits: int = 3) -> str:
    """Strict, compact JSON in ASCII."""
    return json.dumps(rounded(value, digits), separators=(",", ":"), allow_nan=False)
