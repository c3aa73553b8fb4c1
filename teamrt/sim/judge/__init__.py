"""The rules, judged from the truth. No code is shared with the robots' own rule guard."""

from teamrt.sim.judge.judge import Judge
from teamrt.sim.judge.rulings import Foul, FoulKind, Goal, RestartResult, Ruling

__all__ = ["Foul", "FoulKind", "Goal", "Judge", "RestartResult", "Ruling"]
