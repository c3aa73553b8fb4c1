"""Wheels, kickers and vision, real and simulated."""

BUILT_IN = {
    "simulated": "drivers.simulated:connect",
    "odrive": "drivers.canbus.odrive:connect",
    "vesc": "drivers.canbus.vesc:connect",
    "serial": "drivers.board.driver:connect",
    "udp": "drivers.vision:connect",
    "camera": "drivers.camera.driver:connect",
    "ros2": "drivers.ros2.driver:connect",
    "none": "drivers.no_kicker:connect",
}
"""The drivers that `[drivers]` knows by name. Each is imported only when it is chosen."""
