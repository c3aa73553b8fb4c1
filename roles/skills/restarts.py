"""Taking our restarts and penalties, and facing theirs."""

from math import tan

from attrs import define, field, frozen

from roles import ranks
from roles.queries import TimedCache, watch_from
from roles.skills.into_space import free_space
from teamrt.api import (
    Aim,
    Intent,
    Kick,
    PassOption,
    Ranking,
    Restart,
    Shot,
    Vec,
    World,
    best_pass,
    best_shot,
    clamp,
    line_up,
    tunable,
)

_INTO_SPACE = 1.8  # m/s: far enough to count, and slow enough to stay on the field
_ROUGHLY = 0.3  # rad; free space is wide
_SET_OFF = 0.3  # s after START from which the taker is on its way to the ball
_RUN_IN = 1.6  # m from the ball, within which the taker keeps its way
_LET_DOWN = 0.6  # s with the ball, by which a ready receiver would have had it
_AT_THE_CORNER = 0.02  # rad: under a ball's radius at the goal line
_LAST_MOMENT = 0.65  # of `rules.penalty_travel`; the rest is for the kicker's delay, and errors
_ON_TARGET = 0.06  # rad
_INSIDE_THE_POST = 0.35  # m: a ball's radius, and that angle at the goal line
_IN_THE_CIRCLE = 0.5  # m inside the centre circle, where a shoot-out's taker starts
_BEYOND_THE_RING = 0.5  # m: a body and the guard's margin
_RING_STEP = 0.15  # rad: about a robot's width
_RING_STEPS = 22  # each way, which reach right round
_INSIDE = 0.2  # m from the lines
_OUTSIDE_AREA = 0.3  # m from our penalty area: a robot's radius


def _ours(world: World, *, penalty: bool) -> dict[str, bool]:
    game = world.game
    return {
        "our restart": game.ours and (game.restart is Restart.PENALTY) == penalty,
        "ball is placed": game.spot is not None,
        "not yet taken": game.barred != world.me.robot,
    }


@define
class TakeRestart:
    """Line up behind the ball and pass it; with nobody to pass to, play it into free space."""

    distance: float = tunable(0.65, "m", "behind the ball while waiting", minimum=0.5)
    arrival_speed: float = tunable(3.2, "m/s", "of the ball at the receiver", above=0)
    hurry: float = tunable(2.0, "s", "before time is up at which any kick will do", minimum=0)
    _option: TimedCache[PassOption | None] = field(init=False, factory=lambda: TimedCache(0.3))
    _space: TimedCache[Vec] = field(init=False, factory=lambda: TimedCache(1.0))

    def rank(self, world: World) -> Ranking:
        return Ranking(_ours(world, penalty=False), parts={"base": ranks.TAKE_RESTART})

    def act(self, world: World) -> Intent:
        option, game = self._option.get(world, self._choose), world.game
        if option is None or world.mate(option.robot) is None:
            space = self._space.get(world, free_space)
            if world.me.has_ball and game.started:
                kick = Kick(_INTO_SPACE / world.settings.ball.roll_share)
                return Intent(Aim(space, kick, tolerance=_ROUGHLY, pivot=True))
            return line_up(world, space, self.distance)
        if not game.started:
            return line_up(world, option.point, self.distance)
        allowed = world.rules.restart_time
        late = game.since_start > allowed - self.hurry
        return Intent.pass_to(
            option.robot, option.point, speed=option.speed, patience=allowed, at_once=late
        )

    def _choose(self, world: World, before: PassOption | None) -> PassOption | None:
        # Going round the ball takes time, so keep the pass unless its receiver lets us down.
        game = world.game
        settled = game.started and (world.me.has_ball or game.since_start > _SET_OFF)
        if before and settled and game.held_for < _LET_DOWN and world.mate(before.robot):
            return before
        near = world.me.position.distance_to(world.ball_place) < _RUN_IN
        if settled and near and not (before or world.me.has_ball) and world.me.velocity.speed > 0.5:
            return None  # a swerve now would knock the ball away; it can turn once it has it
        return best_pass(world, before, self.arrival_speed)


@define
class TakePenalty:
    """Line up straight, so as to give nothing away, then shoot past their keeper."""

    distance: float = tunable(1.0, "m", "behind the ball while waiting", minimum=0.5)
    _shot: TimedCache[Shot] = field(init=False, factory=lambda: TimedCache(0.2))

    def rank(self, world: World) -> Ranking:
        return Ranking(_ours(world, penalty=True), parts={"base": ranks.TAKE_PENALTY})

    def act(self, world: World) -> Intent:
        if world.me.has_ball and world.game.started:
            shot = self._shot.get(world, best_shot)
            if world.game.carried_to(_mouth(world)) > _LAST_MOMENT * world.rules.penalty_travel:
                return Intent(Aim(_soonest_aim(world), shot.kick, _ON_TARGET, pivot=True))
            return Intent(Aim(shot.target, shot.kick, tolerance=_AT_THE_CORNER, pivot=True))
        if world.game.shootout and not world.game.started:
            return Intent.go_to(Vec(world.field.centre_circle_radius - _IN_THE_CIRCLE, 0.0), 0.0)
        return line_up(world, world.field.their_goal, self.distance)


def _mouth(world: World) -> Vec:
    return world.me.pose.to_field(Vec(world.platform.hold_distance, 0.0))


def _soonest_aim(world: World) -> Vec:
    """The point of their goal that asks for the least turn."""
    goal, pose = world.field.their_goal, world.me.pose
    most = world.field.goal_width / 2 - _INSIDE_THE_POST
    return Vec(goal.x, clamp(pose.y + (goal.x - pose.x) * tan(pose.heading), -most, most))


@frozen
class FaceRestart:
    """Wait as near to the ball as the rules allow, on the way to our goal."""

    def rank(self, world: World) -> Ranking:
        game = world.game
        theirs = game.restart is not None and not game.ours and game.spot is not None
        return Ranking(
            requires={"their restart, or a dropped ball": theirs},
            parts={"base": ranks.FACE_RESTART},
        )

    def act(self, world: World) -> Intent:
        spot, rules, goal = world.game.spot, world.rules, world.field.our_goal
        assert spot is not None
        dropped = world.game.restart is Restart.DROP_BALL
        distance = (
            rules.drop_ball_distance if dropped else rules.restart_distance
        ) + _BEYOND_THE_RING
        # Where the straight way is shut, the nearest open place round the ball will do.
        ring = (
            spot + Vec.polar(distance, spot.angle_to(goal) + _RING_STEP * step * side)
            for step in range(_RING_STEPS)
            for side in (1, -1)
        )
        return watch_from(world, next((at for at in ring if _is_open(world, at)), goal / 2))


def _is_open(world: World, place: Vec) -> bool:
    pitch = world.field
    return pitch.contains(place, -_INSIDE) and not pitch.in_penalty_area(
        place, ours=True, margin=_OUTSIDE_AREA
    )
