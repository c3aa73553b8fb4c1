"""The last word on every command: whatever a skill asked for, what leaves here is legal."""

from collections.abc import Iterator
from math import hypot, sqrt

from teamrt.geometry import ZERO, Twist, Vec
from teamrt.link.messages import PassPlan
from teamrt.motion.moves import Dribble, GoTo, Move
from teamrt.motion.navigator import Steering
from teamrt.motion.zones import outside
from teamrt.rules.edges import Edges, Limit
from teamrt.rules.kicks import legal_kick
from teamrt.rules.restrictions import MARGIN, Restrictions
from teamrt.world.entities import Mate, Opponent
from teamrt.world.world import World

_BRAKING_SHARE = 0.85
_WARY_BRAKING_SHARE = 0.7  # near robots, where steering round them takes the rest
_DEVIATIONS = 1.6  # of an obstacle's lasting error, by which it may be nearer than it seems
_BEARING, _MOST_ASKEW = 1.3, 0.45  # deviations of that error across the way to it, and rad
_TOUCH_SHARE = 0.35  # of the closing speed that would be a foul
_SWERVE = 0.6  # m/s at which an opponent may move off its course
_SLOWING = 0.35  # share of its speed that an opponent may lose before its track shows it
_DRIFT_RATE = 4.0  # m/s by which an opponent's speed may be off, for each metre that its place is
_MOST_SLOWING = 0.8  # m/s
_COASTING = 0.8  # m/s, from which a dribbler cannot just follow the edge of its circle
_BACK_OFF = 0.3  # m
_FREE = 0.03  # m between ball and body, from which a turn no longer touches it


def legal_move(world: World, move: Move, allowed: Restrictions) -> Move:
    """A robot inside a keep-out zone leaves it, whatever its skill wants.

    The planner takes any plain `GoTo` out of the zone first, round other zones and the goals.
    """
    here = world.me.position
    if not (allowed.halted or world.game.started) and _is_at_the_mouth(world):
        # Any other way off, or a turn, would take the ball of a restart along.
        return GoTo(world.me.pose.to_field(Vec(-_BACK_OFF, 0.0)), avoid_ball=False, margin=0.0)
    if allowed.halted or all(zone.clearance(here)[0] > -MARGIN / 2 for zone in allowed.zones):
        return move
    if isinstance(move, GoTo):
        return GoTo(move.target, move.heading, avoid_ball=move.avoid_ball, margin=move.margin)
    way_out = outside(here, allowed.zones, MARGIN)
    return Dribble(way_out, world.me.pose.heading) if world.me.has_ball else GoTo(way_out)


def _is_at_the_mouth(world: World) -> bool:
    if world.me.has_ball or world.ball is None:
        return world.me.has_ball
    local, radius = world.me.pose.to_local(world.ball.position), world.settings.ball.radius
    return 0 < local.x < world.platform.radius + radius + _FREE and abs(local.y) < radius


def guard(
    world: World, steering: Steering, allowed: Restrictions, announced: PassPlan | None = None
) -> Steering:
    if allowed.halted or not steering.field_velocity.is_finite():
        return Steering()
    velocity = ZERO if allowed.on_the_spot else steering.field_velocity.linear
    braking = _BRAKING_SHARE * world.platform.max_acceleration
    if velocity is not ZERO:
        velocity = velocity.limited(world.platform.max_speed)
        own = world.me.velocity.linear
        edges = Edges(world, allowed.zones, max(velocity.length, own.length), braking)
        limits = [
            *_contact_limits(world, velocity, allowed.match_rules),
            *(_dribble_limits(world, braking) if allowed.match_rules else ()),
            *edges.limits(velocity, own),
        ]
        velocity = edges.brakeable(_within(velocity, limits))
    return Steering(
        Twist(velocity.x, velocity.y, steering.field_velocity.omega),
        steering.grip and allowed.may_play_ball and not _is_overrun(world, allowed),
        legal_kick(world, steering.kick, allowed, announced)[0] if steering.kick else None,
        steering.target,
        steering.path,
        steering.arrival,
        steering.on_time,
    )


def _is_overrun(world: World, allowed: Restrictions) -> bool:
    """A robot that is pushed, or was too fast at the catch, ends its dribble by letting go."""
    caught, ball = world.game.caught_at, world.ball
    if not (allowed.match_rules and caught and ball):
        return False
    return world.game.carried_to(ball.position) > world.rules.dribble_radius - MARGIN


