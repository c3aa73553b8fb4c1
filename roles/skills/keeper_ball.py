"""The goalkeeper takes a loose ball out of its penalty area."""

from math import copysign, inf

from attrs import define, field

from roles import ranks
from roles.keeping.stance import depth, is_behind, least_depth
from roles.keeping.threat import is_loose, threat
from roles.queries import TimedCache, pressure
from roles.skills.into_space import free_space
from teamrt.api import (
    FetchBall,
    Intent,
    Opponent,
    PassOption,
    Ranking,
    Vec,
    World,
    best_pass,
    tunable,
)
from teamrt.ball.interception import intercept, travel_time

_LOW = 0.3  # m; a ball that bounces higher cannot be caught
_CREEPING = 0.8  # m/s; a slower ball is fetched even while it rolls towards the goal
_ROOM_BEHIND = 0.75  # m between ball and goal line that the keeper needs to get behind it
_PRESSED = 1.2  # m to an opponent at which there is no time for a pass
_WORTH_A_LOOK = 0.5  # m outside the area from which a ball may yet be caught inside
_KEEPS_GOING = 0.3  # m outside the area up to which a run that has begun goes on
_SURELY_WIDE = 0.3  # m outside a post: the error of a rolling ball's course
_WELL_INSIDE = 0.1  # m, for the error of the ball's place
_BESIDE_THE_POST = 0.5  # m from which a touch no longer puts the ball in
_FAR = 5.0  # m; only the direction counts
_OUTWARDS = 0.5  # m up the field over that distance, to lead the ball off the line
_MIDDLE = 3  # the middle third of the goal is left by the side that the keeper is not on
_ASIDE = 0.7  # m for each metre up the field, to take the ball away from the goal
_NOISE = 0.05  # m of the keeper's own position
_FORWARDS = 1.3  # rad off straight up the field; beyond it the ball moves along our goal
_STEP_ON = 0.3  # m the way it faces, so that flippers keep the ball
_STEP_OUT = 0.5  # m off the goal line, which leaves room to turn
_THROUGH_A_GAP = 0.15  # rad; free space is wide, and time is short


@define
class Collect:
    """Fetch a loose ball in our penalty area, if the keeper is there well before anybody else."""

    lead: float = tunable(0.35, "s", "over opponents and team-mates, to set off", minimum=0)
    fastest: float = tunable(2.0, "m/s", "of a ball that is worth going for", above=0)
    _way: Vec | None = field(init=False, default=None)

    def rank(self, world: World) -> Ranking:
        ball, me, pitch = world.ball, world.me, world.field
        if ball is None or not pitch.in_penalty_area(
            ball.position, ours=True, margin=_WORTH_A_LOOK
        ):
            return Ranking({"ball in our penalty area": False})
        catch = intercept(me.position, me.linear_velocity, ball, world.settings)
        at, speed, shot = catch.point, ball.velocity.length, threat(world)
        # Nobody else may play a ball that lies deep in the goal area.
        only_mine = depth(world, at) < pitch.goal_area_depth
        only_mine &= abs(at.y) < pitch.goal_area_width / 2
        theirs = inf if only_mine else _opponents_time(world, at) - catch.time
        ours = inf if only_mine else _team_mates_time(world) - catch.time
        return Ranking(
            {
                "ball in our penalty area": pitch.in_penalty_area(
                    at, ours=True, margin=_KEEPS_GOING
                ),
                "ball in play": world.game.open_play and world.game.barred != me.robot,
                "ball is loose": is_loose(world),
                "is no shot": shot is None or shot.wide_by > _SURELY_WIDE or speed < _CREEPING,
                "stays on the field": catch.in_time,
                "no opponent is sooner": theirs > -self.lead / 2,
                "no team-mate is sooner": ours > -self.lead,
            },
            parts={"base": ranks.COLLECT},
            to_start={
                "well inside": pitch.in_penalty_area(at, ours=True, margin=-_WELL_INSIDE),
                "can be caught": speed < self.fastest and ball.height < _LOW,
                "well before the others": min(theirs, ours) > self.lead,
                "can play it": only_mine or me.can_kick,
            },
        )

    def begin(self, world: World) -> None:
        self._way = None

    def act(self, world: World) -> Intent:
        assert world.ball is not None
        ball = world.ball.position
        self._way = self._way or _safe_way(world, ball)
        if self._way is None:
            return Intent.get_ball()
        return Intent(FetchBall(ball + self._way, careful=depth(world, ball) < _ROOM_BEHIND))


def _safe_way(world: World, ball: Vec) -> Vec | None:
    """The way to drive at a ball that the straight way might put into our goal."""
    half = world.field.goal_width / 2
    if not is_behind(world, ball) or abs(ball.y) > half + _BESIDE_THE_POST:
        return None
    if depth(world, ball) > _ROOM_BEHIND:
        return Vec(_FAR, 0.0)
    return Vec(
        _OUTWARDS,
        copysign(_FAR, ball.y if abs(ball.y) > half / _MIDDLE else ball.y - world.me.pose.y),
    )


def _opponents_time(world: World, point: Vec) -> float:
    def time(opponent: Opponent) -> float:
        at = opponent.position
        touching = point.towards(at, min(world.platform.hold_distance, at.distance_to(point)))
        return travel_time(at, opponent.velocity, touching, world.platform)

    return min(map(time, world.opponents), default=inf)


def _team_mates_time(world: World) -> float:
    times = (mate.report.time_to_ball for mate in world.mates if mate.report.role == "attacker")
    return min((time for time in times if time is not None), default=inf)


@define
class PlayOut:
    """Pass a caught ball up the field if that is safe and quick; else clear it to free space."""

    patience: float = tunable(1.8, "s", "with the ball, after which it is cleared", minimum=0)
    least_safety: float = tunable(0.7, "", "of the lane, for a pass", minimum=0, maximum=1)
    speed: float = tunable(
        3.6, "m/s", "of a rolling clearance, and of a pass as it arrives", above=0
    )
    _option: TimedCache[PassOption | None] = field(init=False, factory=lambda: TimedCache(0.2))
    _space: TimedCache[Vec] = field(init=False, factory=lambda: TimedCache(0.3))

    def rank(self, world: World) -> Ranking:
        me = world.me
        useful = me.can_kick or depth(world, me.position) < 2 * world.field.goal_area_depth
        return Ranking(
            {"has ball": me.has_ball, "ball in play": world.game.open_play, "can play it": useful},
            parts={"base": ranks.PLAY_OUT},
        )

    def act(self, world: World) -> Intent:
        here, heading = world.me.position, world.me.pose.heading
        if not world.me.can_kick:
            return Intent.dribble(here + Vec(1.0, copysign(_ASIDE, here.y)))
        if depth(world, here) < least_depth(world) - _NOISE and abs(heading) > _FORWARDS:
            # Turning here might swing the ball over the line.
            return Intent.dribble(
                world.me.pose.to_field(Vec(_STEP_ON, 0.0)) + Vec(_STEP_OUT, 0.0), heading
            )
        if world.game.held_for < self.patience and pressure(world) > _PRESSED:
            option = self._option.get(world, lambda w, before: best_pass(w, before, self.speed))
            if (
                option
                and world.mate(option.robot)
                and option.safety >= self.least_safety
                and abs(here.angle_to(option.point)) < _FORWARDS
            ):
                return Intent.pass_to(
                    option.robot, option.point, speed=option.speed, patience=2 * self.patience
                )
        speed = self.speed / world.settings.ball.roll_share
        return Intent.kick_at(self._space.get(world, free_space), speed, tolerance=_THROUGH_A_GAP)
