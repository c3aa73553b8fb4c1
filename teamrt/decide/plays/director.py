"""Starts, joins and ends plays on one robot.

A play stands before the selector as a skill of the same name. So it is ranked, weighted and
explained like one, and suspended like one if its code raises.
"""

from collections.abc import Mapping, Sequence
from math import inf
from numbers import Integral

from attrs import evolve

from teamrt.config.settings import Settings
from teamrt.decide.intent import Intent
from teamrt.decide.plays.part import Part
from teamrt.decide.plays.run import Run
from teamrt.decide.plays.steps import Play, Step, Use, parts_of
from teamrt.decide.role import Role
from teamrt.decide.selector import Decision, Selector
from teamrt.decide.skill import Ranking, Skill, skill_name
from teamrt.link.messages import PassPlan
from teamrt.link.plays import PlayState
from teamrt.rules.restrictions import Duty
from teamrt.world.world import World

_TELLING = 0.5  # s for which the end of a play is repeated: ten rounds of the link
_MEMORY = 3.0  # s after which nobody can still be saying that an ended play runs
_SERIALS = 128  # the most that travel in one byte
_LONGEST_REASON = 80  # characters, for the frame's sake


class Director:
    def __init__(self, settings: Settings, selector: Selector) -> None:
        self._tactics, self._selector = settings.tactics, selector
        self._entries: dict[str, _Entry] = {}
        self._playing: tuple[Run, Part] | None = None
        self._serial = 0
        #: The last role at the ball, and the same with its plays among its skills.
        self._with_plays: tuple[Role, Role] | None = None
        self._last: tuple[PlayState | None, float] = None, -inf
        self._over: dict[tuple[int, int], float] = {}
        #: Of the cycle before: whether its skill must be seen through, and which could have run.
        self._committed = False
        self._eligible: set[str] = set()

    def follow(self, world: World, role: Role) -> None:
        """Every cycle, also while the robot stands still: join a play, or keep up with it."""
        if self._playing is None and role.plays:
            self._join(world, role)
        if self._playing:
            run = self._playing[0]
            run.at_the_ball = role.duty is Duty.BALL_PLAYER
            if not role.plays:
                run.end("called off", f"{run.part}, robot {world.me.robot}, has dropped out")
            run.follow(world)
            self._close(world)

    def select(self, world: World, role: Role) -> Decision:
        """The robot's part, if it has one. Otherwise the best of its skills and plays."""
        if self._playing:
            decision = self._select_part(world, role, self._playing[0])
            if not self._close(world):
                return decision
        if role.duty is Duty.BALL_PLAYER and role.plays:
            if self._with_plays is None or self._with_plays[0] is not role:
                skills = (*role.skills, *map(self._entry, role.plays))
                self._with_plays = role, evolve(role, skills=skills)
            role = self._with_plays[1]
        return self._selector.select(world, role)

    def give_up(self, reason: str) -> None:
        if self._playing:
            self._playing[0].end("failed", reason)

    def report(self, world: World, told: PassPlan | None, *, kicks: bool) -> PlayState | None:
        """What to tell the team, given this cycle's kick and announced pass."""
        if self._playing:
            run = self._playing[0]
            if kicks or (told and told.pushed and not self._was_pushing(world)):
                run.note_kick(world.time)
            if not self._close(world):
                return run.state
        state, ended = self._last
        return state if world.time - ended < _TELLING else None

    @staticmethod
    def _was_pushing(world: World) -> bool:
        return world.said.pass_plan is not None and world.said.pass_plan.pushed

    def _select_part(self, world: World, role: Role, run: Run) -> Decision:
        name, action = run.state.name, run.step.actions.get(run.part)
        entry, others = self._entries[name], tuple[Skill, ...]()
        entry.hands_over = None
        if self._committed or (world.offered_pass and not world.me.has_ball):
            others = role.skills
            entry.hands_over = "is not receiving a pass"
        elif isinstance(action, Use):
            others = (role.repertoire[action.skill],)
            if action.skill in self._eligible:
                entry.hands_over = f"is not using {action.skill}"
        decision = self._selector.select(world, evolve(role, skills=(entry, *others), calm=False))
        self._eligible = {each.skill for each in decision.verdicts if each.blocked_by is None}
        ran = (each.ranking for each in decision.verdicts if each.skill == decision.skill)
        self._committed = any(ranking.committed for ranking in ran)
        own = decision.verdicts[0].blocked_by
        if own not in (None, entry.hands_over):  # it has raised, or this robot's weight is 0
            run.end("failed", f"robot {world.me.robot}: {own}")
        return decision

    def _join(self, world: World, role: Role) -> None:
        for mate in world.mates:
            said = mate.report.play
            if said is None or said.outcome or world.time < self._over.get(said.run, -inf):
                continue
            play = next((each for each in role.plays if skill_name(each) == said.name), None)
            if play is None or all(robot != world.me.robot for _, robot in said.cast):
                continue
            entry = self._entry(play)
            if 0 <= said.step < len(entry.steps) and entry.parts <= dict(said.cast).keys():
                self._begin(world, PlayState(said.name, *said.run, said.cast, said.step), entry)
                return

    def _start(self, world: World, entry: "_Entry", cast: Mapping[str, int]) -> None:
        self._serial = (self._serial + 1) % _SERIALS
        parts = tuple((part, int(robot)) for part, robot in cast.items())
        self._begin(world, PlayState(skill_name(entry), world.me.robot, self._serial, parts), entry)

    def _begin(self, world: World, state: PlayState, entry: "_Entry") -> None:
        run = Run(world, state, entry.steps)
        self._playing, self._committed, self._eligible = (run, Part(run)), False, set()

    def _close(self, world: World) -> bool:
        """Whether the play has just ended, in which case it is put away."""
        if self._playing is None or (state := self._playing[0].state).outcome is None:
            return False
        now = world.time
        self._playing, self._last = (
            None,
            (evolve(state, reason=state.reason[:_LONGEST_REASON]), now),
        )
        self._over = {run: until for run, until in self._over.items() if now < until}
        self._over[state.run] = now + _MEMORY
        self._selector.interrupt()
        if state.outcome == "failed":
            # A restart has no time for a second try.
            until = now + (
                world.rules.restart_time if world.game.ours else self._tactics.retry_after
            )
            self._selector.rest(state.name, until, f"has just failed: {state.reason}")
        return True

    def _entry(self, play: Play) -> "_Entry":
        name = skill_name(play)
        if name not in self._entries:
            self._entries[name] = type(type(play).__name__, (_Entry,), {})(play, self)
        return self._entries[name]


