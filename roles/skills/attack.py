"""What the robot with the ball can do with it."""

from math import pi, tau

from attrs import define, field, frozen

from roles.fields import DRIBBLE
from roles.queries import TimedCache, pressure
from teamrt.api import (
    Aim,
    Intent,
    PassOption,
    Ranking,
    Shot,
    Vec,
    World,
    best_pass,
    best_shot,
    falling,
    mu,
    rising,
    tunable,
)

_AROUND = [Vec.polar(1.0, tau * step / 16) for step in range(16)]


def _on_the_ball(world: World, *, kicks: bool = True) -> dict[str, bool]:
    conditions = {"has ball": world.me.has_ball, "ball in play": world.game.open_play}
    if kicks:
        conditions["kicker works"] = world.me.can_kick
    return conditions


def _dribble_left(world: World) -> float:
    """Metres that the ball may still be carried straight on."""
    return world.rules.dribble_radius - 0.7 - world.game.carried_to(world.me.position)


@define
class Shoot:
    """Kick at the open part of the goal, flat or lob, out of their keeper's reach."""

    least_chance: float = tunable(0.22, "", "of a goal, to start a shot", minimum=0, maximum=1)
    sure_chance: float = tunable(0.6, "", "at which nothing beats a shot", above=0, maximum=1)
    _shot: TimedCache[Shot] = field(init=False, factory=lambda: TimedCache(0.06))

    def rank(self, world: World) -> Ranking:
        requires = _on_the_ball(world) | {"goal would count": world.game.may_score}
        if not all(requires.values()):
            return Ranking(requires)
        chance = self._shot.get(world, best_shot).chance
        return Ranking(
            requires | {"goal is open": chance >= 0.7 * self.least_chance},
            parts={"base": 0.12, "chance": rising(chance, full_at=self.sure_chance, weight=0.88)},
            to_start={"worth a shot": chance >= self.least_chance},
        )

    def act(self, world: World) -> Intent:
        shot = self._shot.get(world, best_shot)
        tolerance = 0.1 / max(world.me.position.distance_to(shot.target), 1.0)
        return Intent(Aim(shot.target, shot.kick, tolerance))


@define
class Pass:
    """Pass to a team-mate's feet or into its run, once it has agreed."""

    arrival_speed: float = tunable(3.3, "m/s", "of the ball at the receiver", above=0)
    least_safety: float = tunable(0.66, "", "of the lane, to start a pass", minimum=0, maximum=1)
    _option: TimedCache[PassOption | None] = field(init=False, factory=lambda: TimedCache(0.1))

    def rank(self, world: World) -> Ranking:
        requires = _on_the_ball(world)
        if not all(requires.values()):
            return Ranking(requires)
        option = self._best(world)
        if option is None:
            return Ranking(requires | {"has a receiver": False})
        return Ranking(
            requires | {"lane is free": option.safety >= 0.85 * self.least_safety},
            parts={
                "safe": 0.28 * option.safety,
                "gain": 0.55 * option.gain,
                "pressed": falling(pressure(world), full_at=0.8, zero_at=2.0, weight=0.17),
            },
            to_start={"lane is safe": option.safety >= self.least_safety},
        )

    def act(self, world: World) -> Intent:
        option = self._best(world)
        assert option is not None
        return Intent.pass_to(option.robot, option.point, speed=option.speed)

    def _best(self, world: World) -> PassOption | None:
        return self._option.get(world, lambda w, before: best_pass(w, before, self.arrival_speed))


@define
class Dribble:
    """Carry the ball to a better place, within the distance that the rules allow."""

    step: float = tunable(1.6, "m", "looked ahead", above=0)
    _target: TimedCache[Vec] = field(init=False, factory=lambda: TimedCache(0.15))

    def rank(self, world: World) -> Ranking:
        requires = _on_the_ball(world, kicks=False)
        if not all(requires.values()):
            return Ranking(requires)
        return Ranking(
            requires,
            parts={
                "base": 0.2,
                "room": rising(pressure(world), zero_at=0.8, full_at=3.0, weight=0.15),
                "dribble left": rising(_dribble_left(world), full_at=1.5, weight=0.1),
            },
        )

    def act(self, world: World) -> Intent:
        target, here = self._target.get(world, self._choose), world.me.position
        facing = here.angle_to(world.field.their_goal) if world.game.may_score else None
        return Intent.dribble(target, facing)

    def _choose(self, world: World, before: Vec | None) -> Vec:
        here = world.me.position
        caught, radius = world.game.caught_at or here, world.rules.dribble_radius - 0.7
        places = [caught + (here + way * self.step - caught).limited(radius) for way in _AROUND]
        return DRIBBLE.evaluate(world, mu.points(places), before).top.point


