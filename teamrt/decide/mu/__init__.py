"""Mu-fields: weighted sums of fuzzy terms that say how good each point of the field is.

After O. Hendriks, *Pushing further*, section 2.2.4.
"""

from teamrt.decide.mu.field import Landscape, MuField, Peak, evaluate
from teamrt.decide.mu.football import PASS, pass_lane, shooting_place, steady, their_half
from teamrt.decide.mu.regions import Array, Region, line, points, rectangle, whole_field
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
    "PASS",
    "Array",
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
    "pass_lane",
    "points",
    "rectangle",
    "shooting_place",
    "steady",
    "their_half",
    "whole_field",
]
