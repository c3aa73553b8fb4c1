"""An opponent that follows a receiver. It does what the receiver did a moment before.

The receiver's own report tells that much better than a track does, which is slow to show that a
far robot has set off.
"""

from teamrt.geometry import Vec
from teamrt.world.entities import Mate
from teamrt.world.world import World

MARKS = 1.8
"""Metres from a receiver within which an opponent follows it."""

UNDER_WAY = 0.7
"""Metres a second from which a run has begun. A slower receiver may wait for the kick."""

_LAG = 0.55  # s: its camera, its tracker and its wheels
_TRACK_LAG = 0.8  # s more for each metre of lasting error, by which our track of it is behind
_SO_FAR = 0.75  # of its present speed that a receiver has had over that time
_SHARE = 0.85  # of the receiver's way that it must go, being nearer to the ball


def followed(world: World, receiver: Mate, target: Vec, time: float) -> Vec:
    """How far a marker has moved after `time`, if the receiver runs to the target from now on."""
    velocity, run = receiver.linear_velocity, target - receiver.position
    behind = _LAG + _TRACK_LAG * world.settings.world.obstacle_offset
    since = time - _LAG
    ahead = velocity * (since * _SO_FAR)
    if since > 0:
        push = run.unit() * (world.platform.max_acceleration * since**2 / 2)
        ahead = (velocity * since + push).limited(run.length)
    return (velocity * (behind * _SO_FAR) + ahead) * _SHARE


def gap_to_lane(start: Vec, end: Vec, now: Vec, later: Vec) -> float:
    """How near to a lane a robot has come between two places; it stops once it is in it."""
    way = end - start
    crosses = way.cross(now - start) * way.cross(later - start) < 0
    abreast = 0 < way.dot(later - start) < way.dot(way)
    return 0.0 if crosses and abreast else later.distance_to_segment(start, end)
