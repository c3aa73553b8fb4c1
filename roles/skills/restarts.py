"""Taking our restarts and penalties, and facing theirs."""

from attrs import define, field, frozen

from roles.passing import NO_PASS, PassOption, best_pass, play_pass
from roles.queries import TimedCache, watch_from
from roles.shooting import Shot, best_shot
from roles.skills.attack import free_space
from teamrt.config.restart import Restart
from teamrt.config.tunable import tunable
from teamrt.decide.intent import Intent
from teamrt.decide.skill import Ranking
from teamrt.geometry import Vec
from teamrt.motion.commands import Kick
from teamrt.motion.moves import Aim, FetchBall, GoTo
from teamrt.world.world import World


def _ours(world: World, *, penalty: bool) -> dict[str, bool]:
    game = world.game
    return {
        "our restart": game.ours and (game.restart is Restart.PENALTY) == penalty,
        "ball is placed": game.spot is not None,
        "not yet taken": game.barred != world.me.robot,
    }


def approach(world: World, target: Vec, distance: float) -> Intent:
    """Wait behind the ball until START, then creep up to it."""
    spot = world.game.spot
    assert spot is not None
    if world.game.started:
        return Intent(FetchBall(facing=target, careful=True))
    behind = spot.towards(target, -distance)
    if world.game.restart is Restart.KICKOFF:
        behind = Vec(min(behind.x, -0.05), behind.y)
    return Intent(GoTo(behind, spot.angle_to(target)))


@define
class TakeRestart:
    """Line up behind the ball and pass it; with nobody to pass to, play it into free space."""

    distance: float = tunable(0.65, "m", "behind the ball while waiting", minimum=0.5)
    arrival_speed: float = tunable(3.2, "m/s", "of the ball at the receiver", above=0)
    hurry: float = tunable(2.0, "s", "before time is up at which any kick will do", minimum=0)
    _option: TimedCache[PassOption] = field(init=False, factory=lambda: TimedCache(0.3))
    _space: TimedCache[Vec] = field(init=False, factory=lambda: TimedCache(1.0))

    def rank(self, world: World) -> Ranking:
        return Ranking(_ours(world, penalty=False), parts={"base": 0.75})

    def act(self, world: World) -> Intent:
        option = self._option.get(world, self._choose)
        target = self._space.get(world, free_space) if option is NO_PASS else option.plan.target
        if not (world.me.has_ball and world.game.started):
            offer = option.plan if world.game.started and option is not NO_PASS else None
            return Intent(approach(world, target, self.distance).move, offer)
        if option is NO_PASS:
            return Intent(Aim(target, Kick(1.8), tolerance=0.3, pivot=True))
        late = world.game.since_start > world.rules.restart_time - self.hurry
        return play_pass(world, option.plan, pivot=True, hurry=late)

    def _choose(self, world: World, before: PassOption | None) -> PassOption:
        # Going round the ball takes time, so keep the pass unless its receiver lets us down.
        game = world.game
        settled = game.started and (world.me.has_ball or game.since_start > 0.3)
        if before and settled and game.held_for < 0.6 and world.mate(before.plan.receiver):
            return before
        return best_pass(world, before, self.arrival_speed)


@define
class TakePenalty:
    """Line up straight, so as to give nothing away, then shoot past their keeper."""

    distance: float = tunable(1.0, "m", "behind the ball while waiting", minimum=0.5)
    _shot: TimedCache[Shot] = field(init=False, factory=lambda: TimedCache(0.2))

    def rank(self, world: World) -> Ranking:
        return Ranking(_ours(world, penalty=True), parts={"base": 0.95})

    def act(self, world: World) -> Intent:
        if world.me.has_ball and world.game.started:
            shot = self._shot.get(world, best_shot)
            return Intent(Aim(shot.target, shot.kick, tolerance=0.02, pivot=True))
        if world.game.shootout and not world.game.started:
            return Intent.go_to(Vec(world.field.centre_circle_radius - 0.5, 0.0), 0.0)
        return approach(world, world.field.their_goal, self.distance)


@frozen
class FaceRestart:
    """Wait as near to the ball as the rules allow, on the way to our goal."""

    def rank(self, world: World) -> Ranking:
        game = world.game
        theirs = game.restart is not None and not game.ours and game.spot is not None
        return Ranking(requires={"their restart, or a dropped ball": theirs}, parts={"base": 0.7})

    def act(self, world: World) -> Intent:
        spot, rules, goal = world.game.spot, world.rules, world.field.our_goal
        assert spot is not None
        dropped = world.game.restart is Restart.DROP_BALL
        distance = (rules.drop_ball_distance if dropped else rules.restart_distance) + 0.5
        # Where the straight way is shut, the nearest open place round the ball will do.
        ring = (
            spot + Vec.polar(distance, spot.angle_to(goal) + 0.15 * step * side)
            for step in range(22)
            for side in (1, -1)
        )
        return watch_from(world, next((at for at in ring if _is_open(world, at)), goal / 2))


def _is_open(world: World, place: Vec) -> bool:
    pitch = world.field
    return pitch.contains(place, -0.2) and not pitch.in_penalty_area(place, ours=True, margin=0.3)
