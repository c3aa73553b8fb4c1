"""A ROS 2 node that stands in for a robot: an ideal base, a camera, a kicker and one ball.

Run it with the Python of your ROS 2: python3 docs/ros2_robot.py
"""

import cmath
import math

import rclpy
from geometry_msgs.msg import (
    Pose,
    PoseArray,
    PoseWithCovarianceStamped,
    Twist,
    TwistStamped,
    Vector3Stamped,
)
from nav_msgs.msg import Odometry
from rclpy.executors import ExternalShutdownException
from rclpy.node import Node
from sensor_msgs.msg import BatteryState
from std_msgs.msg import Bool

PERIOD = 0.02  # s; platform.camera_rate is 50 Hz by default
TIMEOUT = 0.2  # s without a command, after which wheels and handler stop
MOUTH = 0.3  # m ahead of the centre: platform.hold_distance
OBSTACLE = complex(2.0, 2.0)  # points are complex numbers, x + yj


def set_pose(pose, position, heading=0.0):
    pose.position.x, pose.position.y = position.real, position.imag
    pose.orientation.z, pose.orientation.w = math.sin(heading / 2), math.cos(heading / 2)
    return pose


class Robot(Node):
    def __init__(self):
        super().__init__("robot")
        self.position, self.heading = complex(-2.0, 0.0), 0.0
        ahead = self.declare_parameter("ball_ahead", 2.0).value
        self.ball, self.ball_velocity = self.position + ahead, 0j
        self.command, self.has_ball = Twist(), False
        self.commanded = self.gripped = self.kicked = -math.inf
        self.stepped = self.seconds()
        if self.declare_parameter("stamped", False).value:
            self.create_subscription(TwistStamped, "cmd_vel", self.on_stamped_cmd_vel, 1)
        else:
            self.create_subscription(Twist, "cmd_vel", self.on_cmd_vel, 1)
        self.create_subscription(Bool, "grip", self.on_grip, 1)
        self.create_subscription(Vector3Stamped, "kick", self.on_kick, 1)
        topics = {"odom": Odometry, "pose": PoseWithCovarianceStamped}
        topics |= {"balls": PoseArray, "obstacles": PoseArray, "battery_state": BatteryState}
        topics |= {"kicker_ready": Bool, "has_ball": Bool}
        self.out = {name: self.create_publisher(kind, name, 1) for name, kind in topics.items()}
        self.create_timer(PERIOD, self.step)
        self.create_timer(1.0, self.report_battery)

    def seconds(self):
        return self.get_clock().now().nanoseconds * 1e-9

    def age(self, message):
        return self.seconds() - message.header.stamp.sec - message.header.stamp.nanosec * 1e-9

    def on_cmd_vel(self, twist):
        self.command, self.commanded = twist, self.seconds()

    def on_stamped_cmd_vel(self, message):
        self.command, self.commanded = message.twist, self.seconds() - self.age(message)

    def on_grip(self, message):
        self.gripped = self.seconds() if message.data else -math.inf

    def on_kick(self, message):
        # A kick that waited while this node hung would go wherever the robot points by now.
        if self.age(message) < 0.1:
            ahead, up = message.vector.x, message.vector.z
            self.get_logger().info(f"{'lob' if up else 'kick'} at {math.hypot(ahead, up):.2f} m/s")
            self.kicked = self.seconds()
            if self.has_ball:
                self.ball_velocity = cmath.rect(ahead, self.heading)

    def step(self):
        now, stamp = self.seconds(), self.get_clock().now().to_msg()
        elapsed, self.stepped = min(now - self.stepped, TIMEOUT), now
        twist = self.command if now - self.commanded < TIMEOUT else Twist()  # the watchdog
        facing = cmath.rect(1.0, self.heading + twist.angular.z * elapsed / 2)
        velocity = complex(twist.linear.x, twist.linear.y) * facing
        self.position += velocity * elapsed
        self.heading += twist.angular.z * elapsed
        self.ball += self.ball_velocity * elapsed
        self.ball_velocity *= math.exp(-0.5 * elapsed)
        charged, mouth = now - self.kicked > 0.3, self.position + cmath.rect(MOUTH, self.heading)
        held = self.has_ball and now - self.gripped < TIMEOUT
        self.has_ball = charged and (held or abs(self.ball - mouth) < 0.08)
        if self.has_ball and held:
            self.ball, self.ball_velocity = mouth, velocity

        odom, pose = Odometry(child_frame_id="base_link"), PoseWithCovarianceStamped()
        odom.twist.twist = twist
        for name, message, frame in (("odom", odom, "odom"), ("pose", pose, "map")):
            set_pose(message.pose.pose, self.position, self.heading)
            self.publish(name, message, stamp, frame)
        for name, point in (("balls", self.ball), ("obstacles", OBSTACLE)):
            seen = (point - self.position) * cmath.rect(1.0, -self.heading)
            self.publish(name, PoseArray(poses=[set_pose(Pose(), seen)]), stamp, "base_link")
        self.out["kicker_ready"].publish(Bool(data=charged))
        self.out["has_ball"].publish(Bool(data=self.has_ball))

    def report_battery(self):
        stamp = self.get_clock().now().to_msg()
        self.publish("battery_state", BatteryState(percentage=0.75), stamp, "")

    def publish(self, name, message, stamp, frame):
        message.header.stamp, message.header.frame_id = stamp, frame
        self.out[name].publish(message)


def main(make_node=Robot):
    rclpy.init()
    try:
        node = make_node()
        node.get_logger().info("running")
        rclpy.spin(node)
    except (KeyboardInterrupt, ExternalShutdownException):
        pass
    finally:
        rclpy.try_shutdown()


if __name__ == "__main__":
    main()
