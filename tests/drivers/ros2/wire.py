"""A participant without DDS, on trio's clock: the test puts messages in and reads what left."""

from collections import defaultdict

import trio
from attrs import evolve

from drivers.ros2 import messages
from drivers.ros2.conventions import header, pose_message, twist_message
from drivers.ros2.dds import ros_type
from drivers.ros2.graph import Endpoint, Graph
from drivers.ros2.odometry import Odometry
from drivers.ros2.topics import Node
from teamrt.config.settings import Settings
from teamrt.config.tables.ros2 import Ros2Settings
from teamrt.geometry import ORIGIN, STILL, Pose


class Wire:
    def __init__(self, settings=Settings(), **ros2):  # noqa: B008
        self.graph, self.sent, self._waiting = Graph(0), defaultdict(list), {}
        self.epoch = 1.8e9 - trio.current_time()
        drivers = evolve(settings.drivers, ros2=Ros2Settings(**ros2))
        self.settings = evolve(settings, drivers=drivers)
        self.node = Node(self, drivers.ros2, 1)
        self.odometry = Odometry(self.node)

    def now(self):
        return self.epoch + trio.current_time()

    def writer(self, name, kind):
        self.graph.add(name, Endpoint(name, ros_type(kind.__idl_typename__), publishes=False))
        return self.sent[name].append

    def reader(self, name, kind, wakes):
        return lambda: self._waiting.pop(name, None)

    async def wait(self, seconds):
        await trio.sleep(0.001)

    def put(self, name, message):
        self.graph.add(name, Endpoint(name, ros_type(message.__idl_typename__), publishes=True))
        self._waiting[name] = message, self.now()

    def odom(self, pose=ORIGIN, twist=STILL, age=0.0, child="base_link"):
        message = messages.Odometry(header(self.now() - age, "odom"), child)
        message.pose.pose, message.twist.twist = pose_message(pose), twist_message(twist)
        self.put("/odom", message)

    def pose(self, pose, age=0.0, frame="map", variance=0.0):
        placed = messages.PoseWithCovariance(pose_message(pose), [variance] * 36)
        self.put(
            "/pose", messages.PoseWithCovarianceStamped(header(self.now() - age, frame), placed)
        )

    def points(self, name, *points, age=0.0, frame="base_link"):
        poses = [pose_message(Pose(x, y, 0.0), *z) for x, y, *z in points]
        self.put(name, messages.PoseArray(header(self.now() - age, frame), poses))
