"""How a match went, from the truth and from what our robots report."""

from teamrt.sim.statistics.totals import Statistics
from teamrt.sim.statistics.watch import MatchWatch

__all__ = ["MatchWatch", "Statistics"]
