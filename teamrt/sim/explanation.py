"""Explains an unmet expectation: what the robots did instead, and why."""

from collections import defaultdict
from collections.abc import Iterator
from math import inf

from attrs import define

from teamrt.agent.cycle import CycleOutput
from teamrt.decide.extensions import extensions
from teamrt.decide.selector import Verdict
from teamrt.decide.skill import skill_name
from teamrt.record.truth import RobotId
from teamrt.sim.expectation import Expectation
from teamrt.sim.lockstep import Snapshot

_MOST = 4  # things said of one kind; the longest-lasting are kept
_LEADING_UP = 1.0  # s before an `always` broke that are explained
_RAN, _GUARD, _PLAY, _PASS = "ran", "guard", "play", "pass"
_NOTICEABLE_WAIT = 0.5  # s; every pass waits a moment for its receiver
_SENT_TO_GOAL = "became the keeper, since the team's own was missing; add robot 1 to the drill"
_NOT_LOADED = (
    "is it in tactics.skills or tactics.plays of the drill or the team.toml, and in a role?"
)
_NO_CONDITIONS = ("finished", "suspended:", "weight is 0", "its pass was", "has just failed")


@define
class _Spell:
    """A time for which one thing was true of a robot, with its figures at their best."""

    text: str
    start: float
    end: float
    figures: str = ""
    lead: float = -inf


