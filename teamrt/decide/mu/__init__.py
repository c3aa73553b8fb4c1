"""Mu-fields: weighted sums of fuzzy terms that say how good each point of the field is.

After O. Hendriks, *Pushing further*, section 2.2.4.
"""

from teamrt.decide.mu.field import Landscape, MuField, Peak, evaluate
from teamrt.decide.mu.regions import Region, line, points, rectangle, whole_field
from teamrt.decide.mu.terms import (
    Band,
    Bells,
    Corridor,
    Inside,
    Near,
    Product,
    Ramp,
    SightLine,
    Term,
)

__all__ = [
    "Band",
    "Bells",
    "Corridor",
    "Inside",
    "Landscape",
    "MuField",
    "Near",
    "Peak",
    "Product",
    "Ramp",
    "Region",
    "SightLine",
    "Term",
    "evaluate",
    "line",
    "points",
    "rectangle",
    "whole_field",
]
