"""The example robot, which also logs as JSON what it is sent and what RViz would be."""

import json

from geometry_msgs.msg import PoseArray, PoseStamped
from nav_msgs.msg import Path
from ros2_robot import Robot, main


def place(pose):
    pose = getattr(pose, "pose", pose)
    return pose.position.x, pose.position.y, pose.position.z


class Witness(Robot):
    def __init__(self):
        super().__init__()
        self.drawn, self.delays, self.unsent = {}, [], []
        kinds = {"pose": PoseStamped, "ball": PoseArray, "opponents": PoseArray, "path": Path}
        for name, kind in kinds.items():
            self.create_subscription(kind, f"teamrt/{name}", self.drawing(name), 10)
        self.create_timer(0.1, self.tell)

    def drawing(self, name):
        def draw(message):
            assert message.header.frame_id == "map"
            self.drawn[name] = [place(each) for each in getattr(message, "poses", [message])]

        return draw

    def on_stamped_cmd_vel(self, message):
        self.delays.append(self.age(message))
        super().on_stamped_cmd_vel(message)

    def publish(self, name, message, stamp, frame):
        """Stamps a step's messages once all are made, so that their age is what ROS adds."""
        self.unsent.append((name, message, frame))
        if name == "obstacles":
            stamp = self.get_clock().now().to_msg()
            for name, message, frame in self.unsent:
                super().publish(name, message, stamp, frame)
            self.unsent = []

    def tell(self):
        pose = self.position.real, self.position.imag, self.heading
        told = {"pose": pose, "drawn": self.drawn, "delays": self.delays}
        print("told", json.dumps(told), flush=True)
        self.delays = []


if __name__ == "__main__":
    main(Witness)
