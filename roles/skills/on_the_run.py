"""Playing the ball at a run. An opponent that follows a robot is always a moment behind it."""

from math import inf

from attrs import define, evolve, field, frozen

from roles import ranks
from roles.queries import TimedCache
from roles.skills.attack import LAST_STRETCH, dribble_left, on_the_ball
from teamrt.api import (
    Aim,
    Intent,
    Kick,
    Opponent,
    Pose,
    Ranking,
    Twist,
    Vec,
    World,
    falling,
    rising,
    shot_chance,
    tunable,
    with_their_keeper,
)
from teamrt.ball.interception import sure_acceleration, travel_time
from teamrt.rules.restrictions import goal_area

_WAYS = (0.0, 0.8, -0.8, 1.25, -1.25, 1.7, -1.7)  # rad off the way to their goal
_CORNER = 0.85  # of the way from the middle of the goal to a post
_RUN = 0.75  # s: long enough to shake off a blocker, and to stop within the dribble's limit
_OVERTIME = 0.45  # s for which a run may go on, to finish its aim
_SOON = 0.12  # s for which it then still waits, if the shot is getting better
_LAG = 0.28  # s by which an opponent's answer comes late: its camera, its tracker and its wheels
_BLOCKS_FROM = 0.55  # m from the ball at which it would like to stand
_AIR = 0.12  # m that a run keeps from where an opponent is
_BRAKING_SHARE = 0.85  # the guard's, at the end of a dribble
_IN_THEIR_HALF = 0.5  # m
_UNSURE = 0.85  # factor on the chance of a shot that is still a run away
_AS_GOOD = 0.92  # of the chance foreseen, from which the shot is taken
_STEADY = 1.3  # factor on the chance of the corner that is aimed at already
_AIM_ERROR = 0.12  # m at the goal line

_FAN = tuple(0.35 * step for step in range(-4, 5))  # rad off the way to their goal
_DRAWING_AWAY = 0.25  # s that the kicker and the handler add to catching up with the ball
_ALERT = 0.2  # s before an opponent makes for a loose ball
_PER_ERROR = 1.5  # s more of margin for each metre by which opponents are misplaced
_INSIDE = 1.0  # m from the lines, in which the robot can stop
_NEAR_ENOUGH = 6.0  # m from their goal; from there a shot or a pass is worth more
_LEAST_GAIN = 0.5  # m
_KEEPS_WAY = 0.5  # m of gain that the way chosen before is given
_TURN_COST = 0.7  # m of gain for each radian
_ROUGHLY = 0.15  # rad
_SEATED = 0.7  # s with the ball, by which a broken handler or mouth sensor has shown
_USED_UP = 0.9  # m of dribble left; any later and the robot has begun to brake


def _can_run(world: World) -> dict[str, bool]:
    able = world.platform.drive == "omni" and world.platform.handler == "active"
    return on_the_ball(world) | {"can drive and aim at once": able}


@frozen
class _Run:
    velocity: Vec
    target: Vec
    chance: float


