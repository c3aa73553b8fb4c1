"""Runs a node on the little of rclpy that ours use: python -m ...stand_in NODE.py [ARGUMENTS]

It lets `make test` do without ROS. `make test-ros2` runs the same nodes on the real rclpy.
"""

import os
import runpy
import sys
import time
from contextlib import suppress
from types import SimpleNamespace

from cyclonedds.core import DDSException, ReadCondition, WaitSet
from cyclonedds.domain import Domain, DomainParticipant
from cyclonedds.pub import DataWriter
from cyclonedds.qos import Policy, Qos
from cyclonedds.sub import DataReader
from cyclonedds.topic import Topic

from drivers.ros2 import messages

GIVEN = dict(each.split(":=") for each in sys.argv if ":=" in each)
ANY_SAMPLE = 0x7F
# Like Fast DDS, listen on the ports that DDS sets aside for the domain, and call nobody.
CONFIG = "<Discovery><ParticipantIndex>auto</ParticipantIndex></Discovery>"
if os.environ.get("ROS_AUTOMATIC_DISCOVERY_RANGE") == "LOCALHOST":
    CONFIG += '<General><Interfaces><NetworkInterface name="lo"/></Interfaces></General>'


def profile(depth, durability=None, reliability=None, deadline=None):
    policies = [Policy.History.KeepLast(depth), reliability or Policy.Reliability.Reliable(0)]
    return Qos(*policies, *filter(None, (durability, deadline)))


class Node:
    def __init__(self, name):
        self.__domain = Domain(0, CONFIG)
        self.__participant = DomainParticipant(0)
        self.__arrivals = WaitSet(self.__participant)
        self.__readers, self.__timers = [], []

    def declare_parameter(self, name, default):
        given = GIVEN.get(name)
        return SimpleNamespace(value=default if given is None else given == "true" or float(given))

    def get_logger(self):
        return SimpleNamespace(info=lambda text: print(text, file=sys.stderr))

    def get_clock(self):
        now = time.time_ns()
        moment = SimpleNamespace(nanoseconds=now, to_msg=lambda: messages.Time(*divmod(now, 10**9)))
        return SimpleNamespace(now=lambda: moment)

    def create_publisher(self, kind, name, qos):
        return SimpleNamespace(publish=self.__endpoint(DataWriter, kind, name, qos).write)

    def create_subscription(self, kind, name, callback, qos):
        reader = self.__endpoint(DataReader, kind, name, qos)
        self.__arrivals.attach(ReadCondition(reader, ANY_SAMPLE))
        self.__readers.append((reader, callback))

    def create_timer(self, period, callback):
        self.__timers.append(SimpleNamespace(due=0.0, period=period, callback=callback))

    def __endpoint(self, make, kind, name, qos):
        path = f"rt{GIVEN.get('__ns', '')}/{GIVEN.get(name, name)}"
        qos = profile(qos) if isinstance(qos, int) else qos
        return make(self.__participant, Topic(self.__participant, path, kind), qos)

    def spin(self):
        while True:
            due = min([timer.due for timer in self.__timers], default=time.monotonic() + 0.1)
            with suppress(DDSException):
                self.__arrivals.wait(max(0, int((due - time.monotonic()) * 1e9)))
            for reader, callback in self.__readers:
                for sample in reader.take(16):
                    if sample.sample_info.valid_data:
                        callback(sample)
            for timer in self.__timers:
                if (now := time.monotonic()) >= timer.due:
                    timer.due = (now // timer.period + 1) * timer.period
                    timer.callback()


if __name__ == "__main__":
    for package in ("geometry_msgs", "nav_msgs", "sensor_msgs", "std_msgs"):
        sys.modules[package] = sys.modules[f"{package}.msg"] = messages
    sys.modules |= {
        "rclpy": SimpleNamespace(init=tuple, spin=Node.spin, try_shutdown=tuple),
        "rclpy.duration": SimpleNamespace(
            Duration=lambda seconds: Policy.Deadline(seconds * 10**9)
        ),
        "rclpy.executors": SimpleNamespace(ExternalShutdownException=KeyboardInterrupt),
        "rclpy.node": SimpleNamespace(Node=Node),
        "rclpy.qos": SimpleNamespace(
            QoSProfile=profile,
            DurabilityPolicy=SimpleNamespace(TRANSIENT_LOCAL=Policy.Durability.TransientLocal),
            ReliabilityPolicy=SimpleNamespace(BEST_EFFORT=Policy.Reliability.BestEffort),
        ),
    }
    runpy.run_path(sys.argv[1], run_name="__main__")
