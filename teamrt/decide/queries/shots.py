"""How likely a shot is to go in, and which is likeliest."""

from collections.abc import Sequence
from math import cos, exp, hypot

from attrs import frozen

from teamrt.ball.course import kick_range, kick_time
from teamrt.ball.flight import lob_height, lob_speed
from teamrt.decide.skill import falling
from teamrt.geometry import Vec
from teamrt.motion.commands import Kick
from teamrt.world.entities import Mate, Opponent
from teamrt.world.world import World

_AIMS = (-0.9, -0.75, -0.55, 0.0, 0.55, 0.75, 0.9)  # of the way from the middle to a post
_SCATTER = 0.022  # rad, of kicker and aim together
_KEEPER_REACTION = 0.22  # s
_READING_A_LOB = 0.12  # s more, since cameras are slow to tell where a high ball goes
_FIELD_REACTION = 0.3  # s; a field player is not waiting for the shot
_AIMING = 0.1  # s from the choice to the kick
_UNSURE = 0.11  # m by which a track lags behind an opponent that steps in
_LAGS_MORE = 0.8  # m more for each metre of a camera's lasting error
_UNSURE_SPEED = 0.4  # m/s by which its speed does
_LOB_AT_THE_LINE = 0.35  # m up, well under the bar
_LOB_SCATTER = 0.05  # m of height for each metre of a lob, from the error of the kicker's speed
_LOB_WINDOW = 0.4  # m by which it may be too high or too low at the line
_KEEPER_OUT = 0.5  # m before the goal line, where a keeper that is out of sight is taken to be
_SURELY_SEEN = 7.5  # m from their goal within which a keeper would have a track
_SEES_LESS = 8.0  # m less for each metre of a camera's lasting error
_SHADOW = 2.0  # radii beside the line of sight within which a robot may have hidden it
_STRAFING = 0.5  # m/s across the shot, from which a robot has aimed on the way
_GIVES_GROUND = 0.55, 0.8  # s in which a keeper begins to get back under a lob, and has
_STEADY = 1.25  # factor on the chance of the shot chosen before
_PER_RADIAN = 0.1  # of chance that a turn costs, since the keeper moves meanwhile
_BEHIND = 0.2  # m behind the ball from which an opponent cannot block
_AIR = 0.1  # m by which a lob clears a robot as often as not: the error of its length
_KEEPS_COURSE = 0.5  # s for which an opponent's drift is trusted
_CROSSES_FROM = 4.0  # m; a team-mate further off a shot's line cannot get there in time
_STEERS = 0.25  # of a t²: it steers for its target with about half its acceleration
_LEAST_SPREAD = 0.04  # m, of the ball's own place
_AS_NORMAL = 1.7  # scales a logistic curve to the normal distribution


@frozen
class Shot:
    """A shot that could be made: `Intent(Aim(shot.target, shot.kick))`."""

    target: Vec
    kick: Kick
    #: From 0 to 1: that it goes in.
    chance: float


def best_shot(world: World, before: Shot | None = None) -> Shot:
    """The likeliest shot from here, flat or lob. The one chosen `before` steadies the aim."""
    field, platform, here = world.field, world.platform, world.me.position
    room = field.goal_width / 2 - world.settings.ball.radius
    goal, blockers = field.their_goal, with_their_keeper(world)
    shots = []
    for share in _AIMS:
        target = Vec(goal.x, share * room)
        kicks = [Kick(platform.hardest_kick)]
        if platform.lob_angle > 0:
            distance = here.distance_to(target) - platform.hold_distance
            speed = lob_speed(distance, _LOB_AT_THE_LINE, platform.lob_angle)
            if speed <= platform.hardest_kick:
                kicks.append(Kick(speed, lob=True))
        shots += [Shot(target, kick, shot_chance(world, target, kick, blockers)) for kick in kicks]

    def preference(shot: Shot) -> float:
        same = before and (before.target, before.kick.lob) == (shot.target, shot.kick.lob)
        turn = abs(world.me.pose.to_local(shot.target).angle)
        return shot.chance * (_STEADY if same else 1.0) - _PER_RADIAN * turn

    return max(shots, key=preference)


def with_their_keeper(world: World) -> tuple[Opponent, ...]:
    """The opponents, and a keeper in its usual place if that is too far off or hidden."""
    here, goal, places = world.me.position, world.field.their_goal, world.opponents_in(0.0)
    if any(at.distance_to(goal) < world.field.goal_width for at in places):
        return world.opponents
    stand, shadow = goal.towards(here, _KEEPER_OUT), _SHADOW * world.platform.radius
    sure = _SURELY_SEEN - _SEES_LESS * world.settings.world.obstacle_offset
    far = here.distance_to(goal) > min(world.platform.camera_range - 1.0, sure)
    hidden = any(at.distance_to_segment(here, stand) < shadow for at in places)
    return (*world.opponents, Opponent(stand)) if far or hidden else world.opponents


