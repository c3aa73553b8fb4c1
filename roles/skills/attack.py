"""What the robot with the ball can do with it."""

from math import tau

from attrs import define, field, frozen

from roles import ranks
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

AROUND = [Vec.polar(1.0, tau * step / 16) for step in range(16)]
_DRIBBLE_RESERVE = 0.7  # m of the allowed dribble kept for the mouth's length and for braking
_KEEPS_SHOT = 0.7  # of the least chance down to which a shot that has begun goes on
_AIM_ERROR = 0.1  # m at the goal line: a ball's radius
_KEEPS_PASS = 0.6  # of the least safety, while aiming: the kick itself waits for a free lane
_WAITS = 1.0, 3.5  # s with the ball, between which any pass grows more welcome
_DARES = 0.25  # share of the least safety that is then given up
_TACKLED = 0.8  # m to an opponent at which it can get at the ball
_PRESSED = 2.0  # m to an opponent that it covers while a pass is aimed
_UNHINDERED = 3.0  # m to an opponent that leave room for a whole dribble
LAST_STRETCH = 1.5  # m of dribble left from which it is time to play the ball
_MOUTH_TO_MOUTH = 0.14  # m from where a robot would stand that has our ball in its mouth
_KEEPS_SHIELD = 1.3  # times the starting distance up to which shielding goes on
_TURNING_AWAY = 0.1  # s by which the opponent's move is anticipated
_SHIELD_INSIDE = 0.8  # m from the lines: the mouth's length, and a shove


def on_the_ball(world: World, *, kicks: bool = True) -> dict[str, bool]:
    conditions = {"has ball": world.me.has_ball, "ball in play": world.game.open_play}
    if kicks:
        conditions["kicker works"] = world.me.can_kick
        seat = world.me.pose.to_field(Vec(world.platform.hold_distance, 0.0))
        conditions["ball is not out"] = world.field.contains(seat, world.settings.ball.radius)
    return conditions


def dribble_left(world: World) -> float:
    """Metres that the ball may still be carried straight on."""
    return world.rules.dribble_radius - _DRIBBLE_RESERVE - world.game.carried_to(world.me.position)


@define
class Shoot:
    """Kick at the open part of the goal, flat or lob, out of their keeper's reach."""

    least_chance: float = tunable(0.2, "", "of a goal, to start a shot", minimum=0, maximum=1)
    sure_chance: float = tunable(0.6, "", "at which nothing beats a shot", above=0, maximum=1)
    _shot: TimedCache[Shot] = field(init=False, factory=lambda: TimedCache(0.06))

    def rank(self, world: World) -> Ranking:
        requires = on_the_ball(world) | {"goal would count": world.game.may_score}
        if not all(requires.values()):
            return Ranking(requires)
        chance = self._shot.get(world, best_shot).chance
        return Ranking(
            requires | {"goal is open": chance >= _KEEPS_SHOT * self.least_chance},
            parts={
                "base": ranks.SHOOT,
                "chance": rising(chance, full_at=self.sure_chance, weight=ranks.SHOOT_CHANCE),
            },
            to_start={"worth a shot": chance >= self.least_chance},
        )

    def act(self, world: World) -> Intent:
        shot = self._shot.get(world, best_shot)
        tolerance = _AIM_ERROR / max(world.me.position.distance_to(shot.target), 1.0)
        return Intent(Aim(shot.target, shot.kick, tolerance))


@define
class Pass:
    """Pass to a team-mate's feet or into its run, once it has agreed."""

    arrival_speed: float = tunable(3.3, "m/s", "of the ball at the receiver", above=0)
    least_safety: float = tunable(0.54, "", "of the lane, to start a pass", minimum=0, maximum=1)
    _option: TimedCache[PassOption | None] = field(init=False, factory=lambda: TimedCache(0.1))

    def rank(self, world: World) -> Ranking:
        requires = on_the_ball(world)
        if not all(requires.values()):
            return Ranking(requires)
        option = self._best(world)
        if option is None:
            return Ranking(requires | {"has a receiver": False})
        # A doubtful pass, or one backwards, is still better than a clearance.
        waited = rising(world.game.held_for, zero_at=_WAITS[0], full_at=_WAITS[1], weight=1.0)
        least = self.least_safety * (1 - _DARES * waited)
        return Ranking(
            requires | {"lane is free": option.safety >= _KEEPS_PASS * least},
            parts={
                "safe": ranks.PASS_SAFE * option.safety,
                "gain": ranks.PASS_GAIN * option.gain,
                "pressed": falling(
                    pressure(world), full_at=_TACKLED, zero_at=_PRESSED, weight=ranks.PASS_PRESSED
                ),
                "waited": ranks.PASS_WAITED * waited,
            },
            to_start={"lane is safe": option.safety >= least},
        )

    def act(self, world: World) -> Intent:
        option = self._best(world)
        assert option is not None
        return Intent.pass_to(option.robot, option.point, speed=option.speed)

    def _best(self, world: World) -> PassOption | None:
        def choose(world: World, before: PassOption | None) -> PassOption | None:
            announced = before if world.said.skill == "pass" else None
            return best_pass(world, announced, self.arrival_speed)

        return self._option.get(world, choose)


