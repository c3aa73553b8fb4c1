"""The ball's course over the ground: calm while it rolls, yet quick to notice a kick.

One Kalman filter cannot be both, so a few compete. Each tells another story about the last
frames (nothing happened, it was nudged, kicked, put down elsewhere, or came off our body), and
the likeliest leads.
"""

from math import hypot
from operator import itemgetter
from typing import Protocol

from teamrt.world.kalman import Motion
from teamrt.world.sightings import Sighting
from teamrt.world.surroundings import Surroundings

_FREE = 0.02  # m²/s³ of unexplained acceleration of a ball left alone
_DRIBBLED = 0.6
_DRIBBLE_SPEED = 0.4  # m/s
_JOLTS = (0.8**2, 6.0**2)  # variances of a nudge and of a kick
_SUSPICIOUS = 3.0  # surprise from which a jolt is worth considering
_ASTONISHING = 25.0  # and from which it may have been picked up and put down
_AT_REST = 0.2**2
# A story's cost is minus the log of its odds against the leader.
_JOLT_COST = 8.0
_JOLT_COST_NEAR_ROBOT = 5.5
_MOVING_AT_FIRST_SIGHT_COST = 1.0
_PUT_DOWN_COST = 4.0  # on top of a jolt's
_REBOUND_COST = -1.0
_HOPELESS = 11.0
_MOST_STORIES = 5


class BallFilter(Protocol):
    """Estimates position and velocity from the sightings of one ball."""

    @property
    def motion(self) -> Motion: ...

    def see(
        self, time: float, seen: Sighting, deceleration: float, around: Surroundings | None
    ) -> None:
        """`around` is None for a ball above the robots."""

    def mirror(self) -> None: ...


class CompetingFilters:
    def __init__(self, time: float, seen: Sighting) -> None:
        self.motion = Motion.first_seen(time, seen, _AT_REST)
        self._stories = [(0.0, self.motion)]
        self._stories += [
            (_MOVING_AT_FIRST_SIGHT_COST, Motion.first_seen(time, seen, jolt)) for jolt in _JOLTS
        ]

    def see(
        self, time: float, seen: Sighting, deceleration: float, around: Surroundings | None
    ) -> None:
        leader, stories = self.motion, self._stories
        elapsed = time - leader.time
        near_robot = around is not None and around.robot_near(leader)
        dribbled = near_robot and hypot(leader.vx, leader.vy) > _DRIBBLE_SPEED
        for _, motion in stories:
            motion.advance(time, _DRIBBLED if dribbled else _FREE, deceleration)
        if around and (rebound := around.rebound(leader)):
            stories.append((_REBOUND_COST, rebound))
        established = len(stories)
        surprise = leader.surprise(seen)
        cost, likeliest = stories[0]
        cost += _JOLT_COST_NEAR_ROBOT if near_robot else _JOLT_COST
        if surprise > _SUSPICIOUS:
            for variance in _JOLTS:
                jolted = likeliest.copy()
                jolted.jolt(elapsed, variance)
                stories.append((cost, jolted))
        if len(stories) == 1:
            leader.correct(seen)
            return
        stories = [(cost + motion.misfit(seen), motion) for cost, motion in stories]
        # With nobody there to kick, one odd sighting is not believed until the next bears it out.
        self.motion = min(stories if near_robot else stories[:established], key=itemgetter(0))[1]
        for _, motion in stories:
            motion.correct(seen)
        if surprise > _ASTONISHING:
            put_down = Motion.first_seen(time, seen, _AT_REST)
            stories.append((cost + _PUT_DOWN_COST, put_down))
            if stories[-1][0] < min(stories[:-1], key=itemgetter(0))[0]:
                self.motion = leader  # too far for a kick
        self._keep_likely(stories)

    def _keep_likely(self, stories: list[tuple[float, Motion]]) -> None:
        stories.sort(key=itemgetter(0))
        best = stories[0][0]
        self._stories = [
            (min(cost - best, _HOPELESS), motion)
            for place, (cost, motion) in enumerate(stories)
            if motion is self.motion or (place < _MOST_STORIES and cost - best < _HOPELESS)
        ]

    def mirror(self) -> None:
        for _, motion in self._stories:
            motion.mirror()