class _Entry:
    """A play as the selector sees it. All of the play's own code runs in `rank` and `act`."""

    def __init__(self, play: Play, director: Director) -> None:
        self._play, self._director = play, director
        self.steps: Sequence[Step] = tuple(play.steps)
        self.parts = set[str]().union(*map(parts_of, self.steps))
        #: While the play runs: why one of the robot's skills is to act in this cycle.
        self.hands_over: str | None = None
        self._cast: Mapping[str, int] = {}

    def rank(self, world: World) -> Ranking:
        if (playing := self._director._playing) is None:
            return self._opening(world)
        run, part = playing
        if not world.game.started and run.state.starter == world.me.robot:
            self._reconsider(world, run)
        part.fix_places(world)
        run.advance(world)
        part.fix_places(world)
        using = isinstance(run.step.actions.get(run.part), Use)
        requires = {self.hands_over: False} if self.hands_over else {}
        return Ranking(requires, {f"{run.part} in step {run.state.step + 1}": float(not using)})

    def act(self, world: World) -> Intent:
        if self._director._playing is None:
            self._director._start(world, self, self._cast)
        assert self._director._playing is not None
        return self._director._playing[1].intent(world)

    def _reconsider(self, world: World, run: Run) -> None:
        """Opponents line up too. Once called off it stays off, or nobody would come to rest."""
        requires = self._play.rank(world).requires
        if failed := next((name for name, holds in requires.items() if not holds), None):
            run.end("called off", f'"{failed}" no longer holds')
            until = world.time + world.rules.restart_time
            self._director._selector.rest(run.state.name, until, failed)

    def _opening(self, world: World) -> Ranking:
        ranking = self._play.rank(world)
        requires = {**ranking.requires, **ranking.to_start}
        if all(requires.values()):
            ending = world.time - self._director._last[1] < _TELLING
            busy = any((said := m.report.play) and not said.outcome for m in world.mates)
            requires["no other play is on"] = not (ending or busy)
            requires |= self._casting(world)
        trust = _trust(world, skill_name(self))
        return Ranking(requires, {name: part * trust for name, part in ranking.parts.items()})

    def _casting(self, world: World) -> dict[str, bool]:
        cast = self._play.cast(world)
        if cast is None or cast == {}:
            return {"has a cast": False}
        check_cast(cast, self.parts, world.me.robot)
        self._cast, fit = cast, {mate.robot for mate in world.mates if mate.is_field_player}
        others = ((part, robot) for part, robot in cast.items() if robot != world.me.robot)
        return {f"{part}, robot {robot}, can play": robot in fit for part, robot in others}


def check_cast(cast: Mapping[str, int], parts: set[str], robot: int) -> None:
    """Raises for a cast that no state of the game could make right."""
    if not (isinstance(cast, Mapping) and all(isinstance(n, Integral) for n in cast.values())):
        raise TypeError(f'cast must give shirt numbers, as in {{"wall": mate.robot}}: {cast!r:.80}')
    if missing := sorted(parts - cast.keys()):
        raise ValueError(f"the steps name {missing[0]!r}, but the cast is {', '.join(cast)}")
    if len(set(cast.values())) < len(cast):
        raise ValueError(f"cast gives one robot two parts: {dict(cast)}")
    if robot not in cast.values():
        raise ValueError(f"cast must give world.me.robot, {robot}, a part: {dict(cast)}")


def _trust(world: World, name: str) -> float:
    """A factor on the rank: 1 until the play has failed more often than not in this match."""
    record = next((each for each in world.orders.plays if each.name == name), None)
    if record is None:
        return 1.0
    # Laplace's rule of succession, so that one failure does not bury a play.
    chance = (max(record.completed, 0) + 1) / (max(record.tried, 0) + 2)
    return 1 - world.settings.tactics.record_weight * max(0.0, 1 - 2 * chance)
