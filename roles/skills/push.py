"""The two halves of a push: passing to the pusher, and redirecting the ball without a catch."""

from math import inf

from attrs import define, field

from roles import ranks
from roles.push.conditions import partial_rankings, throughout
from roles.push.opportunity import is_coming, opportunity
from roles.push.planning import PushOption, best_push, conditions, pass_for, still_serves
from roles.push.run import PushRun, Stage
from teamrt.api import Intent, Ranking, Restart, World, best_shot, line_up, tunable

_LOOK_EVERY = 0.15  # s between searches for a push
_LOOK_WHILE_WAITING = 0.5  # every change of mind sends the taker round the ball
_BREAK = 0.1  # s without a cycle after which a push is forgotten
_TOO_LATE = 0.35  # s before the ball from which a push is seen through
_LAST_SECONDS = 2.5  # of a restart, which are left for taking it the usual way


@define
class Push:
    """Redirect a pass or a free ball with a flat face: at the goal, or to a team-mate."""

    opportunistic: bool = tunable(True, "", "also push balls that nobody has passed")
    _run: PushRun | None = field(init=False, default=None)
    _acted: float = field(init=False, default=-inf)
    _looked: float = field(init=False, default=-inf)

    def rank(self, world: World) -> Ranking:
        if not world.platform.push_faces:
            return Ranking({"has a flat face": False})
        run = self._run = self._current(world)
        if run is None:
            return Ranking({"a ball to push": False})
        run.update(world)
        meeting, me = run.meeting, world.me
        requires = {
            "no opponent has it": not any(each.has_ball for each in world.opponents),
            "ball has not passed": run.stage is not Stage.MISSED and not me.has_ball,
            "can be pushed": meeting is not None,
        }
        if meeting is None:
            return Ranking(requires)
        if run.stage in (Stage.WAITING, Stage.RUNNING) and meeting.time > _TOO_LATE:
            requires |= self.conditions(world, run)
        return Ranking(
            requires,
            {
                "base": ranks.PUSH,
                **partial_rankings(meeting, me.pose, run.onward.target, ranks.PUSH_QUALITY),
            },
            committed=run.stage is not Stage.WAITING,
            finished=run.is_over(world),
        )

    def act(self, world: World) -> Intent:
        assert self._run is not None
        self._acted = world.time
        intent = self._run.intent(world)
        return intent.answering() if self._run.plan else intent

    def conditions(self, world: World, run: PushRun) -> dict[str, bool]:
        """Those on distance and speed before the pass are the shooter's to watch."""
        return throughout(world, world.ball_place, world.me.position, run.spot, run.onward.target)

    def unplanned(self, world: World) -> PushRun | None:
        """A push of a ball that nobody has passed, if there is one to be made."""
        game = world.game
        free = game.open_play and game.pass_under_way is None and game.barred != world.me.robot
        if not (self.opportunistic and free and world.said.role == "attacker" and is_coming(world)):
            return None
        if world.time - self._looked < _LOOK_EVERY or any(m.has_ball for m in world.mates):
            return None
        self._looked = world.time
        return opportunity(world)

    def _current(self, world: World) -> PushRun | None:
        running = world.said.skill == "push" and world.time - self._acted < _BREAK
        run = self._run if running else None
        if run and run.stage is not Stage.WAITING:
            return run
        offer = world.offered_pass
        if offer is None or offer.onward is None:
            return self.unplanned(world)
        if run and (run.spot, run.onward) == (offer.target, offer.onward):
            return run
        # A pass that is already rolling, and was not being waited for, is left to be caught.
        return PushRun.of_pass(offer) if run or not offer.kicked else None


@define
class PassToPush:
    """Pass ahead of a team-mate for it to push, where that is likelier to score than all else."""

    patience: float = tunable(1.8, "s", "with the ball, for the pusher to be ready", above=0)
    distance: float = tunable(0.65, "m", "behind the ball of a restart", minimum=0.5)
    _option: PushOption | None = field(init=False, default=None)
    _look_at: float = field(init=False, default=-inf)
    _holding_since: float = field(init=False, default=inf)

    def rank(self, world: World) -> Ranking:
        if not (world.platform.push_faces and world.me.can_kick and _may_pass(world)):
            self._option = None
            return Ranking({"has a ball to pass": False})
        if world.time - self._holding_since > self.patience and self._option:
            self._option, self._look_at = None, world.time + self.patience
        if world.time >= self._look_at:
            pause = _LOOK_EVERY if world.game.started else _LOOK_WHILE_WAITING
            self._look_at, self._option = world.time + pause, self._choose(world)
        option = self._option
        pusher = world.mate(option.plan.receiver) if option else None
        if option is None or pusher is None or option.plan.onward is None:
            self._holding_since = inf
            return Ranking({"a push is likeliest to score": False})
        parts = partial_rankings(
            option.meeting, pusher.pose, option.plan.onward.target, ranks.PUSH_QUALITY
        )
        requires = conditions(world, pusher, option.plan)
        # A pusher that has begun to move is called to a stand, and the kick waits for that.
        calm = {"pusher is slow enough": requires.pop("pusher is slow enough")}
        return Ranking(requires, {"base": ranks.PUSH, **parts}, to_start=calm)

    def begin(self, world: World) -> None:
        self._holding_since = inf

    def act(self, world: World) -> Intent:
        assert self._option is not None
        plan, game = self._option.plan, world.game
        if not game.started:
            return line_up(world, plan.target, self.distance)
        if world.me.has_ball:
            self._holding_since = min(self._holding_since, world.time)
        return pass_for(plan, 2 * self.patience)  # `rank` gives up first

    def _choose(self, world: World) -> PushOption | None:
        """Once taken up, a push is kept for as long as half its chance is left."""
        kept, game = self._option, world.game
        if kept and world.said.skill == "pass_to_push":
            if still_serves(world, kept):
                return kept
            if game.started:
                return None
        if game.restart and (world.me.has_ball or game.since_start > 1.0):
            return None  # too late to line up afresh
        option = best_push(world)
        if option is None:
            return None
        own = best_shot(world).chance if game.open_play and game.may_score else 0.0
        advantage = world.settings.push.advantage / (2 if kept else 1)
        return option if option.chance > max(own, option.otherwise) + advantage else None


def _may_pass(world: World) -> bool:
    game = world.game
    if game.restart is None:
        return world.me.has_ball and game.open_play
    usual = game.ours and game.restart not in (Restart.PENALTY, Restart.KICKOFF)
    in_time = game.since_start < world.rules.restart_time - _LAST_SECONDS
    return usual and in_time and game.spot is not None and game.barred != world.me.robot