@define
class RunAndShoot:
    """Burst sideways or ahead with the ball, and shoot at a run once the blocker lags behind."""

    least_chance: float = tunable(0.3, "", "of a goal, to run and to shoot", minimum=0, maximum=1)
    sure_chance: float = tunable(0.6, "", "at which nothing beats it", above=0, maximum=1)
    reach: float = tunable(8.0, "m", "from their goal, within which it is tried", above=0)
    _best: TimedCache[_Run | None] = field(init=False, factory=lambda: TimedCache(0.12))
    _run: _Run | None = field(init=False, default=None)
    _began: float = field(init=False, default=-inf)

    def rank(self, world: World) -> Ranking:
        if not (world.me.has_ball and world.game.may_score):
            return Ranking({"has a ball that would count": False})
        near = world.me.position.distance_to(world.field.their_goal) < self.reach
        requires = _can_run(world) | {"is near their goal": near}
        if not all(requires.values()):
            return Ranking(requires)
        running = world.said.skill == "run_and_shoot" and self._run is not None
        run = self._run if running else self._best.get(world, _best_run)
        chance = _UNSURE * run.chance if run else 0.0
        return Ranking(
            requires,
            parts={
                "base": ranks.SHOOT,
                "chance": rising(chance, full_at=self.sure_chance, weight=ranks.SHOOT_CHANCE),
            },
            to_start={"a run opens the goal": chance >= self.least_chance},
            committed=True,
            finished=running and world.time - self._began > _RUN + _OVERTIME,
        )

    def begin(self, world: World) -> None:
        self._run, self._began = self._best.get(world, _best_run), world.time

    def act(self, world: World) -> Intent:
        assert self._run is not None
        run_for = world.time - self._began
        left = min(max(_RUN - run_for, _SOON), max(_RUN + _OVERTIME - _SOON - run_for, 0.0))
        ahead = _after(world, self._run.velocity, left, lag=max(_LAG - run_for, 0.0))
        target, foreseen = _best_corner(ahead, self._run.target)
        self._run = evolve(self._run, target=target)
        kick = Kick(world.platform.hardest_kick)
        chance = shot_chance(world, target, kick, with_their_keeper(world))
        is_open = chance >= max(self.least_chance, _AS_GOOD * foreseen)
        tolerance = _AIM_ERROR / max(world.me.position.distance_to(target), 1.0)
        return Intent(
            Aim(target, kick if is_open else None, tolerance, velocity=self._run.velocity)
        )


def _best_run(world: World, _: _Run | None) -> _Run | None:
    here, goal, runs = world.me.position, world.field.their_goal, []
    for turn in _WAYS:
        velocity = Vec.polar(world.settings.handling.dribble_speed, here.angle_to(goal) + turn)
        ahead = _after(world, velocity, _RUN, _LAG)
        if _has_room(world, ahead):
            runs.append(_Run(velocity, *_best_corner(ahead)))
    return max(runs, key=lambda run: run.chance, default=None)


def _best_corner(world: World, before: Vec | None = None) -> tuple[Vec, float]:
    goal, kick = world.field.their_goal, Kick(world.platform.hardest_kick)
    aside = _CORNER * (world.field.goal_width / 2 - world.settings.ball.radius)
    chances = {at: shot_chance(world, at, kick) for at in (Vec(goal.x, y) for y in (aside, -aside))}
    best = max(chances, key=lambda at: chances[at] * (_STEADY if at == before else 1.0))
    return best, chances[best]


def _after(world: World, wanted: Vec, time: float, lag: float) -> World:
    """The world after a run, which their keeper and the nearest opponent answer `lag` late."""
    if not time:
        return world
    me, goal, rate = world.me, world.field.their_goal, sure_acceleration(world.platform)
    change = (wanted - me.linear_velocity).limited(rate * time)
    ramp, velocity = change.length / rate, me.linear_velocity + change
    at = me.position + velocity * time - change * (ramp / 2)
    ball, answering = at.towards(goal, world.platform.hold_distance), max(time - lag, 0.0)
    nearest = min(world.opponents, key=lambda o: o.position.distance_to(me.position), default=None)
    opponents = []
    for each in with_their_keeper(world):
        coasted, depth = each.position + each.velocity * time, each.position.distance_to(goal)
        if depth < world.field.goal_width:
            stand = goal.towards(ball, depth)
        else:
            stand = ball.towards(goal, _BLOCKS_FROM) if each is nearest else coasted
        step = (stand - coasted).limited(rate * answering**2 / 2)
        opponents.append(Opponent(coasted + step, each.velocity + step * (2 / (answering or 1.0))))
    there = evolve(
        me, pose=Pose(at.x, at.y, at.angle_to(goal)), velocity=Twist(velocity.x, velocity.y, 0.0)
    )
    return evolve(world, me=there, opponents=tuple(opponents))