@define
class Dribble:
    """Carry the ball to a better place, within the distance that the rules allow."""

    step: float = tunable(1.6, "m", "looked ahead", above=0)
    _target: TimedCache[Vec] = field(init=False, factory=lambda: TimedCache(0.15))

    def rank(self, world: World) -> Ranking:
        requires = on_the_ball(world, kicks=False)
        if not all(requires.values()):
            return Ranking(requires)
        return Ranking(
            requires,
            parts={
                "base": ranks.DRIBBLE,
                "room": rising(
                    pressure(world),
                    zero_at=_TACKLED,
                    full_at=_UNHINDERED,
                    weight=ranks.DRIBBLE_ROOM,
                ),
                "dribble left": rising(
                    dribble_left(world), full_at=LAST_STRETCH, weight=ranks.DRIBBLE_LEFT
                ),
            },
        )

    def act(self, world: World) -> Intent:
        target, here = self._target.get(world, self._choose), world.me.position
        facing = here.angle_to(world.field.their_goal) if world.game.may_score else None
        return Intent.dribble(target, facing)

    def _choose(self, world: World, before: Vec | None) -> Vec:
        here = world.me.position
        caught, radius = world.game.caught_at or here, world.rules.dribble_radius - _DRIBBLE_RESERVE
        places = [caught + (here + way * self.step - caught).limited(radius) for way in AROUND]
        return DRIBBLE.evaluate(world, mu.points(places), before).top.point


@frozen
class HoldOn:
    """Stand still with a ball that an opponent grips too: whoever moves first lets go of it."""

    patience: float = tunable(0.9, "s", "after the catch, for which it waits", minimum=0)

    def rank(self, world: World) -> Ranking:
        if not world.me.has_ball:
            return Ranking({"has ball": False})
        hold = world.platform.hold_distance
        facing_us = world.me.pose.to_field(Vec(2 * hold, 0.0))
        reach = _MOUTH_TO_MOUTH + world.settings.world.obstacle_offset
        contested = any(at.distance_to(facing_us) < reach for at in world.opponents_in(0.0))
        return Ranking(
            on_the_ball(world, kicks=False)
            | {
                "has a handler": world.platform.handler == "active",
                "an opponent grips it too": contested,
                "has only just caught it": world.game.held_for < self.patience,
            },
            parts={"base": ranks.HOLD_ON},
        )

    def act(self, world: World) -> Intent:
        return Intent.halt()


@frozen
class Shield:
    """Keep the body between the ball and the nearest opponent, and edge away from it."""

    distance: float = tunable(1.3, "m", "to an opponent, at which to start", above=0)

    def rank(self, world: World) -> Ranking:
        requires = on_the_ball(world, kicks=False)
        near = pressure(world) if world.me.has_ball else self.distance
        return Ranking(
            requires | {"is pressed": near < _KEEPS_SHIELD * self.distance},
            parts={
                "base": ranks.SHIELD,
                "near": falling(
                    near, zero_at=_KEEPS_SHIELD * self.distance, weight=ranks.SHIELD_NEAR
                ),
            },
            to_start={"opponent is close": near < self.distance},
        )

    def act(self, world: World) -> Intent:
        here = world.me.position
        away = min(world.opponents_in(_TURNING_AWAY), key=here.distance_to).angle_to(here)
        target = world.field.nearest_inside(here + Vec.polar(1.0, away), -_SHIELD_INSIDE)
        return Intent.dribble(target, away)
