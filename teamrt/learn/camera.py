"""Learns the camera's errors from where it sees team-mates, which say where they are."""

from math import inf, sqrt

from teamrt.config.settings import Settings
from teamrt.geometry import Pose, Vec
from teamrt.learn.figure import Figure, Scatter
from teamrt.world.entities import Estimate, Me
from teamrt.world.percepts import VisionFrame
from teamrt.world.sightings import WHOLE_SCALE_FROM

_PERIOD = 0.09  # s from one look to the next: just under a calm robot's
_REPEATS = 20.0  # looks that share one error of a pose, which lasts about 2 s
_FARTHEST = 7.0  # m; beyond it, only the sightings that fall short may be reported
_NOISE_SHOWS_FROM = 4.0  # m; nearer, an obstacle's shape hides the camera's noise
_SLOW, _SLOW_TURN = 1.5, 1.0  # m/s and rad/s at which 30 ms of doubt are a few centimetres
_SURE = 0.1  # m, of the own pose
_ASIDE, _SHORT = 0.7, 0.2  # m, and share of the distance, within which a sighting is the mate
_POSES = 0.07  # m by which two robots' poses differ at best
_FEWEST = 15  # looks before a scatter is believed
_MEMORY = 600
# Less than these is what a good camera and a good link leave, and counts as none.
_LEAST_NOISE, _LEAST_OFFSET = 0.7, 0.06


class CameraLearner:
    def __init__(self, settings: Settings) -> None:
        self._world = world = settings.world
        scale, skew = world.range_scale, world.camera_skew
        self.range_scale = Figure(scale, 0.04, 0.003, 0.85 * scale, 1.15 * scale)
        self.skew = Figure(skew, 0.015, 0.002, skew - 0.06, skew + 0.06)
        self._noise = Scatter(world.lasting_noise + 1, 1.0, 25.0, _MEMORY)
        self._offset = Scatter(world.obstacle_offset**2, _POSES**2, 0.4**2, _MEMORY)
        self._looked = -inf

    @property
    def lasting_noise(self) -> float | None:
        excess = self._noise.value - 1
        return None if self._noise.count < _FEWEST else excess * (excess > _LEAST_NOISE)

    @property
    def obstacle_offset(self) -> float | None:
        offset = sqrt(max(self._offset.value, 0.0))
        return None if self._offset.count < _FEWEST else offset * (offset > _LEAST_OFFSET)

    def see(self, now: float, frame: VisionFrame, present: Estimate) -> None:
        me = present.me
        calm = me.velocity.speed < _SLOW and abs(me.velocity.omega) < _SLOW_TURN
        if now - self._looked < _PERIOD or not (calm and me.localised and me.uncertainty < _SURE):
            return
        self._looked, age = now, now - frame.captured
        if not 0 <= age < 1:
            return
        camera = pose_earlier(me, age)
        for mate in present.mates:
            expected = camera.to_local(mate.position - mate.linear_velocity * age)
            near = 1.0 < expected.length < _FARTHEST and mate.velocity.speed < _SLOW
            if near and (seen := _the_only_one(expected, frame.obstacles)):
                self._compare(expected.length, seen)

    def _compare(self, distance: float, seen: Vec) -> None:
        """`seen` has x along the line on which the team-mate should be."""
        world = self._world
        along = (world.sighting_noise + world.range_noise * distance**2) ** 2
        across = (world.sighting_noise + world.bearing_noise * distance) ** 2
        noise, offset = max(self._noise.value, 1.0), max(self._offset.value, _POSES**2)
        aside = seen.y - self.skew.value * distance
        self._offset.see(aside**2 - across * noise)
        self.skew.see(seen.angle, sqrt(across * noise + offset) / distance, _REPEATS)
        if distance > _NOISE_SHOWS_FROM:
            beyond = seen.x - self.range_scale.value * distance
            self._noise.see((beyond**2 - max(self._offset.value, 0.0)) / along)
        if distance > WHOLE_SCALE_FROM:
            deviation = sqrt(along * noise + offset) / distance
            self.range_scale.see(seen.x / distance, deviation, _REPEATS / 2)


def pose_earlier(me: Me, seconds: float) -> Pose:
    at = me.position - me.linear_velocity * seconds
    return Pose(at.x, at.y, me.pose.heading - me.velocity.omega * seconds)


def _the_only_one(expected: Vec, obstacles: tuple[Vec, ...]) -> Vec | None:
    """The sighting near a place, turned so that the place lies ahead; None if there are two."""
    way, distance = expected.unit(), expected.length
    reach = _ASIDE + _SHORT * distance
    near = [
        Vec(way.dot(each), way.cross(each))
        for each in obstacles
        if abs(way.cross(each)) < _ASIDE and abs(way.dot(each) - distance) < reach
    ]
    return near[0] if len(near) == 1 else None