class Explainer:
    """Give it every snapshot. It watches the skills and plays named, and the team's own."""

    def __init__(self, expectations: tuple[Expectation, ...]) -> None:
        self._named = {name for each in expectations for name in _wanted(each)}
        self._own: set[str] | None = None
        self._spells: dict[tuple[RobotId, str], list[_Spell]] = defaultdict(list)
        self._open: dict[tuple[RobotId, str, str], _Spell] = {}
        self._time = 0.0
        self._ranked: set[str] = set()
        self._ran: set[str] = set()
        self._involved: set[RobotId] = set()
        self._stand_ins: set[RobotId] = set()

    def see(self, snapshot: Snapshot) -> None:
        before, self._open = self._open, {}
        for robot, output in snapshot.outputs.items():
            self._note(robot, output)
            for kind, text, figures, lead in self._facts(output):
                if (spell := before.get((robot, kind, text))) is None:
                    spell = _Spell(text, self._time, snapshot.time)
                    self._spells[robot, kind].append(spell)
                spell.end, self._open[robot, kind, text] = snapshot.time, spell
                if lead > spell.lead:
                    spell.figures, spell.lead = figures, lead
        self._time = snapshot.time

    def _note(self, robot: RobotId, output: CycleOutput) -> None:
        report, team = output.report, output.world.settings.team
        self._ran.add(report.skill)
        self._ranked.update(verdict.skill for verdict in output.decision.verdicts)
        if report.play or report.has_ball or report.receiving or report.skill in self._named:
            self._involved.add(robot)
        given = output.world.assignment
        if report.keeper and given and given.role == report.role and robot[1] != team.keeper_number:
            self._stand_ins.add(robot)

    def explain(self, expected: Expectation, broke_at: float | None = None) -> Iterator[str]:
        """Of each robot that it speaks of: while it was due, or just before it broke."""
        start, end = expected.after, inf if expected.before is None else expected.before
        if broke_at is not None:
            start, end = broke_at - _LEADING_UP, broke_at
        robots = sorted({robot for robot, _ in self._spells if robot[0] == expected.team})
        ends = (text for robot in robots for text in self._told(robot, _PLAY, start, end))
        # Every robot of a cast tells of the same end, each a moment later.
        outcomes = {text.rpartition(" (")[0]: text for text in ends}
        yield from outcomes.values()
        yield from (
            f"{_who(robot)} {_SENT_TO_GOAL}" for robot in robots if robot in self._stand_ins
        )
        wanted = _wanted(expected) or sorted((self._own or set()) - self._ran)
        wanted = [name for name in wanted if not any(t.startswith(f"{name} ") for t in outcomes)]
        for name in wanted:
            if name not in self._ranked:
                yield f"no robot ever ranked {name}: {_NOT_LOADED}"
        for robot in robots:
            if robot[1] == expected.robot or (expected.robot is None and self._matters(robot)):
                yield from self._account(robot, wanted, start, end)

    def _matters(self, robot: RobotId) -> bool:
        """Those that went for the ball or had a part; everybody, if none did."""
        return robot in self._involved or all(each[0] != robot[0] for each in self._involved)

    def _account(
        self, robot: RobotId, wanted: list[str], start: float, end: float
    ) -> Iterator[str]:
        who = _who(robot)
        for name in wanted:
            if name in self._ranked:
                yield from (f"{who}: {name} {t}" for t in self._told(robot, f"?{name}", start, end))
        yield from (f"{who}: {text}" for text in self._told(robot, _PASS, start, end))
        yield from (f"{who}: guard: {text}" for text in self._told(robot, _GUARD, start, end))
        if ran := self._told(robot, _RAN, start, end):
            yield f"{who} ran {', '.join(ran)}"

    def _told(self, robot: RobotId, kind: str, start: float, end: float) -> list[str]:
        alike: dict[str, list[_Spell]] = defaultdict(list)
        for spell in self._spells.get((robot, kind), ()):
            if spell.end >= start and spell.start < end:
                alike[spell.text].append(spell)
        lasted = {
            text: sum(min(each.end, end) - max(each.start, start) for each in spells)
            for text, spells in alike.items()
        }
        kept = sorted(lasted, key=lambda text: (not _is_telling(text), -lasted[text]))[:_MOST]
        return [
            f"{text}{max(spells, key=lambda each: each.lead).figures} ("
            + ("at" if kind == _PLAY else f"{lasted[text]:.2f} s in all, first at")
            + f" {max(spells[0].start, start):.2f} s)"
            for text, spells in alike.items()
            if text in kept and (kind != _PASS or lasted[text] > _NOTICEABLE_WAIT)
        ]

    def _facts(self, output: CycleOutput) -> Iterator[tuple[str, str, str, float]]:
        decision, play, tactics = output.decision, output.report.play, output.world.settings.tactics
        if self._own is None:
            own = (*extensions("skills", tactics.skills), *extensions("plays", tactics.plays))
            self._own = set(map(skill_name, own))
        halt = output.world.game.halt
        yield _RAN, f"nothing, since {halt}" if halt else decision.skill or "nothing", "", 0.0
        yield from ((_GUARD, veto, "", 0.0) for veto in output.vetoes)
        if play and play.outcome:
            how = f"{play.outcome} in step {play.step + 1}: {play.reason}" if play.reason else ""
            yield _PLAY, f"{play.name} {how or play.outcome}", "", 0.0
        if output.pass_waits and (plan := decision.intent.pass_plan):
            target = f", for a ball to ({plan.target.x:.1f}, {plan.target.y:.1f})"
            yield _PASS, f"its pass waited: {output.pass_waits}", target, 0.0
        if halt or not decision.role:
            return
        verdicts = {each.skill: each for each in decision.verdicts}
        playing = play.name if play and not play.outcome else None
        for name in (self._named | self._own) - {decision.skill, playing}:
            if verdict := verdicts.get(name):
                yield f"?{name}", *_why_not(verdict, verdicts.get(decision.skill))
            elif playing:
                yield f"?{name}", f"was not asked during the play {playing}", "", 0.0
            else:
                yield f"?{name}", f"was not among the choices of the role {decision.role}", "", 0.0


def _why_not(verdict: Verdict, winner: Verdict | None) -> tuple[str, str, float]:
    if reason := verdict.blocked_by:
        plain = reason.startswith(_NO_CONDITIONS)
        return f"was out: {reason}" if plain else f'failed its condition "{reason}"', "", 0.0
    if winner is None:
        return "raised an error", "", 0.0
    figures = f", at best with {verdict.score:.2f} against {winner.score:.2f}"
    if verdict.score >= winner.score:
        figures += " and committed" if winner.ranking.committed else " plus tactics.hysteresis"
    return f"was outranked by {winner.skill}", figures, verdict.score - winner.score


def _who(robot: RobotId) -> str:
    return "{} {}".format(*robot)


def _is_telling(text: str) -> bool:
    """These take a moment and decide everything, so they are never left out for longer ones."""
    return text.startswith(("kick", "lob", "was outranked"))


def _wanted(expected: Expectation) -> list[str]:
    return [name for name in (expected.skill, expected.play, expected.completed) if name]
