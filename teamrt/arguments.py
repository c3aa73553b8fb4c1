"""Refuses a wrong argument where it is given, so that the traceback shows the line at fault."""

from math import inf, isfinite
from typing import Any

from teamrt.geometry import Pose, Twist, Vec

_SHAPES = {Vec: "Vec(x, y)", Twist: "Twist(vx, vy, omega)"}


def check_kind(name: str, value: object, kind: type) -> None:
    if not isinstance(value, kind):
        hint = "; use its .position" if kind is Vec and hasattr(value, "position") else ""
        shape = _SHAPES.get(kind, kind.__name__)
        raise TypeError(f"{name} must be a {shape}, not {_shown(value)}{hint}")


def check_vector(name: str, value: Any, kind: type[Vec | Twist] = Vec) -> None:
    """A `Vec`, or a `Twist`, of finite numbers."""
    check_kind(name, value, kind)
    try:
        finite = value.is_finite()
    except (TypeError, OverflowError):
        raise TypeError(f"{name} must hold plain numbers, not {_shown(value)}") from None
    if not finite:
        raise ValueError(f"{name} must be finite, not {_shown(value)}")


def check_number(name: str, value: Any, *, unlimited: bool = False) -> None:
    """A finite number; if `unlimited`, infinity too."""
    try:
        finite = isfinite(value)
    except (TypeError, OverflowError):
        hint = "; use me.position.angle_to(point)" if isinstance(value, Vec | Pose) else ""
        hint = hint if name.endswith("heading") else ""
        raise TypeError(f"{name} must be a number, not {_shown(value)}{hint}") from None
    if not (finite or (unlimited and value == inf)):
        raise ValueError(f"{name} must be finite, not {value!r}")


def _shown(value: object) -> str:
    return f"{value!r:.60}"
