"""Where the keeper stands while no shot is on its way."""

from math import copysign, exp, inf, sqrt

from attrs import define

from teamrt.api import Vec, World, clamp, rising

_POST_ROOM = 0.15  # m that a post reaches into the field, and some air
_BEHIND_BALL = 0.15  # m of air to a ball that lies inside the arc
_NEAR_POST = 0.6  # 1 halves the angle between the posts, and 0 covers the middle of the goal
_AT_THE_BALL = 0.65  # m from the ball within which an opponent may be about to kick it
_AIM_LAG = 0.12  # s over which an opponent's aim is averaged
_WIDE_AIM = 4.0  # half goal widths off the middle at which an aim says nothing any more
_BEFORE_THE_LINE = 0.05  # m; a ball behind the line would turn the angles inside out
_READABLE = 0.05  # m of lasting error in a robot's place that moves its aim by a goal's width
_FORGOTTEN = 4  # lags after which an old aim has faded to 2 %
_TOWARDS_US = 0.05  # least way towards our goal line for an aim to cross it
_MOST_ACROSS = 0.95  # sine; noise must not turn the aim past a right angle
_SHOOTING_RANGE = 8.0  # m; from further off there is time to get to either post
_ACROSS = (-0.8, -0.4, 0.0, 0.4, 0.8)  # of the way from the middle of the goal to a post
_BLUR = 0.15  # m by which a shot's way past a team-mate is in doubt
_ALWAYS_OPEN = 0.4  # weight of the middle, for a lob or a deflection
_ON_TARGET = 1.3  # half goal widths: the posts, and the error of a read aim


def depth(world: World, point: Vec) -> float:
    """Metres in front of our goal line."""
    return point.x + world.field.length / 2


def least_depth(world: World) -> float:
    """At which the keeper passes the posts, and can turn without taking a held ball in."""
    return world.platform.radius + _POST_ROOM


def arc_radius(world: World, ball: Vec) -> float:
    keeper = world.settings.keeper
    far = max(world.field.length / 2, keeper.danger_zone + 1.0)
    out = rising(depth(world, ball), zero_at=keeper.danger_zone, full_at=far, weight=keeper.growth)
    return keeper.radius + out


def stance(world: World, ball: Vec, lean: float = 0.0) -> Vec:
    """On the arc, a little to the far side of halving the angle between the posts.

    A mere touch turns a ball round the near post, but not round the far one.
    `lean` shifts the point of the goal line that is covered.
    """
    goal, half = world.field.our_goal, world.field.goal_width / 2
    ball = Vec(max(ball.x, goal.x + _BEFORE_THE_LINE), ball.y)
    left, right = (ball.distance_to(Vec(goal.x, y)) for y in (half, -half))
    halving = half * (right - left) / (right + left)
    covered = Vec(goal.x, clamp(_NEAR_POST * halving + lean, -half, half))
    way, radius = (ball - covered).unit(), arc_radius(world, ball)
    out = sqrt(max(radius**2 - (covered.y * way.x) ** 2, 0.0)) - covered.y * way.y
    touch = world.platform.radius + world.settings.ball.radius + _BEHIND_BALL
    out = min(max(out, least_depth(world) / way.x), covered.distance_to(ball) - touch)
    place, reach = covered + way * max(out, 0.0), max(half - world.platform.radius, 0.0)
    return Vec(max(place.x, goal.x + least_depth(world)), clamp(place.y, -reach, reach))


def is_behind(world: World, ball: Vec) -> bool:
    """Whether a touch could send the ball towards our goal line."""
    return ball.x < world.me.pose.x + world.platform.radius / 2


@define
class AimReader:
    """A held ball sits in the mouth, so it shows which way an opponent faces."""

    _time: float = -inf
    _lean: float = 0.0

    def lean(self, world: World) -> float:
        """Metres along the goal line by which to lean towards the aim."""
        if world.time - self._time > _FORGOTTEN * _AIM_LAG:
            self._time, self._lean = world.time, 0.0
        share = 1 - exp((self._time - world.time) / _AIM_LAG)
        trust = 1 / (1 + (world.settings.world.obstacle_offset / _READABLE) ** 2)
        wanted = trust * world.settings.keeper.anticipation * _aim(world)
        wanted += (1 - trust) * _open_side(world)
        self._lean += share * (wanted - self._lean)
        self._time = world.time
        return self._lean


def _open_side(world: World) -> float:
    """The middle of that part of the goal line which team-mates leave open to a shot."""
    ball, goal, half = world.ball_place, world.field.our_goal, world.field.goal_width / 2
    between = [m.position for m in world.mates if m.position.distance_to_segment(ball, goal) < half]
    if not between or ball.distance_to(goal) > _SHOOTING_RANGE:
        return 0.0
    touch = world.platform.radius + world.settings.ball.radius
    total, moment = _ALWAYS_OPEN, 0.0
    for share in _ACROSS:
        gap = min(at.distance_to_segment(ball, Vec(goal.x, share * half)) for at in between)
        is_open = rising(gap, zero_at=touch - _BLUR, full_at=touch + _BLUR, weight=1.0)
        total, moment = total + is_open, moment + is_open * share * half
    return moment / total


def _aim(world: World) -> float:
    """Where on the goal line the opponent at the ball points; 0 if there is no telling."""
    if world.ball is None or not world.opponents:
        return 0.0
    ball, half = world.ball.position, world.field.goal_width / 2
    holder = min((each.position for each in world.opponents), key=ball.distance_to)
    way = ball - holder
    if way.length > _AT_THE_BALL or way.x > -_TOWARDS_US:
        return 0.0
    # Distances are seen far worse than bearings, so only the offset across our sight is trusted.
    sight = (world.me.position - ball).unit()
    hold = world.platform.hold_distance
    across = clamp(sight.cross(way) / hold, -_MOST_ACROSS, _MOST_ACROSS)
    way = sight * sqrt(1 - across**2) + sight.left() * across
    if way.x > -_TOWARDS_US:
        return 0.0
    y = ball.y - way.y / way.x * depth(world, ball)
    on_target = rising(abs(y), zero_at=_WIDE_AIM * half, full_at=_ON_TARGET * half, weight=1.0)
    return copysign(min(abs(y), half), y) * on_target
