"""Whether the ball is on its way into our goal, and where to meet it."""

from math import inf

from attrs import evolve, frozen

from roles.keeping.stance import depth
from teamrt.api import Ball, Vec, World, clamp
from teamrt.ball.course import ball_after, time_to_cover
from teamrt.ball.flight import fly

_SLOWEST = 0.25  # m/s towards the goal line; less may be noise
_STEP = 0.1  # m between the places tried along a high ball's way
_HEADROOM = 0.15  # m by which a ball should be lower than the keeper
_INTO_GOAL = 0.2  # m behind the line that the keeper's centre may go, to get under a lob
_POST = 0.125  # m that a post reaches into the field
_AIR = 0.05  # m kept to a post
_LONGEST_CURVE = 3.0  # s
_FLATTEST = 0.1  # least share of a shot's way towards the line; flatter ones count as this


@frozen
class Threat:
    """The ball's way to the goal line. One that seems just wide is taken to be just inside."""

    ball: Ball
    way: Vec
    #: Metres and seconds to the goal line.
    length: float
    time: float
    #: Metres by which it seems to pass outside a post; negative between them.
    wide_by: float


def is_loose(world: World) -> bool:
    ours = world.me.has_ball or any(mate.has_ball for mate in world.mates)
    return not (ours or any(each.has_ball for each in world.opponents))


def threat(world: World) -> Threat | None:
    """None unless the ball will get as far as our goal line."""
    ball = world.ball
    if ball is None or ball.velocity.x > -_SLOWEST or depth(world, ball.position) < 0:
        return None
    at, half = ball.position, world.field.goal_width / 2
    course = ball.velocity
    if abs(course.cross(ball.slip)) > 1e-6:  # it curves
        time = time_to(world, ball, depth(world, at) * course.length / -course.x)
        course = ball_after(ball, world.settings.ball, min(time, _LONGEST_CURVE)).position - at
        if course.x >= 0:
            return None
    y = at.y - course.y / course.x * depth(world, at)
    inside = half - world.settings.ball.radius
    path = Vec(world.field.our_goal.x, clamp(y, -inside, inside)) - at
    time = time_to(world, ball, path.length)
    return Threat(ball, path.unit(), path.length, time, abs(y) - half) if time < inf else None


def time_to(world: World, ball: Ball, distance: float) -> float:
    # Half the friction: a ball that seems to stop just short may not.
    friction = 0.0 if ball.height else world.settings.ball.deceleration / 2
    model = evolve(world.settings.ball, deceleration=friction)
    return time_to_cover(ball, model, max(distance, 0.0))


def station(world: World, shot: Threat) -> float:
    """How far along the ball's way to stand: the nearest place at which it can be stopped."""
    ball, platform = shot.ball, world.platform
    nearest = (world.me.position - ball.position).dot(shot.way)
    last = _last_station(world, shot, 0.0)
    along = min(nearest, last)
    if not ball.height:
        return along
    touch = platform.radius + world.settings.ball.radius
    last = _last_station(world, shot, _INTO_GOAL)
    # A ball that is too high here is met further back, where it has come down.
    while along < last and _height(world, ball, along - touch) > platform.height - _HEADROOM:
        along += _STEP
    return min(along, last)


def _last_station(world: World, shot: Threat, into_goal: float) -> float:
    radius, way = world.platform.radius, shot.way
    least = -into_goal if into_goal else radius
    along = shot.length + least / min(way.x, -_FLATTEST)
    if abs(shot.ball.position.y + way.y * along) > world.field.goal_width / 2 - _AIR:
        along = shot.length + (radius + _POST + _AIR) / min(way.x, -_FLATTEST)
    return along


def clear_of_posts(world: World, place: Vec) -> Vec:
    """Between the posts the body has less room than the ball."""
    radius = world.platform.radius + _AIR
    sunk = clamp(1 - (depth(world, place) - _POST / 2) / (radius + _POST / 2), 0.0, 1.0)
    if not sunk:
        return place
    reach = world.field.goal_width / 2 - radius * (sunk * (2 - sunk)) ** 0.5
    return Vec(place.x, clamp(place.y, -reach, reach))


def _height(world: World, ball: Ball, distance: float) -> float:
    restitution = world.settings.ball.ground_restitution
    return fly(ball.height, ball.vertical_speed, restitution, time_to(world, ball, distance))[0]
