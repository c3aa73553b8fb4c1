"""Which robot goes for the ball. Every robot works it out from the same reports."""

from collections.abc import Iterator
from math import inf

from roles.assignment import ATTACKER
from roles.contenders import Contenders, is_impaired
from roles.ownership import TRANSITIONS, Event, State
from roles.progress import AT_THE_BALL, PassedOver, Progress
from teamrt.config.restart import Restart
from teamrt.geometry import Vec
from teamrt.world.world import World

_CROSSING = 0.15  # s within which two claims have crossed on the link; the lower number wins
_STALE_CLAIM = 0.6  # s after which every robot has heard of a change, even over a bad link
_PLACING = 0.2  # s for all to see where the ball of a restart lies
_MOVED = 1.0  # m by which a ball that is placed anew has moved
_SURE_AFTER = 0.13  # s, more than two rounds of the link
_MAKING_WAY = 2.0  # s in which a robot leaves the ball's surroundings, if it ever does
_ANSWERED = 0.5  # m that the new taker drives before it would be too near
_BRISK = 1.0  # m/s above which a touch knocks the ball away
_TURNING = 0.5  # rad/s; a robot on two wheels turns before it drives
_MOST_STEPS = 5  # of the machine in one cycle; enough to lead from any state to any other
_NOBODY = 0


