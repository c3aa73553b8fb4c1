"""Control laws of a keeper.

The arc and line laws for a differential drive are those of Lausen, Nielsen and Nielsen's
*SocRob goalkeeper*, with the two signs put right that make them diverge as printed.
"""

from math import copysign, cos, pi, sin, sqrt

from teamrt.api import Pose, Vec, wrap


def arc_turn_rate(
    pose: Pose, centre: Vec, radius: float, speed: float, h: float, gamma: float
) -> float:
    """Brings a robot onto a circle, facing anticlockwise; its `speed` may have either sign.

    Half of h (radius - r)² + (pi/2 - alpha)² never grows, alpha being the heading from radial.
    """
    offset = pose.position - centre
    r, error = max(offset.length, 0.05), wrap(pi / 2 - pose.heading + offset.angle)
    return speed / r * cos(error) + gamma * error - h * speed * (radius - r) * _sinc(error)


def line_turn_rate(
    pose: Pose, through: Vec, direction: float, speed: float, h: float, gamma: float
) -> float:
    """Brings a robot onto a line, facing along it. Half of h gap² + angle² never grows."""
    gap = Vec.polar(1.0, direction).cross(through - pose.position)
    angle = wrap(pose.heading - direction)
    return -gamma * angle + h * gap * speed * _sinc(angle)


def blocking_speed(gap: float, time: float, braking: float, settle_rate: float) -> float:
    """The speed from which braking has covered `gap` after `time`.

    With time to spare the robot then stands there. Without, it passes through as the ball comes.
    """
    distance = abs(gap)
    # Near the end a square root would chatter, so it gives way to a straight line.
    knee = braking / settle_rate
    speed = sqrt(2 * braking * distance + knee * knee) - knee
    if time < sqrt(2 * distance / braking):
        speed = max(speed, distance / time + braking * time / 2 - knee)
    return copysign(speed, gap)


def _sinc(angle: float) -> float:
    return sin(angle) / angle if angle else 1.0
