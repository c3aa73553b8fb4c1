"""Wheels, kicker and vision that are ROS 2 nodes, reached over DDS with no ROS installation."""

from teamrt.extras import require

require("ros2", "ROS 2")
