"""One robot's copy of a play that is under way.

Nobody is in charge. Every robot of the cast repeats the play's state in each frame, goes on to the
next step when it sees the condition hold or hears that another has, and ends the play when it sees
a reason or hears of one. So a lost frame costs one round, and a lost robot a timeout.
"""

from collections.abc import Callable, Sequence

from attrs import evolve

from teamrt.decide.plays.cast import Cast
from teamrt.decide.plays.steps import Step, in_words
from teamrt.link.plays import Outcome, PlayState
from teamrt.world.entities import Mate, Me
from teamrt.world.world import World

_LOOSE = 0.4  # s; a ball that bounces in the mouth is held again by then
_FUMBLED, _WITHIN_REACH = 0.9, 1.2  # s that are left to gather a ball which lies within so many m
_LEAVING = 0.3  # s after a kick for which the mouth may still feel the ball
_REPLACED = 0.5  # m by which the ball of a restart has been moved, and not just seen anew
_LAST_SECONDS = 2.5  # of a restart, which are left for taking it the usual way


class Run:
    def __init__(self, world: World, state: PlayState, steps: Sequence[Step]) -> None:
        self.state, self.steps = state, steps
        self.part = next(part for part, robot in state.cast if robot == world.me.robot)
        self._restart, self._spot = world.game.restart, world.game.spot
        self._started = world.game.started
        self._step_began, self._kicked_at = world.time, world.time - _LEAVING
        #: When each part was last heard to be in the play, and when the cast last had the ball.
        self._heard = {part: world.time for part, _ in state.cast}
        self._held: float | None = None
        self._others: dict[str, PlayState] = {}
        self.at_the_ball = True

    @property
    def step(self) -> Step:
        return self.steps[self.state.step]

    def cast(self, world: World) -> Cast:
        robots: dict[str, Me | Mate] = {
            part: world.mate(robot) or world.me for part, robot in self.state.cast
        }
        progress = {part: s for part, s in self._others.items() if s.step == self.state.step}
        return Cast(robots, world.time - self._step_began, {**progress, self.part: self.state})

    def end(self, outcome: Outcome, reason: str = "") -> None:
        if self.state.outcome is None:
            self.state = evolve(self.state, outcome=outcome, reason=reason)

    def is_loose(self, world: World) -> bool:
        """Whether the cast has had the ball, and now neither holds it nor has a pass rolling."""
        return self._held is not None and self._held < world.time

    def note_kick(self, now: float) -> None:
        self._kicked_at, self.state = now, evolve(self.state, kicked=True)

    def note_arrival(self) -> None:
        if not self.state.arrived:
            self.state = evolve(self.state, arrived=True)

    def follow(self, world: World) -> None:
        """Takes in what the others say, and ends the play if it cannot go on."""
        for part, robot in self.state.cast:
            mate = world.mate(robot)
            said = mate.report.play if mate else None
            if said and said.run == self.state.run:
                self._heard[part], self._others[part] = world.time, said
                if self.state.step < said.step < len(self.steps):
                    self._enter(world, said.step)
                if said.outcome:
                    self.end(said.outcome, said.reason)
        self._watch(world)
        for outcome, check in _ENDINGS:
            if self.state.outcome is None and (reason := check(self, world)):
                self.end(outcome, reason)
        self._started = world.game.started

    def advance(self, world: World) -> None:
        """On to the next step if this one is over. The first one lasts until START at least."""
        if not world.game.started:
            return
        cast = self.cast(world)
        awaited = [each for each in self.step.conditions if not each(world, cast)]
        if not awaited and self.state.step + 1 == len(self.steps):
            self.end("completed")
        elif not awaited:
            self._enter(world, self.state.step + 1)
        elif cast.elapsed > self.step.within:
            self.end("failed", f"{self.step.within:g} s were not enough for: {in_words(awaited)}")

    def _enter(self, world: World, step: int) -> None:
        self._step_began = world.time
        self.state = evolve(self.state, step=step, arrived=False, has_ball=False, kicked=False)

    def _watch(self, world: World) -> None:
        game, now = world.game, world.time
        if not game.started:
            self._step_began = now
        if world.me.has_ball and now - self._kicked_at >= _LEAVING and not self.state.has_ball:
            self.state = evolve(self.state, has_ball=True)
        in_hand = any(robot.has_ball for robot in self.cast(world).values())
        if in_hand or game.ours or game.pass_under_way:
            self._held = now

    def _stoppage(self, world: World) -> str | None:
        game = world.game
        if game.halt:
            return game.halt
        stopped = game.parking or game.alive_check or (self._started and not game.started)
        if stopped or game.restart not in (None, self._restart):
            return "the referee has stopped play"
        return None

    def _false_start(self, world: World) -> str | None:
        """The cast and the places were chosen for a restart that has changed since."""
        game = world.game
        spot, before = game.spot, self._spot
        if not game.started and spot and before and spot.distance_to(before) > _REPLACED:
            return "the ball was moved"
        starter = world.me.robot == self.state.starter
        if starter and game.ours and not (game.started or self.at_the_ball):
            return "another robot takes the restart"
        return None

    def _lost_robot(self, world: World) -> str | None:
        for part, robot in self.state.cast:
            if part == self.part:
                continue
            mate = world.mate(robot)
            if mate is None or not mate.is_field_player:
                return f"{part}, robot {robot}, has dropped out"
            if world.time - self._heard[part] > world.settings.agent.mate_timeout:
                return f"{part}, robot {robot}, does not take part"
        return None

    def _lost_ball(self, world: World) -> str | None:
        if self._held is None or world.time - self._held <= _LOOSE:
            return None
        gap = min(each.position.distance_to(world.ball_place) for each in self.cast(world).values())
        if gap > _WITHIN_REACH or any(each.has_ball for each in world.opponents):
            return "the ball was lost"
        return "the ball bounced off" if world.time - self._held > _FUMBLED else None

    def _late_restart(self, world: World) -> str | None:
        late = world.game.since_start > world.rules.restart_time - _LAST_SECONDS
        return "the restart's time was running out" if world.game.ours and late else None


#: What ends a play, besides its last step and a step's timeout. The first that applies counts.
_ENDINGS: tuple[tuple[Outcome, Callable[[Run, World], str | None]], ...] = (
    ("called off", Run._stoppage),
    ("called off", Run._false_start),
    ("failed", Run._lost_robot),
    ("failed", Run._lost_ball),
    ("failed", Run._late_restart),
)
