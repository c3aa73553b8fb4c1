"""Hendriks' hard conditions and partial rankings, which shooter and pusher both apply."""

from math import pi

from roles.push.meeting import Meeting, push_angle
from teamrt.api import Pose, Vec, World, falling, wrap

WORTHLESS_DISTANCE = 12.0  # m from the target, at which a push's scatter is a goal wide
_WIDENING = 0.04  # m of lane for every metre, for the scatter of kick and push
_OVER_HALFWAY = 0.3  # m, for the error of the ball's place
_KEEPERS_RANGE = 0.7  # goal widths from its middle within which an opponent is their keeper
_ZONE_SLACK = 0.3  # m, so that a pusher on the zone's edge does not flicker out of it
_NEAR = 0.4  # of the weight; distance and angle decide how well a push is aimed
_ANGLE = 0.4  # of the weight
_TURN = 0.2  # of the weight; a turn costs only time


def is_shot(world: World, target: Vec) -> bool:
    return target.distance_to(world.field.their_goal) <= world.field.goal_width / 2


def in_zone(world: World, place: Vec, margin: float = 0.0) -> bool:
    """Whether a place is in the trapezium before their goal."""
    push, depth = world.settings.push, world.field.length / 2 - place.x
    widening = (push.zone_far_width - push.zone_near_width) / push.zone_depth
    width = push.zone_near_width + widening * depth
    return 0 < depth < push.zone_depth + margin and abs(place.y) < width / 2 + margin


def field_players(world: World) -> list[Vec]:
    """Opponents but for their keeper, who moves and so counts towards a shot's chance instead."""
    goal = world.field.their_goal
    return [
        at
        for at in world.opponents_in(0.0)
        if at.distance_to(goal) > _KEEPERS_RANGE * world.field.goal_width
    ]


def _is_free(start: Vec, end: Vec, width: float, obstacles: list[Vec]) -> bool:
    way = end - start
    return all(
        at.distance_to_segment(start, end) > width + _WIDENING * at.distance_to(start)
        for at in obstacles
        if (at - start).dot(way) > 0
    )


def throughout(world: World, ball: Vec, pusher: Vec, point: Vec, target: Vec) -> dict[str, bool]:
    """The four conditions that must hold until the ball is pushed."""
    radius, others = world.platform.radius, field_players(world)
    lane, shot = radius + world.settings.ball.radius, is_shot(world, target)
    return {
        "ball's way is free": _is_free(ball, point, lane, others)
        and _is_free(point, target, lane, others),
        "pusher's way is free": _is_free(pusher, point, 2 * radius, world.opponents_in(0.0)),
        "intercept is in their half": not shot or point.x > _OVER_HALFWAY,
        "pusher is before the goal": not shot or in_zone(world, pusher, _ZONE_SLACK),
    }


def before_the_pass(world: World, ball: Vec, pusher: Vec, speed: float) -> dict[str, bool]:
    push = world.settings.push
    return {
        "pusher is far enough": ball.distance_to(pusher) > push.least_distance,
        "pusher is slow enough": speed < push.calm_speed,
    }


def partial_rankings(
    meeting: Meeting, pusher: Pose, target: Vec, weight: float
) -> dict[str, float]:
    """Distance to the target, push angle and the turn needed; together at most `weight`."""
    distance = meeting.point.distance_to(target)
    angle = push_angle(meeting.incoming, meeting.impact.outgoing)
    turn = abs(wrap(meeting.pose.heading - pusher.heading))
    return {
        "near": falling(distance, zero_at=WORTHLESS_DISTANCE, weight=_NEAR * weight),
        "angle": falling(angle, zero_at=pi, weight=_ANGLE * weight),
        "turn": falling(turn, zero_at=pi, weight=_TURN * weight),
    }
