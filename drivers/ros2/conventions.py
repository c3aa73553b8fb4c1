"""Between our values and those of ROS: units and axes by REP 103, frames by REP 105."""

from enum import Enum
from math import atan2, cos, sin

from drivers.ros2 import messages
from teamrt.config.tables.ros2 import Ros2Settings
from teamrt.geometry import Pose, Twist, Vec

_LARGEST = 100.0  # m, m/s or rad/s; more is a mistake of units
_FARTHEST_ODOMETRY = 1e6  # m; it drifts without bound
_NORM_SLACK = 0.1  # of a quaternion's squared length
_LONGEST_SHOWN = 40  # characters of a frame's name


class UnusableError(ValueError):
    """What is wrong with a message and the remedy, to follow the name of its topic."""


class Frame(Enum):
    """Each value is the frame's setting."""

    BASE = "base_frame"
    ODOM = "odom_frame"
    MAP = "map_frame"


def seconds(stamp: messages.Time) -> float:
    return float(stamp.sec + stamp.nanosec * 1e-9)


def header(time: float, frame: str) -> messages.Header:
    return messages.Header(messages.Time(int(time), int(time % 1 * 1e9)), frame)


def pose_message(pose: Pose, height: float = 0.0) -> messages.Pose:
    turn = messages.Quaternion(0.0, 0.0, sin(pose.heading / 2), cos(pose.heading / 2))
    return messages.Pose(messages.Point(pose.x, pose.y, height), turn)


def twist_message(twist: Twist) -> messages.Twist:
    linear, angular = messages.Vector3(twist.vx, twist.vy), messages.Vector3(z=twist.omega)
    return messages.Twist(linear, angular)


def read_frame(
    settings: Ros2Settings, name: str, *allowed: Frame, field: str = "frame_id"
) -> Frame:
    """A prefix, as in robot1/base_link, does not matter."""
    wanted = {frame: getattr(settings, frame.value) for frame in allowed}
    for frame, own in wanted.items():
        if f"/{name}".endswith(f"/{own}"):
            return frame
    raise UnusableError(
        f"has the {field} {name[:_LONGEST_SHOWN]!r}, not {' or '.join(wanted.values())}; "
        f"transform it, or set drivers.ros2.{allowed[0].value}"
    )


def read_point(point: messages.Point, frame: Frame) -> tuple[Vec, float]:
    """With its z."""
    _check(frame, point.x, point.y, point.z)
    return Vec(point.x, point.y), point.z


def read_pose(pose: messages.Pose, frame: Frame) -> Pose:
    at, q = pose.position, pose.orientation
    _check(frame, at.x, at.y)
    xx, yy, zz, ww = q.x * q.x, q.y * q.y, q.z * q.z, q.w * q.w
    if not abs(xx + yy + zz + ww - 1) < _NORM_SLACK:
        raise UnusableError("has an orientation that is no unit quaternion; correct the node")
    return Pose(at.x, at.y, atan2(2 * (q.w * q.z + q.x * q.y), ww + xx - yy - zz))


def read_twist(twist: messages.Twist) -> Twist:
    _check(Frame.BASE, twist.linear.x, twist.linear.y, twist.angular.z)
    return Twist(twist.linear.x, twist.linear.y, twist.angular.z)


def _check(frame: Frame, *numbers: float) -> None:
    limit = _FARTHEST_ODOMETRY if frame is Frame.ODOM else _LARGEST
    if not all(abs(number) <= limit for number in numbers):  # NaN fails too
        raise UnusableError("has a number out of range; the units are metres, radians and seconds")
