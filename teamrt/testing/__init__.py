"""Tests of your own skills and plays: a world made by hand, and drills run from pytest."""

from teamrt.testing.drills import run_drill
from teamrt.testing.worlds import make_world

__all__ = ["make_world", "run_drill"]
