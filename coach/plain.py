"""Makes numbers fit for JSON, which has no NaN and no infinity."""

import math
from typing import Any


def rounded(value: Any) -> Any:
    """A copy of nested lists and dicts with floats to three decimals, and None if not finite."""
    if isinstance(value, float):
        return round(value, 3) + 0.0 if math.isfinite(value) else None  # + 0.0 turns -0.0 to 0.0
    if isinstance(value, dict):
        return {key: rounded(item) for key, item in value.items()}
    if isinstance(value, list | tuple):
        return [rounded(item) for item in value]
    return value
