"""The witness, with a body frame that has +y ahead and +x to the right, as some teams' have."""

import math

from geometry_msgs.msg import Twist
from ros2_robot import main, set_pose
from witness import Witness


def turned(twist, by):
    result, linear = Twist(), complex(twist.linear.x, twist.linear.y) * by
    result.linear.x, result.linear.y, result.angular.z = linear.real, linear.imag, twist.angular.z
    return result


class YAhead(Witness):
    def on_cmd_vel(self, twist):
        super().on_cmd_vel(turned(twist, -1j))

    def publish(self, name, message, stamp, frame):
        if name == "odom":
            message.twist.twist = turned(message.twist.twist, 1j)
        if name in ("odom", "pose"):
            set_pose(message.pose.pose, self.position, self.heading - math.pi / 2)
        for pose in getattr(message, "poses", []):
            set_pose(pose, complex(pose.position.x, pose.position.y) * 1j)
        super().publish(name, message, stamp, frame)


main(YAhead)
