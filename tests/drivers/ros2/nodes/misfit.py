"""A robot with a mistake on each topic."""

from geometry_msgs.msg import PoseArray, PoseStamped, TwistStamped, Vector3Stamped
from nav_msgs.msg import Odometry
from rclpy.duration import Duration
from rclpy.node import Node
from rclpy.qos import DurabilityPolicy, QoSProfile, ReliabilityPolicy
from ros2_robot import main
from std_msgs.msg import Bool


class Misfit(Node):
    def __init__(self):
        super().__init__("misfit")
        latched = QoSProfile(depth=1, durability=DurabilityPolicy.TRANSIENT_LOCAL)
        punctual = QoSProfile(depth=1, deadline=Duration(seconds=1))
        sensor = QoSProfile(depth=5, reliability=ReliabilityPolicy.BEST_EFFORT)
        self.create_subscription(TwistStamped, "cmd_vel", lambda _: None, 10)
        self.create_subscription(Vector3Stamped, "kick", lambda _: None, latched)
        self.create_subscription(Bool, "grip", lambda _: None, punctual)
        self.unused = [
            self.create_publisher(Odometry, "base/odom", 10),
            self.create_publisher(PoseStamped, "pose", 10),
            self.create_publisher(Bool, "kicker_ready", 10),
        ]
        balls = self.create_publisher(PoseArray, "balls", sensor)
        self.create_timer(0.1, lambda: balls.publish(PoseArray()))


main(Misfit)
