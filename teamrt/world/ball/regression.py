"""The ball's velocity by a sliding linear regression, as in Cunha's thesis, for comparison."""

from collections import deque
from statistics import linear_regression

from teamrt.config.tables.field import BallModel
from teamrt.world.ball.sliding import BallMotion
from teamrt.world.ball.surroundings import Surroundings
from teamrt.world.kalman import Motion
from teamrt.world.sightings import Sighting

_FEWEST, _MOST = 3, 10
_MISSES = 3
_LARGE_MARGIN = 2.5**2  # surprise; the thesis gives no figure


class SlidingRegression:
    """A line through the last ten sightings, or three once the prediction has failed thrice."""

    def __init__(self, time: float, seen: Sighting) -> None:
        self.motion = BallMotion.first_seen(time, seen, 1.0)
        self._samples = deque([(time, seen.x, seen.y)], maxlen=_MOST)
        self._misses = 0

    def see(
        self,
        time: float,
        seen: Sighting,
        model: BallModel,
        lands: float,
        around: Surroundings | None,
    ) -> None:
        expected, samples = self.motion, self._samples
        expected.advance(time, 0.0)
        if around and (rebound := around.rebound(expected)):
            # As if the ball had come from inside the robot.
            expected, recent = rebound, [then for then, _, _ in samples][-_FEWEST:]
            samples.clear()
            samples.extend(
                (t, rebound.x + rebound.vx * (t - time), rebound.y + rebound.vy * (t - time))
                for t in recent
            )
        samples.append((time, seen.x, seen.y))
        self._misses = self._misses + 1 if expected.surprise(seen) > _LARGE_MARGIN else 0
        if self._misses == _MISSES:
            self._misses = 0
            while len(samples) > _FEWEST:
                samples.popleft()
        ages = [then - time for then, _, _ in samples]
        vx, x = linear_regression(ages, [x for _, x, _ in samples])
        vy, y = linear_regression(ages, [y for _, _, y in samples])
        share = 2 / len(samples)
        along, across = (seen.along * share, 0.0, 0.01), (seen.across * share, 0.0, 0.01)
        self.motion = BallMotion(Motion(time, x, y, vx, vy, along, across))

    def mirror(self) -> None:
        self.motion.mirror()
        self._samples = deque([(t, -x, -y) for t, x, y in self._samples], maxlen=_MOST)
