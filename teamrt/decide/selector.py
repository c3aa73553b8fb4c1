"""Chooses the skill to run, and keeps the reasons."""

from math import inf

from attrs import frozen

from teamrt.arguments import check_kind
from teamrt.config.settings import Settings
from teamrt.decide.failures import Failures
from teamrt.decide.intent import Intent
from teamrt.decide.role import Role
from teamrt.decide.skill import Ranking, Skill, skill_name
from teamrt.rules.restrictions import Duty
from teamrt.value import quick
from teamrt.world.world import World

#: Also `sys.exit()`: no skill ends the agent.
SKILL_ERRORS = (Exception, SystemExit)

_RANKING_SHARE = 0.55  # of `agent.calm_period`: every third frame at 50 Hz
_ROLLING = 1.5  # m/s, from which a ball has been played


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
        self._committed = False
        self._ranking_period = _RANKING_SHARE * settings.agent.calm_period
        self._ranked_at, self._verdicts = -inf, tuple[Verdict, ...]()
        self._gist: tuple[object, ...] | None = None
        self.failures = Failures(settings.safety.skill_retry)

    def select(self, world: World, role: Role) -> Decision:
        """In a calm role the other skills are ranked anew only now and then, or upon news."""
        news = _gist(world, role) if role.calm and role.duty is not Duty.KEEPER else None
        recent = 0 <= world.time - self._ranked_at < self._ranking_period
        if news and recent and news == self._gist and (decision := self._go_on(world, role)):
            return decision
        self._ranked_at, self._gist, self._committed = world.time, news, False
        judged = [(self._judge(world, skill), skill) for skill in role.skills]
        verdicts = self._verdicts = tuple([verdict for verdict, _ in judged])
        eligible = [pair for pair in judged if pair[0].blocked_by is None]
        eligible.sort(key=self._precedence, reverse=True)
        for verdict, skill in eligible:
            if intent := self._act(world, skill):
                return Decision(role.name, verdict.skill, intent, verdicts)
        self._running = None
        return Decision(role.name, "", Intent.halt(), verdicts)

    def _go_on(self, world: World, role: Role) -> Decision | None:
        """With the running skill, unless its rank has fallen."""
        if (skill := self._running) is None:
            return None
        verdict, verdicts = self._judge(world, skill), self._verdicts
        index = [each.skill for each in verdicts].index(verdict.skill)
        if verdict.blocked_by or verdict.score < verdicts[index].score - self._tactics.hysteresis:
            return None
        verdicts = (*verdicts[:index], verdict, *verdicts[index + 1 :])
        intent = self._act(world, skill)
        return Decision(role.name, verdict.skill, intent, verdicts) if intent else None

    def interrupt(self) -> None:
        """Play has stopped, so whatever ran must start afresh."""
        self._running = None

    def blame(self, now: float, error: BaseException) -> bool:
        """Suspends the running skill for an error that its intent caused. False if none runs."""
        skill, self._running = self._running, None
        if skill is not None:
            self.failures.note(now, skill, error)
        return skill is not None

    def rest(self, skill: str, until: float, reason: str) -> None:
        """Leave a skill out for a while, so that others get their turn."""
        self._resting[skill] = until, reason

    def _precedence(self, pair: tuple[Verdict, Skill]) -> tuple[bool, float]:
        verdict, skill = pair
        running = skill is self._running
        bonus = self._tactics.hysteresis if running else 0.0
        return running and self._committed, verdict.score + bonus

    def _judge(self, world: World, skill: Skill) -> Verdict:
        name = skill_name(skill)
        if self.failures.reason(world.time, name) is None:
            try:
                ranking = skill.rank(world)
                if type(ranking) is not Ranking:
                    check_kind("what rank returns", ranking, Ranking)
                running = skill is self._running
                self._committed |= running and bool(ranking.committed)
                obstacle = _obstacle(ranking, running=running)
                weight = self._tactics.weights.get(name, 1.0)
                if weight == 0:
                    obstacle = obstacle or "weight is 0"
                if name in self._resting and world.time < self._resting[name][0]:
                    obstacle = obstacle or self._resting[name][1]
                return Verdict(name, ranking, weight * _total(ranking), obstacle)
            except SKILL_ERRORS as error:
                self.failures.note(world.time, skill, error)
        return Verdict(name, Ranking(), 0.0, f"suspended: {self.failures.reason(world.time, name)}")

    def _act(self, world: World, skill: Skill) -> Intent | None:
        try:
            if skill is not self._running and hasattr(skill, "begin"):
                skill.begin(world)
            intent = skill.act(world)
            if not isinstance(intent, Intent):
                raise TypeError(f"act must return an Intent, not {intent!r:.60}")
        except SKILL_ERRORS as error:
            self.failures.note(world.time, skill, error)
            return None
        self._running = skill
        return intent


def _gist(world: World, role: Role) -> tuple[object, ...]:
    """What changes the choice of skill at a stroke."""
    game, ball, offer = world.game, world.ball, world.offered_pass
    return (
        (role.name, world.me.has_ball, world.me.can_kick, offer and offer.kicked),
        (game.restart, game.started, game.barred, game.their_ball, game.may_score),
        (game.parking, game.alive_check, ball and ball.velocity.length > _ROLLING),
        any(each.has_ball for each in world.opponents),
    )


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