def _has_room(world: World, ahead: World) -> bool:
    """Whether the run is legal up to where the robot stands again, and meets nobody."""
    here, end, velocity = world.me.position, ahead.me.position, ahead.me.linear_velocity
    braking = _BRAKING_SHARE * world.platform.max_acceleration
    stop = end + velocity * (velocity.length / (2 * braking))
    apart, way = 2 * world.platform.radius + _AIR, end - here
    others = (*world.opponents_in(0.0), *(mate.position for mate in world.mates))
    return (
        world.game.carried_to(stop) < world.rules.dribble_radius - 2 * world.platform.hold_distance
        and end.x > _IN_THEIR_HALF
        and world.field.contains(stop, -world.platform.hold_distance)
        and goal_area(world.field, ours=False).clearance(stop)[0] > apart
        and all(
            o.distance_to_segment(here, stop) > apart for o in others if (o - here).dot(way) > 0
        )
    )


@define
class PassToSelf:
    """Tap the ball a little ahead and catch it again at a run, which starts a new dribble."""

    lead: float = tunable(1.3, "m/s", "by which the rolling ball is faster than the robot", above=0)
    margin: float = tunable(0.6, "s", "by which any opponent must be later at the ball", minimum=0)
    _way: TimedCache[Vec | None] = field(init=False, factory=lambda: TimedCache(0.1))

    def rank(self, world: World) -> Ranking:
        if not world.me.has_ball:
            return Ranking({"has ball": False})
        left, far = dribble_left(world), _to_goal(world, world.me.position) > _NEAR_ENOUGH
        requires = _can_run(world) | {"far from goal": far}
        requires["dribble nearly used up"] = left < LAST_STRETCH
        seated = world.game.held_for > _SEATED and not world.health.defects
        requires["is sure of its mouth"] = seated
        if all(requires.values()):
            requires["is first to the ball"] = self._way.get(world, self._choose) is not None
        used = falling(left, zero_at=LAST_STRETCH, full_at=_USED_UP, weight=ranks.PASS_TO_SELF)
        return Ranking(requires, parts={"dribble used": used})

    def act(self, world: World) -> Intent:
        way = self._way.get(world, self._choose)
        assert way is not None
        pace, catch = self._tap(world, way)
        kick = Kick((pace + self.lead) / world.settings.ball.roll_share)
        return Intent(Aim(catch, kick, _ROUGHLY, velocity=way * pace))

    def _tap(self, world: World, way: Vec) -> tuple[float, Vec]:
        """The robot's speed along a way, and where it would have the ball again."""
        platform = world.platform
        pace = min(max(world.me.linear_velocity.dot(way), 0.0), platform.max_speed - 2 * self.lead)
        length = (pace + self.lead) * self._chase(world) + platform.hold_distance
        return pace, world.me.position + way * length

    def _chase(self, world: World) -> float:
        return 2 * self.lead / sure_acceleration(world.platform) + _DRAWING_AWAY

    def _choose(self, world: World, before: Vec | None) -> Vec | None:
        here, best, most = world.me.position, None, -inf
        forward = here.angle_to(world.field.their_goal)
        for way in (*(Vec.polar(1.0, forward + turn) for turn in _FAN), *filter(None, [before])):
            catch = self._tap(world, way)[1]
            gain = _to_goal(world, here) - _to_goal(world, catch)
            turn = abs(world.me.pose.to_local(catch).angle)
            worth = gain - _TURN_COST * turn + _KEEPS_WAY * (way is before)
            if gain > _LEAST_GAIN and worth > most and self._is_safe(world, catch):
                best, most = way, worth
        return best

    def _is_safe(self, world: World, catch: Vec) -> bool:
        here, pitch, platform = world.me.position, world.field, world.platform
        at_goal = pitch.their_goal.distance_to_segment(here, here.towards(catch, pitch.length))
        if not pitch.contains(catch, -_INSIDE) or pitch.in_penalty_area(catch, ours=False):
            return False
        if at_goal < pitch.goal_width and not world.game.may_score:
            return False  # the guard would take it for a shot
        margin = self.margin + _PER_ERROR * world.settings.world.obstacle_offset
        for share in (0.5, 1.0):
            point, time = here + (catch - here) * share, share * self._chase(world)
            for each in world.opponents:
                at = each.position
                touch = point.towards(at, min(2 * platform.radius, point.distance_to(at)))
                if travel_time(at, each.velocity, touch, platform) + _ALERT < time + margin:
                    return False
        return True


def _to_goal(world: World, point: Vec) -> float:
    return point.distance_to(world.field.their_goal)
