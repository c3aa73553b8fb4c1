"""A ball's bounce off a flat face of a robot, and how to meet it so that it leaves as wanted.

After Hendriks, *Pushing further*. The inverses are in closed form; None means no bounce does it.
"""

from math import atan2, sqrt

from attrs import frozen

from teamrt.config.settings import Settings
from teamrt.geometry import ZERO, Pose, Vec, wrap

__all__ = ["Impact", "Restitution", "stance"]


@frozen
class Impact:
    """One bounce, in the field frame."""

    #: The face's outward unit vector.
    normal: Vec
    robot: Vec
    outgoing: Vec


@frozen
class Restitution:
    """The shares of the ball's speed, relative to the face, that come back and that go on."""

    normal: float
    tangential: float

    @staticmethod
    def of(settings: Settings) -> "Restitution":
        """The robot recoils a little, which the ball lacks afterwards."""
        ball, mass = settings.ball, settings.platform.mass
        normal = (1 + ball.normal_restitution) * mass / (mass + ball.mass) - 1
        return Restitution(normal, ball.tangential_restitution)

    def rebound(self, incoming: Vec, normal: Vec, robot: Vec = ZERO) -> Vec:
        """The ball's velocity afterwards."""
        relative = incoming - robot
        into = (self.normal + self.tangential) * relative.dot(normal)
        return robot + relative * self.tangential - normal * into

    def static(self, incoming: Vec, direction: Vec) -> Impact | None:
        """A standing robot, which has a say in the direction only."""
        return self.at_velocity(incoming, direction, ZERO)

    def at_velocity(self, incoming: Vec, direction: Vec, robot: Vec) -> Impact | None:
        """The face that sends the ball in a direction, for a robot with this velocity.

        As the face turns, the outgoing velocity runs round a circle; the direction cuts it.
        """
        way, relative = direction.unit(), incoming - robot
        centre = robot + relative * self._shift
        squared = self._spread**2 * relative.dot(relative) - centre.cross(way) ** 2
        if squared < 0 or (speed := centre.dot(way) + sqrt(squared)) <= 0:
            return None
        return self._impact(incoming, way * speed, robot)

    def dynamic(self, incoming: Vec, outgoing: Vec, run: Vec | None = None) -> Impact | None:
        """The face and the robot's velocity that give the ball both direction and speed.

        The robot drives along `run`, forwards or backwards; without one, square to its face.
        """
        if run is None:
            normal = (outgoing - incoming * self.tangential).unit()
            speed = (outgoing + incoming * self.normal).dot(normal) / (1 + self.normal)
            return self._impact(incoming, outgoing, normal * speed)
        # The speed at which that circle passes through `outgoing` is the root of a quadratic.
        way, carried, spread = run.unit(), 1 - self._shift, self._spread**2
        rest = outgoing - incoming * self._shift
        a = carried**2 - spread
        b = carried * rest.dot(way) - spread * incoming.dot(way)
        c = rest.dot(rest) - spread * incoming.dot(incoming)
        if b * b < a * c or (divisor := b + sqrt(b * b - a * c)) <= 0:
            return None
        return self._impact(incoming, outgoing, way * (c / divisor))

    @property
    def _shift(self) -> float:
        return (self.tangential - self.normal) / 2

    @property
    def _spread(self) -> float:
        return (self.tangential + self.normal) / 2

    def _impact(self, incoming: Vec, outgoing: Vec, robot: Vec) -> Impact | None:
        relative = incoming - robot
        normal = (outgoing - robot - relative * self.tangential).unit()
        return Impact(normal, robot, outgoing) if relative.dot(normal) < -1e-9 else None


def stance(ball: Vec, normal: Vec, heading: float, settings: Settings) -> Pose:
    """The pose that has the middle of a face at the ball: the face nearest to `heading`."""
    platform, outward = settings.platform, atan2(normal.y, normal.x)
    turn = min((wrap(outward - face - heading) for face in platform.push_faces), key=abs)
    behind = platform.face_distance + settings.ball.radius
    return Pose(ball.x - normal.x * behind, ball.y - normal.y * behind, wrap(heading + turn))
