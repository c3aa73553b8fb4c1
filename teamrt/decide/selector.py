"""Chooses the skill to run, and keeps the reasons."""

import logging
from math import isfinite
from typing import get_args

from attrs import frozen

from teamrt.config.settings import Settings
from teamrt.decide.intent import Intent
from teamrt.decide.role import Role
from teamrt.decide.skill import Ranking, Skill, skill_name
from teamrt.geometry import Twist, Vec
from teamrt.motion.moves import Move
from teamrt.value import quick
from teamrt.world.world import World

log = logging.getLogger(__name__)

_MOVES = get_args(Move)


@quick
@frozen
class Verdict:
    """How one skill fared. `blocked_by` is the first condition that failed."""

    skill: str
    ranking: Ranking
    score: float
    blocked_by: str | None = None


@quick
@frozen
class Decision:
    role: str
    #: Empty when no skill could run.
    skill: str
    intent: Intent
    verdicts: tuple[Verdict, ...] = ()


class Selector:
    """Runs the best-ranked skill. One that raises or returns nonsense is suspended."""

    def __init__(self, settings: Settings) -> None:
        self._tactics = settings.tactics
        self._running: Skill | None = None
        self._resting: dict[str, tuple[float, str]] = {}
        self.failures: dict[str, str] = {}

    def select(self, world: World, role: Role) -> Decision:
        judged = [(self._judge(world, skill), skill) for skill in role.skills]
        verdicts = tuple(verdict for verdict, _ in judged)
        eligible = [pair for pair in judged if pair[0].blocked_by is None]
        eligible.sort(key=self._precedence, reverse=True)
        for verdict, skill in eligible:
            if intent := self._act(world, skill):
                return Decision(role.name, verdict.skill, intent, verdicts)
        self._running = None
        return Decision(role.name, "", Intent.halt(), verdicts)

    def interrupt(self) -> None:
        """Play has stopped, so whatever ran must start afresh."""
        self._running = None

    def rest(self, skill: str, until: float, reason: str) -> None:
        """Leave a skill out for a while, so that others get their turn."""
        self._resting[skill] = until, reason

    def _precedence(self, pair: tuple[Verdict, Skill]) -> tuple[bool, float]:
        verdict, skill = pair
        running = skill is self._running
        bonus = self._tactics.hysteresis if running else 0.0
        return running and verdict.ranking.committed, verdict.score + bonus

    def _judge(self, world: World, skill: Skill) -> Verdict:
        name = skill_name(skill)
        if name not in self.failures:
            try:
                ranking = skill.rank(world)
                obstacle = _obstacle(ranking, running=skill is self._running)
                weight = self._tactics.weights.get(name, 1.0)
                if weight == 0:
                    obstacle = obstacle or "weight is 0"
                if name in self._resting and world.time < self._resting[name][0]:
                    obstacle = obstacle or self._resting[name][1]
                return Verdict(name, ranking, weight * _total(ranking), obstacle)
            except Exception as error:
                self._bench(name, error)
        return Verdict(name, Ranking(), 0.0, f"suspended: {self.failures[name]}")

    def _act(self, world: World, skill: Skill) -> Intent | None:
        try:
            if skill is not self._running and hasattr(skill, "begin"):
                skill.begin(world)
            intent = skill.act(world)
            if not isinstance(intent, Intent) or not isinstance(intent.move, _MOVES):
                raise TypeError(f"act must return an Intent with a move, not {intent!r}")
            if not _finite(intent):
                raise ValueError(f"act returned a number that is not finite: {intent!r}")
        except Exception as error:
            self._bench(skill_name(skill), error)
            return None
        self._running = skill
        return intent

    def _bench(self, name: str, error: Exception) -> None:
        log.error("skill %s is suspended", name, exc_info=error)
        self.failures[name] = f"{type(error).__name__}: {error}"


def _total(ranking: Ranking) -> float:
    parts = ranking.parts.values()
    total = sum(parts)
    if not (total <= 1 + 1e-9 and (not parts or min(parts) >= 0)):
        raise ValueError(f"parts must be at least 0 and sum to at most 1: {dict(ranking.parts)}")
    return float(total)


def _obstacle(ranking: Ranking, *, running: bool) -> str | None:
    if running and ranking.finished:
        return "finished"
    for conditions in (ranking.requires,) if running else (ranking.requires, ranking.to_start):
        for name, holds in conditions.items():
            if not holds:
                return name
    return None


def _finite(value: object) -> bool:
    """Whether every number in an attrs value is, however deep it lies."""
    if isinstance(value, (Vec, Twist)):
        return value.is_finite()
    for field in getattr(value, "__attrs_attrs__", ()):
        part = getattr(value, field.name)
        if part is not None and not (isfinite(part) if isinstance(part, float) else _finite(part)):
            return False
    return True
