"""Where the `ros2` driver finds a robot's nodes, and what their topics are called."""

import re
from typing import Literal

from attrs import frozen

from teamrt.config.tunable import tunable

HIGHEST_DOMAIN = 232
"""DDS derives its UDP ports from the domain, and above this one they run out."""

_NAME = re.compile(r"/?[A-Za-z_]\w*(/[A-Za-z_]\w*)*", re.ASCII)  # ROS 2 design, topic names
_INTERFACE = re.compile(r"[\w.:@-]{0,15}", re.ASCII)  # Linux's longest name, or an IPv4 address
_LONGEST_NAME = 100  # so that namespace and topic stay under the 256 characters of DDS
_REQUIRED = ("cmd_vel", "odom", "pose", "kick", "kicker_ready")
_OPTIONAL = ("battery", "balls", "obstacles", "grip", "has_ball")


@frozen
class Ros2Settings:
    """The `ros2` driver. In a namespace or a topic, `{robot}` stands for the robot's number."""

    domain: int | None = tunable(
        None, "", "unset, ROS_DOMAIN_ID or else 0", minimum=0, maximum=HIGHEST_DOMAIN
    )
    namespace: str = tunable("", "", "goes before each topic that does not start with /")
    interface: str = tunable(
        "", "", "name or address of an adapter to use beside loopback; empty for none"
    )
    timeout: float = tunable(
        0.2,
        "s",
        "age at which odometry, obstacles and the kicker's state count as silent",
        minimum=0.05,
        maximum=0.4,
    )
    base_frame: str = tunable("base_link", "", "the body's frame")
    odom_frame: str = tunable("odom", "", "the frame that drifts and never jumps")
    map_frame: str = tunable("map", "", "the venue's frame, with its origin on the centre mark")
    cmd_vel: str = tunable("cmd_vel", "", "topic for the body's velocity")
    cmd_vel_type: Literal["Twist", "TwistStamped"] = tunable("Twist", "", "its type")
    odom: str = tunable("odom", "", "topic of the Odometry")
    battery: str = tunable("battery_state", "", "topic of a BatteryState, if there is one")
    pose: str = tunable("pose", "", "topic of the robot's pose in map_frame")
    pose_type: Literal["PoseWithCovarianceStamped", "PoseStamped", "Odometry"] = tunable(
        "PoseWithCovarianceStamped", "", "its type"
    )
    balls: str = tunable("balls", "", "topic of a PoseArray; empty if the robot sees none")
    obstacles: str = tunable("obstacles", "", "topic of a PoseArray; empty if the robot sees none")
    kick: str = tunable("kick", "", "topic for a Vector3Stamped, the velocity to give the ball")
    kicker_ready: str = tunable("kicker_ready", "", "topic of a Bool, true when charged")
    grip: str = tunable("grip", "", "topic for a Bool that runs the ball handler; empty for none")
    has_ball: str = tunable(
        "has_ball", "", "topic of a Bool from the mouth sensor, if there is one"
    )
    rviz: bool = tunable(False, "", "publish pose, ball, opponents and path, with any drivers")

    def __attrs_post_init__(self) -> None:
        _check_name("namespace", self.namespace.rstrip("/"))
        for key in (*_REQUIRED, *_OPTIONAL):
            _check_name(key, getattr(self, key))
        for key in (*_REQUIRED, "base_frame", "odom_frame", "map_frame"):
            if not getattr(self, key):
                raise ValueError(f"{key}: is empty; give a name, or leave the key out")
        if not _INTERFACE.fullmatch(self.interface):
            raise ValueError("interface: give an adapter's name, such as eth0, or its IPv4 address")

    def resolve(self, topic: str, robot: int) -> str:
        """The topic's full name, as `ros2 topic list` shows it."""
        if not topic.startswith("/"):
            topic = "/".join(filter(None, (self.namespace.strip("/"), topic)))
        return "/" + topic.lstrip("/").replace("{robot}", str(robot))


def _check_name(key: str, name: str) -> None:
    if len(name) > _LONGEST_NAME or (name and not _NAME.fullmatch(name.replace("{robot}", "1"))):
        raise ValueError(
            f"{key}: is not a ROS name; use up to {_LONGEST_NAME} letters, digits, _ and /, "
            "and start no part with a digit"
        )