def shot_chance(
    world: World, target: Vec, kick: Kick, blockers: Sequence[Opponent] | None = None
) -> float:
    """From 0 to 1: that this kick goes in, past all `blockers`, by default the opponents."""
    platform, field, ball = world.platform, world.field, world.settings.ball
    start = world.me.position.towards(target, platform.hold_distance)
    way = target - start
    length = max(way.length, 1e-6)
    ux, uy = way.x / length, way.y / length
    speed = max(kick.speed * (cos(platform.lob_angle) if kick.lob else 1.0), 1e-6)
    if max(start.x, world.me.pose.x) >= field.their_goal.x or kick_range(kick.speed, ball) < length:
        return 0.0
    inside_post = (field.goal_width / 2 - abs(target.y)) * abs(ux) - ball.radius
    result = _passes(inside_post, length)
    if kick.lob:
        result *= 2 * _passes(_LOB_WINDOW, 0.0, _LOB_SCATTER * length) - 1
    for mate in world.mates:
        if (along := (mate.position - start).dot(way) / length) > 0 and not kick.lob:
            aside = mate.position.distance_to_segment(start, target)
            if aside < _CROSSES_FROM:
                time = kick_time(min(along, length), speed, ball)
                aside = min(aside, _gap_in_passing(world, mate, start, target, time))
            result *= _passes(aside - platform.radius - ball.radius, 0.0)
    doubt = world.settings.world.obstacle_offset
    aiming = _AIMING * (abs(world.me.velocity.vx * uy - world.me.velocity.vy * ux) < _STRAFING)
    for blocker in world.opponents if blockers is None else blockers:
        at, drift = blocker.position, blocker.velocity
        dx, dy = at.x - start.x, at.y - start.y
        along = dx * ux + dy * uy
        if along < -_BEHIND:
            continue
        over = 0.0
        if kick.lob:
            edges = (along - platform.radius - ball.radius, along + platform.radius)
            lowest = min(lob_height(kick.speed, platform.lob_angle, edge) for edge in edges)
            over = _passes(lowest - platform.height - _AIR, 0.0, _LOB_SCATTER * along)
        keeper = hypot(at.x - target.x, at.y) < field.goal_width
        time = along / speed if kick.lob else kick_time(min(along, length), speed, ball)
        reaction = _KEEPER_REACTION + _READING_A_LOB * kick.lob if keeper else _FIELD_REACTION
        moving = max(0.0, time - reaction)
        reach = platform.radius + ball.radius + platform.max_acceleration / 2 * moving**2
        # It may keep its speed or brake, so the nearer of the two counts.
        aside = dx * uy - dy * ux
        drifted = aside + (drift.x * uy - drift.y * ux) * min(aiming + time, _KEEPS_COURSE)
        gap = 0.0 if aside * drifted < 0 else min(abs(aside), abs(drifted))
        if keeper:
            over *= falling(moving, full_at=_GIVES_GROUND[0], zero_at=_GIVES_GROUND[1], weight=1.0)
        unsure = _UNSURE + _UNSURE_SPEED * min(time, _FIELD_REACTION) + _LAGS_MORE * doubt
        result *= over + (1 - over) * _passes(
            gap - reach - (0.0 if keeper else unsure), along, doubt
        )
    return result


def _gap_in_passing(world: World, mate: Mate, start: Vec, target: Vec, time: float) -> float:
    """How near to a shot's line a team-mate comes while the ball passes it, after `time`."""
    gaps = []
    for moment in (time, time + 2 * _AIMING):
        at = mate.position + mate.linear_velocity * moment
        if goal := mate.report.target:
            at += (goal.position - at).limited(
                _STEERS * world.platform.max_acceleration * moment**2
            )
        gaps.append((target - start).unit().cross(at - start))
    return 0.0 if gaps[0] * gaps[1] < 0 else min(map(abs, gaps))


def _passes(clearance: float, distance: float, doubt: float = 0.0) -> float:
    """A logistic curve, close to the normal distribution's."""
    spread = hypot(_LEAST_SPREAD + _SCATTER * max(distance, 0.0), doubt)
    return 1 / (1 + exp(min(50.0, -_AS_NORMAL * clearance / spread)))
