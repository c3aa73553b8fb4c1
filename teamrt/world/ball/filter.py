"""The ball's course over the ground: calm while it rolls, yet quick to notice a kick.

One Kalman filter cannot be both, so a few compete. Each tells another story about the last
frames (nothing happened, it was nudged, kicked, put down elsewhere, or came off our body), and
the likeliest leads.
"""

from math import hypot
from operator import itemgetter
from typing import Protocol

from teamrt.config.tables.field import BallModel
from teamrt.geometry import Vec
from teamrt.world.ball.sliding import BallMotion
from teamrt.world.ball.surroundings import Surroundings
from teamrt.world.sightings import NOISE_TIME, Sighting

_FREE = 0.02  # m²/s³ of unexplained acceleration of a ball left alone
_ADRIFT = 0.15  # of one that rolls, where lasting errors may have misled the filter
_DRIBBLED = 0.6
_DRIBBLE_SPEED = 0.4  # m/s
_AT_REST, _NUDGE, _KICK = 0.2**2, 0.8**2, 4.5**2  # variances of a velocity, or of its change
_KICK_MOMENTS, _MOMENT = 4, 0.4  # how many are tried, and their spacing in frames
# Surprises from which it is worth asking whether the ball was jolted, or put down elsewhere.
_SUSPICIOUS_NEAR_ROBOT, _SUSPICIOUS, _ASTONISHING = 3.0, 6.0, 25.0
# A story's cost is minus the log of its odds against the likeliest.
_JOLT_COST_NEAR_ROBOT, _JOLT_COST = 5.5, 7.5
_PUT_DOWN_COST = 4.0  # on top of a jolt's
_MOVING_AT_FIRST_SIGHT_COST = 1.0
_STRAINED, _STRAIN_COST = 4.0, 2.0  # the strain from which a nudge is tried, and its cost
_REBOUND_COST = -1.0
_HOPELESS = 10.0
_MOST_STORIES = 8

_Story = tuple[float, BallMotion]
_cost = itemgetter(0)


class BallFilter(Protocol):
    """Estimates position and velocity from the sightings of one ball."""

    @property
    def motion(self) -> BallMotion: ...

    def see(
        self,
        time: float,
        seen: Sighting,
        model: BallModel,
        lands: float,
        around: Surroundings | None,
    ) -> None:
        """A ball in the air `lands` at that time. `around` is None for a ball above the robots."""

    def mirror(self) -> None: ...


class CompetingFilters:
    def __init__(self, time: float, seen: Sighting) -> None:
        self.motion = BallMotion.first_seen(time, seen, _AT_REST)
        self._surprised = False
        self._stories = [(0.0, self.motion)]
        for variance in _NUDGE, _KICK:
            moving = BallMotion.first_seen(time, seen, variance)
            self._stories.append((_MOVING_AT_FIRST_SIGHT_COST, moving))

    def see(
        self,
        time: float,
        seen: Sighting,
        model: BallModel,
        lands: float,
        around: Surroundings | None,
    ) -> None:
        leader, stories = self.motion, self._stories
        elapsed = time - leader.time
        near_robot = around is not None and around.robot_near(leader)
        dribbled = near_robot and hypot(leader.vx, leader.vy) > _DRIBBLE_SPEED
        for _, motion in stories:
            rolls = seen.lasting_along and hypot(motion.vx, motion.vy) > _DRIBBLE_SPEED
            motion.move_on(
                time, _DRIBBLED if dribbled else _ADRIFT if rolls else _FREE, model, lands
            )
        if around and (rebound := around.rebound(leader)):
            stories.append((_REBOUND_COST, rebound))
        established, surprise, warned = len(stories), leader.surprise(seen), self._surprised
        self._surprised = surprise > (_SUSPICIOUS_NEAR_ROBOT if near_robot else _SUSPICIOUS)
        jolt_cost = _JOLT_COST_NEAR_ROBOT if near_robot else _JOLT_COST
        if self._surprised:
            # The earliest moment lies before the last frame, which would have shown a hard kick.
            moments = _KICK_MOMENTS - (surprise > _ASTONISHING)
            carried = around.carried if around else None
            jolts = _jolts(stories[0][1], elapsed, moments, model, carried)
            stories += [(jolt_cost, each) for each in jolts]
        elif leader.strain(seen) > _STRAINED:
            nudged = leader.copy()
            nudged.jolt(NOISE_TIME, _NUDGE)
            stories.append((_STRAIN_COST, nudged))
        stories = [(cost + motion.misfit(seen), motion) for cost, motion in stories]
        for _, motion in stories:
            motion.correct(seen)
        # With nobody there to kick, one odd sighting is not believed until the next bears it out.
        credible = stories[:] if near_robot or warned else stories[:established]
        if surprise > _ASTONISHING:
            put_down = jolt_cost + _PUT_DOWN_COST, BallMotion.first_seen(time, seen, _AT_REST)
            if put_down[0] < min(stories, key=_cost)[0]:
                credible = [(0.0, leader)]  # too far for a kick
            stories.append(put_down)
        self.motion = min(credible, key=_cost)[1]
        self._keep_likely(stories)

    def mirror(self) -> None:
        for _, motion in self._stories:
            motion.mirror()

    def _keep_likely(self, stories: list[_Story]) -> None:
        stories.sort(key=_cost)
        best = stories[0][0]
        self._stories = [
            (min(cost - best, _HOPELESS), motion)
            for place, (cost, motion) in enumerate(stories)
            if motion is self.motion or (place < _MOST_STORIES and cost - best < _HOPELESS)
        ]


def _jolts(
    motion: BallMotion, elapsed: float, moments: int, model: BallModel, carried: Vec | None
) -> list[BallMotion]:
    """A nudge, and kicks at several moments: knowing when the ball left sharpens its velocity."""
    nudged, *kicked = jolts = [motion.copy() for _ in range(1 + moments)]
    nudged.jolt(elapsed, _NUDGE)
    for moment, each in enumerate(kicked):
        each.jolt(elapsed * _MOMENT, _KICK, elapsed * _MOMENT * moment)
        each.strike(elapsed * _MOMENT * (moment + 0.5), model, carried)
    return jolts