def _within(velocity: Vec, limits: list[Limit]) -> Vec:
    """Slides along whatever is in the way, and slows down where two limits pinch."""
    for direction, least in limits:
        shortfall = least - velocity.dot(direction)
        if shortfall > 0:
            velocity += direction * shortfall
    for direction, least in limits:
        along = velocity.dot(direction)
        if along < least - 1e-6:
            velocity *= least / along
    return velocity


def _dribble_limits(world: World, braking: float) -> Iterator[Limit]:
    me, game, rules = world.me, world.game, world.rules
    if game.caught_at is None:
        return
    radius = rules.dribble_radius - world.platform.hold_distance - 2 * MARGIN
    ways_back = [touch - me.position for touch in (game.caught_at, *game.retouched_at)]
    edges = [(radius - back.length, back.unit()) for back in ways_back]
    if me.velocity.speed > _COASTING:
        # On a chord the edge comes ever faster, so the way straight ahead must do for braking.
        way = me.linear_velocity.unit()
        edges += [(_chord(back, way, radius), -way) for back in ways_back]
    reverse = rules.dribble_backwards - 2 * MARGIN - game.reversed_by
    for clearance, away in (*edges, (reverse, Vec.polar(1.0, me.pose.heading))):
        yield away, -sqrt(2 * braking * max(clearance, 0.0))


def _chord(centre: Vec, way: Vec, radius: float) -> float:
    """How far it is along `way` to the edge of a circle."""
    return centre.dot(way) + sqrt(max(radius**2 - centre.cross(way) ** 2, 0.0))


def _contact_limits(world: World, velocity: Vec, wary: bool) -> Iterator[Limit]:
    """Towards a robot that it is on course to hit, no faster than can be braked to a touch.

    If `wary`, it also allows for an opponent that steps into its way, or has begun to brake.
    """
    pose, own, platform = world.me.pose, world.me.velocity.linear, world.platform
    offset = world.settings.world.obstacle_offset
    braking = (_WARY_BRAKING_SHARE if wary else _BRAKING_SHARE) * platform.max_acceleration
    touch = _TOUCH_SHARE * world.rules.pushing_speed
    ball = world.ball.position if world.ball else None
    others: tuple[Opponent | Mate, ...] = world.opponents + world.mates
    far = 1.0 + 4 * offset + 2 * max(velocity.length, own.length) ** 2 / braking
    for other in others:
        at = other.pose if isinstance(other, Mate) else other.position
        dx, dy = at.x - pose.x, at.y - pose.y
        distance = hypot(dx, dy) or 1e-6
        if distance > far:
            continue
        closing = max(velocity.x * dx + velocity.y * dy, own.x * dx + own.y * dy) / distance
        # Close by, a small error of its place is a large one of its bearing.
        askew = 0.0 if isinstance(other, Mate) else min(_BEARING * offset / distance, _MOST_ASKEW)
        closing += askew * own.length
        if closing <= 0 or 2 * closing * closing < braking * (distance - 1.0 - 4 * offset):
            continue
        if isinstance(other, Mate):
            moving, slowing, swerve, doubt = other.velocity.linear, 0.0, 0.0, 0.0
        else:
            moving, doubt = other.velocity, _DEVIATIONS * offset
            slowing = wary * min(_SLOWING * moving.length, _MOST_SLOWING)
            swerve = wary * _SWERVE + slowing
        towards = Vec(dx / distance, dy / distance)
        reach = 2 * platform.radius + 0.03
        if ball and _is_between(ball, pose.position, other.position, platform.hold_distance):
            reach = 2 * platform.hold_distance + 0.03  # a contact through the ball counts too
        gap, fleeing = distance - reach, moving.dot(towards) - slowing
        # An error that changes looks like speed, and so a track is slow to show a real change.
        drift = _DRIFT_RATE * doubt / _DEVIATIONS
        fleeing, swerve = fleeing - drift, swerve + drift / 2
        # The robot's momentum counts as much as where it is told to go.
        miss = (
            min(abs((each - moving).unit().cross(towards)) for each in (velocity, own)) * distance
        )
        if gap > MARGIN + doubt and miss > reach + doubt + swerve * min(gap / closing, 1.0):
            continue
        if fleeing < 0:  # it uses up part of the room
            gap *= closing / (closing - fleeing)
        allowed = (
            sqrt(touch**2 + 2 * braking * max(gap - doubt, 0.0)) if gap > -0.06 - doubt else 0.0
        )
        for turn in (-askew, askew) if askew else (0.0,):
            yield -towards.rotated(turn), -hypot(allowed, max(fleeing, 0.0))


def _is_between(ball: Vec, here: Vec, there: Vec, hold: float) -> bool:
    return ball.distance_to_segment(here, there) < 0.6 * hold
