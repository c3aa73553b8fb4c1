from math import atan2, hypot

import pytest
import trio

from drivers.ros2.kicker import Kicker
from drivers.ros2.messages import Bool
from teamrt.motion.commands import Kick
from teamrt.world.percepts import KickerReading
from tests.drivers.ros2.wire import Wire


async def test_a_kick_is_the_velocity_to_give_the_ball(autojump_clock):
    wire = Wire()
    kicker = Kicker(wire.settings, wire.node)
    kicker.kick(Kick(1.0))  # before the kicker is heard
    wire.put("/kicker_ready", Bool(True))
    for kick in (Kick(3.0), Kick(99.0, lob=True), Kick(float("nan"))):
        kicker.kick(kick)
    flat, lob = (message.vector for message in wire.sent["/kick"])
    assert (flat.x, flat.y, flat.z) == (3.0, 0.0, 0.0)
    assert (hypot(lob.x, lob.z), atan2(lob.z, lob.x)) == pytest.approx((10.0, 0.6))


async def test_a_silent_mouth_sensor_leaves_the_ball_to_vision(autojump_clock):
    wire = Wire()
    kicker = Kicker(wire.settings, wire.node)
    wire.put("/kicker_ready", Bool(False))
    assert (kicker.read(), kicker.problems()) == (KickerReading(None, False), [])
    wire.put("/has_ball", Bool(True))
    assert kicker.read() == KickerReading(True, False)
    await trio.sleep(0.3)
    wire.put("/kicker_ready", Bool(True))
    assert kicker.read() == KickerReading(None, True)
    assert "/has_ball is silent" in kicker.problems()[0]


async def test_grip_leaves_at_once_on_a_change_and_is_then_repeated(autojump_clock):
    wire = Wire()
    kicker = Kicker(wire.settings, wire.node)
    for on in (True, True, False, False):
        kicker.grip(on)
    await trio.sleep(0.021)
    kicker.grip(False)
    assert [message.data for message in wire.sent["/grip"]] == [True, False, False]