@frozen
class Shield:
    """Keep the body between the ball and the nearest opponent, and edge away from it."""

    distance: float = tunable(1.3, "m", "to an opponent, at which to start", above=0)

    def rank(self, world: World) -> Ranking:
        requires = _on_the_ball(world, kicks=False)
        near = pressure(world) if world.me.has_ball else self.distance
        return Ranking(
            requires | {"is pressed": near < 1.3 * self.distance},
            parts={"base": 0.2, "near": falling(near, zero_at=1.3 * self.distance, weight=0.25)},
            to_start={"opponent is close": near < self.distance},
        )

    def act(self, world: World) -> Intent:
        here = world.me.position
        away = min(world.opponents_in(0.1), key=here.distance_to).angle_to(here)
        target = world.field.nearest_inside(here + Vec.polar(1.0, away), -0.8)
        return Intent.dribble(target, away)


@define
class KnockOn:
    """Play the ball ahead into free space and follow it, which starts a new dribble."""

    speed: float = tunable(2.0, "m/s", "of the ball once it rolls", above=0)
    room: float = tunable(3.5, "m", "to the nearest opponent ahead", above=0)

    def rank(self, world: World) -> Ranking:
        requires = _on_the_ball(world)
        if not all(requires.values()):
            return Ranking(requires)
        here, goal = world.me.position, world.field.their_goal
        ahead = here.towards(goal, self.room)
        free = all(at.distance_to(ahead) > self.room for at in world.opponents_in(0.0))
        return Ranking(
            requires | {"space ahead": free, "far from goal": here.distance_to(goal) > 7.0},
            parts={
                "dribble nearly used up": falling(_dribble_left(world), zero_at=1.5, weight=0.5)
            },
        )

    def act(self, world: World) -> Intent:
        speed = max(self.speed, world.me.velocity.speed + 0.8) / world.settings.ball.roll_share
        return Intent.kick_at(world.field.their_goal, speed, tolerance=0.2)


@define
class Clear:
    """Rather than be stuck with the ball, play it up the field through the widest gap."""

    patience: float = tunable(4.0, "s", "with the ball before this is worth most", above=0)
    speed: float = tunable(2.5, "m/s", "of the ball once it rolls", above=0)
    _target: TimedCache[Vec] = field(init=False, factory=lambda: TimedCache(0.3))

    def rank(self, world: World) -> Ranking:
        held = world.game.held_for
        waited = rising(held, zero_at=self.patience / 2, full_at=self.patience, weight=0.55)
        return Ranking(_on_the_ball(world), parts={"waited": waited})

    def act(self, world: World) -> Intent:
        speed = self.speed / world.settings.ball.roll_share
        return Intent.kick_at(self._target.get(world, free_space), speed, tolerance=0.15)


def free_space(world: World, before: Vec | None = None) -> Vec:
    """A point to play the ball towards when there is nobody to pass to; never their goal."""
    here, pitch = world.me.position, world.field
    places = [here + way * 5.0 for way in _AROUND]
    region = mu.points(places)
    lanes = mu.SightLine(here, world.opponents_in(0.0), widening=0.2)(region.x, region.y)

    def merit(index: int) -> float:
        place, way = places[index], _AROUND[index]
        outside = place.distance_to(pitch.nearest_inside(place, -2.5))
        turn = abs(world.me.pose.to_local(place).angle) / pi
        at_goal = pitch.their_goal.distance_to_segment(here, here + way * 25.0) < pitch.goal_width
        steady = 0.2 if before and before.distance_to(place) < 1.0 else 0.0
        return float(lanes[index]) + 0.4 * way.x - 0.3 * (outside + turn) - at_goal + steady

    return places[max(range(len(places)), key=merit)]