class BallClaim:
    """Finds the events of `roles.ownership`. Each finder gives the next owner, or None."""

    def __init__(self) -> None:
        self.state = State.FREE
        self._owner = self._displaced = _NOBODY
        self._since = self._behind_at = self._choice_at = -inf
        self._spot: Vec | None = None
        self._progress, self._passed_over = Progress(), PassedOver()

    def claimant(self, world: World) -> int | None:
        self._world, self._team = world, Contenders(world, self._passed_over.at(world.time))
        self._watch_spot()
        if (nominee := self._team.nominee) and nominee.forced:
            self._enter(State.CHASING, nominee.robot)
        elif self._is_settled():
            self._progress.reset(world.time)
        else:
            for _ in range(_MOST_STEPS):
                if not self._step():
                    break
        return self._owner or None

    def _is_settled(self) -> bool:
        """Nothing changes while play is stopped, and nobody may take over a shoot-out's penalty."""
        game = self._world.game
        if game.shootout and game.ours and game.started:
            return self._owner != _NOBODY
        return bool(game.halt) and self._owner in self._team.eligible

    def _step(self) -> bool:
        for event, state in TRANSITIONS[self.state].items():
            owner = _FINDERS[event](self)
            if owner is not None and (state, owner) != (self.state, self._owner):
                if event in (Event.STALLED, Event.EXPIRED):
                    self._pass_over()
                elif event is Event.PASSED:
                    self._passed_over.forgive(self._owner)
                self._enter(state, owner)
                return True
        return False

    def _enter(self, state: State, owner: int) -> None:
        now = self._world.time
        if owner != self._owner or state is State.TAKING:
            self._progress.reset(now)
        if owner != self._owner:
            self._displaced = self._owner or self._displaced
            self._owner, self._since, self._behind_at = owner, now, now
        self.state = state

    def _pass_over(self) -> None:
        world = self._world
        self._passed_over.add(world, self._owner, self._team.fielded - {self._owner})
        self._team = Contenders(world, self._passed_over.at(world.time))

    def _watch_spot(self) -> None:
        """A restart is given out once, when the ball is placed; later swaps only cross paths."""
        world, spot = self._world, self._world.game.spot
        if spot and (self._spot is None or spot.distance_to(self._spot) > _MOVED):
            dwell_ends = self._since + world.settings.tactics.role_dwell
            self._spot, self._choice_at = spot, max(world.time + _PLACING, dwell_ends)
            self._progress.reset(world.time)
        elif spot is None:
            self._spot = None

    @property
    def _age(self) -> float:
        return self._world.time - self._since

    def _owner_if(self, happened: object) -> int | None:
        return self._owner if happened else None

    def _chosen(self) -> int | None:
        team, nominee = self._team, self._team.nominee
        # The coach's word is older than a change that this robot has only just made.
        but = self._displaced if self._age < _MAKING_WAY + _STALE_CLAIM else None
        if nominee and nominee.robot in team.eligible and nominee.robot != but:
            return nominee.robot
        return team.soonest(but) or team.soonest()

    def _claimed(self) -> int | None:
        # Whoever has just been displaced goes on claiming until it has heard of that.
        stale = (self._owner, self._displaced if self._age < _STALE_CLAIM else None)
        reports = self._team.reports.values()
        rivals = [r.robot for r in reports if r.role == ATTACKER and r.robot not in stale]
        if rivals and self._owner and self._age < _CROSSING:
            rivals.append(self._owner)
        return min(rivals, default=None)

    def _outrun(self) -> int | None:
        """Only the challenger itself acts on this; the others follow once it says so."""
        world = self._world
        if self._is_back_at_the_ball():
            return world.me.robot
        if not self._is_sooner():
            self._behind_at = world.time
        # Just after a kick everybody is sooner than the others' old reports say they are.
        sure = world.time - self._behind_at > _SURE_AFTER
        owner = self._team.reports.get(self._owner)
        settled = self._age > world.settings.tactics.role_dwell
        broken = owner and is_impaired(owner) and not is_impaired(world.said)
        return world.me.robot if sure and (settled or broken) else None

    def _is_back_at_the_ball(self) -> bool:
        """A taker that was away for a moment could not leave in time for the one that is coming."""
        team, me = self._team, self._world.me.robot
        if not (self.state is State.TAKING and me in team.reports and team.can_play(me)):
            return False
        return self._gap(me) < AT_THE_BALL and self._gap(self._owner) > self._room()

    def _is_sooner(self) -> bool:
        world, team, me = self._world, self._team, self._world.me.robot
        if self._owner == me or self._owner not in team.reports:
            return False
        if world.game.restart and not 0 <= world.time - self._choice_at < 2 * _SURE_AFTER:
            return False
        if team.soonest() != me:
            return False
        if world.game.open_play and world.ball and self._is_committed():
            return False
        return team.cost(me) + world.settings.tactics.claim_margin < team.cost(self._owner)

    def _is_committed(self) -> bool:
        """In a duel the times mean nothing, and only one robot of a team may take part.

        One with a defect is left to it only while it could not stop without knocking the ball away.
        """
        world, report, gap = self._world, self._team.reports[self._owner], self._gap(self._owner)
        if not is_impaired(report):
            return gap < AT_THE_BALL
        speed, platform = report.velocity.speed, world.platform
        braking = speed * (_CROSSING + platform.delay) + speed**2 / (2 * platform.max_acceleration)
        return report.health.can_grip and speed > _BRISK and gap < braking + AT_THE_BALL / 2

    def _gap(self, robot: int) -> float:
        place = self._team.place(robot)
        return inf if place is None else place.distance_to(self._world.ball_place)

    def _holders(self) -> Iterator[int]:
        """One that could do nothing with the ball only chases it, and so can be outrun."""
        team = self._team
        if self._world.game.open_play:
            yield from (r for r in team.reports if team.has_ball(r) and team.can_play(r))

    def _caught(self) -> int | None:
        return min(self._holders(), key=lambda robot: robot != self._owner, default=None)

    def _touched(self) -> int | None:
        return next(filter(self._team.has_ball, self._team.reports), None)

    def _passed(self) -> int | None:
        """The passer itself waits for the ball to leave, in case its kicker has failed."""
        world, plan = self._world, self._world.game.pass_under_way
        kept = world.me.has_ball and self._owner == world.me.robot
        return plan.receiver if plan and plan.receiver in self._team.reports and not kept else None

    def _lost(self) -> int | None:
        holding = self.state is State.HOLDING and self._owner in self._holders()
        return self._owner_if(not holding and self._passed() is None)

    def _our_restart(self) -> int | None:
        game = self._world.game
        taking = self.state in (State.TAKING, State.KICKING) and game.started
        return self._owner_if(game.ours and game.restart and not taking)

    def _their_restart(self) -> int | None:
        return self._owner_if(self._world.game.restart and not self._world.game.ours)

    def _started(self) -> int | None:
        return self._owner_if(self._world.game.started)

    def _in_play(self) -> int | None:
        return self._owner_if(self._world.game.restart is None)

    def _gone(self) -> int | None:
        # It may be silent, believe that another has it after a break in the link, or run a drill.
        report = self._team.reports.get(self._owner)
        unaware = (report is None or report.role != ATTACKER) and self._age > _STALE_CLAIM
        return _NOBODY if unaware or self._owner not in self._team.eligible else None

    def _unable(self) -> int | None:
        """After START there is no time to change places, so a taker at the ball bumps it."""
        team = self._team
        if self._owner not in team.reports or team.can_play(self._owner):
            return None
        too_late = self._world.game.started and self._gap(self._owner) < self._room()
        return _NOBODY if not too_late and any(map(team.can_play, team.reports)) else None

    def _stalled(self) -> int | None:
        team, owner = self._team, self._owner
        holds = owner in team.reports and team.has_ball(owner)
        turns = owner in team.reports and abs(team.reports[owner].velocity.omega) > _TURNING
        stalled = self._progress.has_stalled(
            self._world, team.place(owner), holds=holds, turns=turns
        )
        return _NOBODY if stalled and team.fielded - {owner, self._world.game.barred} else None

    def _expired(self) -> int | None:
        game, rules = self._world.game, self._world.rules
        allowed = rules.penalty_time if game.restart is Restart.PENALTY else rules.restart_time
        late = min(game.since_start, self._age) > allowed and not game.shootout
        return _NOBODY if late else None

    def _cleared(self) -> int | None:
        """Nobody waits for a robot that cannot leave."""
        old = self._displaced
        in_the_way = old in self._team.fielded and self._gap(old) < self._room() - _ANSWERED
        return None if in_the_way and self._world.game.ours and self._age < _MAKING_WAY else _NOBODY

    def _room(self) -> float:
        return self._world.rules.restart_mate_distance + self._world.platform.radius


_FINDERS = {event: getattr(BallClaim, f"_{event.name.lower()}") for event in Event}
