"""The `ros2` driver, as docs/ros2.md describes it."""

from collections.abc import AsyncIterator
from contextlib import asynccontextmanager

from drivers.ros2.dds import join
from drivers.ros2.kicker import Kicker
from drivers.ros2.odometry import Odometry
from drivers.ros2.perception import Perception
from drivers.ros2.topics import Node
from drivers.ros2.wheels import Wheels
from teamrt.agent.devices import Devices
from teamrt.config.settings import Settings

__all__ = ["connect"]


@asynccontextmanager
async def connect(settings: Settings, robot: int) -> AsyncIterator[Devices]:
    """Opens at once; until the nodes are heard, the devices report a fault."""
    async with join(settings.drivers.ros2) as participant:
        node = Node(participant, settings.drivers.ros2, robot)
        odometry = Odometry(node)
        yield Devices(
            Wheels(settings, node, odometry),
            Kicker(settings, node),
            Perception(settings, node, odometry),
        )
