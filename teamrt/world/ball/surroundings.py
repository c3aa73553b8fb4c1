"""What may change the ball's course at the moment of a frame: our own body, and other robots."""

from collections.abc import Sequence
from math import cos, hypot

from teamrt.config.settings import Settings
from teamrt.geometry import Pose, Twist, Vec
from teamrt.world.ball.sliding import BallMotion
from teamrt.world.kalman import Motion
from teamrt.world.sightings import Sighting

_TOUCHING = 0.35  # m beyond a robot's radius within which it may be playing the ball
_FACE = cos(0.5)  # a ball within this angle of a flat face's normal meets the face
_MOUTH = cos(0.35)
_LEAST_IMPACT = 0.4  # m/s


class Surroundings:
    def __init__(
        self,
        settings: Settings,
        pose: Pose,
        velocity: Twist,
        obstacles: Sequence[Sighting],
        carried: Vec | None = None,
    ) -> None:
        #: The ball's velocity in the mouth of one of ours, if it was there a moment ago.
        self.carried = carried
        self._platform, self._ball = settings.platform, settings.ball
        self._pose, self._velocity, self._obstacles = pose, velocity, obstacles

    def robot_near(self, ball: Motion) -> bool:
        x, y, reach = ball.x, ball.y, self._platform.radius + _TOUCHING
        if hypot(x - self._pose.x, y - self._pose.y) < reach:
            return True
        return any(hypot(x - o.x, y - o.y) < reach + o.along**0.5 for o in self._obstacles)

    def rebound(self, ball: BallMotion) -> BallMotion | None:
        """The ball as it comes off our body, if it has been predicted into it (Cunha)."""
        pose, model = self._pose, self._ball
        if hypot(ball.x - pose.x, ball.y - pose.y) > self._platform.radius + model.radius:
            return None
        offset = Vec(ball.x - pose.x, ball.y - pose.y)
        body = self._velocity.linear + offset.left() * self._velocity.omega
        relative = Vec(ball.vx, ball.vy) - body
        normal, distance, restitution = self._surface(offset)
        closing, depth = -relative.dot(normal), distance - offset.dot(normal)
        if closing < _LEAST_IMPACT or depth < 0:
            return None
        sliding = (relative + normal * closing) * model.tangential_restitution
        change = sliding + normal * (closing * restitution) - relative
        after, since = ball.copy(), depth / closing
        if restitution:  # else it is in the mouth, whose handler stops the spin
            after.strike(since, model)
        after.x, after.y = ball.x + change.x * since, ball.y + change.y * since
        after.vx, after.vy = ball.vx + change.x, ball.vy + change.y
        # The body is not quite the shape assumed here.
        after.jolt(0.02, (0.25 * closing) ** 2)
        return after

    def _surface(self, offset: Vec) -> tuple[Vec, float, float]:
        """Where the ball meets us: the normal, the centres' distance along it, the restitution."""
        platform, model, outward = self._platform, self._ball, offset.unit()
        ahead = Vec.polar(1.0, self._pose.heading)
        if outward.dot(ahead) > _MOUTH:
            return ahead, platform.hold_distance, 0.0
        for face in platform.push_faces:
            normal = ahead.rotated(face)
            if outward.dot(normal) > _FACE:
                return normal, platform.face_distance + model.radius, model.normal_restitution
        return outward, platform.radius + model.radius, model.normal_restitution
