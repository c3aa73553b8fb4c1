"""Inner loops hold points of the plane as complex numbers, which cost a tenth of a `Vec`.

Dividing by a unit direction gives a vector in that direction's frame: real is along, imag is left.
"""

from teamrt.geometry import Vec


def as_complex(vector: Vec) -> complex:
    return complex(vector.x, vector.y)


def as_vec(point: complex) -> Vec:
    return Vec(point.real, point.imag)


def unit(vector: complex) -> complex:
    """+x for the zero vector."""
    length = abs(vector)
    return vector / length if length > 1e-12 else 1 + 0j


def limited(vector: complex, length: float) -> complex:
    own = abs(vector)
    return vector if own <= length else vector * (length / own)


def dot(first: complex, second: complex) -> float:
    return first.real * second.real + first.imag * second.imag


def distance_to_segment(point: complex, start: complex, end: complex) -> float:
    span, offset = end - start, point - start
    if not span:
        return abs(offset)
    share = (offset / span).real
    return abs(offset if share <= 0 else offset - span if share >= 1 else offset - share * span)
