"""Hardware as its makers' sources describe it, moving a simulated robot.

It shares no code with the drivers.
"""

import json
import os
import random
import socket
import struct
import tty
import zlib
from contextlib import suppress
from math import inf, pi, tau
from select import select

import can
import trio

from teamrt.geometry import Pose
from teamrt.motion.commands import Kick
from teamrt.record.truth import TICK
from teamrt.sim.physics.robot import Placement
from teamrt.sim.physics.space import Physics

GEARS = (5.0, -5.0, 5.0)  # the second motor is mounted the other way round
IDS = (4, 1, 23)


class Body:
    """Steps the physics, and each of `parts` before it."""

    def __init__(self, settings, *parts):
        placement = Placement("us", 1, Pose(-2.0, 1.0, 0.5), settings.platform)
        self.physics = Physics(settings, 1, [placement], None, [], ideal=True)
        self.robot = self.physics.robots[0]
        self.parts = parts
        self.targets = [0.0] * len(settings.platform.wheel_angles)

    @property
    def speeds(self):
        return self.robot.wheels().speeds

    async def run(self):
        while True:
            for part in self.parts:
                part.step(trio.current_time(), self)
            self.robot.drive(self.targets)
            self.physics.step()
            await trio.sleep(TICK)


class CanBus:
    def __init__(self, channel, nodes):
        self.bus, self.nodes = can.Bus(channel, "virtual"), nodes
        self.received, self.stalled = [], False

    def plug(self, connected):
        self.nodes[1].connected = connected

    def stall(self, stalled):
        self.stalled = stalled

    def step(self, now, body):
        while not self.stalled and (message := self.bus.recv(0)):
            self.received.append(message)
            for node in self.nodes:
                if node.connected:
                    node.hear(now, message)
        for wheel, (node, gear) in enumerate(zip(self.nodes, GEARS, strict=True)):
            body.targets[wheel] = node.step(now, body.speeds[wheel] * gear / tau) * tau / gear
            outbox, node.outbox = node.outbox, []
            for number, data in outbox if node.connected and not self.stalled else ():
                self.bus.send(
                    can.Message(arbitration_id=number, data=data, is_extended_id=node.extended)
                )


class Node:
    """`step` takes the motor's turns/s and returns those that it drives towards."""

    def __init__(self, number):
        self.number, self.connected, self.outbox, self.due = number, True, [], {}
        self.fed, self.wanted = -inf, 0.0

    def every(self, now, period):
        if is_due := now >= self.due.get(period, -inf):
            self.due[period] = now + period - 1e-6
        return is_due


class ODrive(Node):
    extended = False

    def __init__(self, number, new, watchdog=0.2):
        super().__init__(number)
        self.new, self.watchdog = new, watchdog
        self.expired, self.estop = (0x1000000, 0x2000000) if new else (0x800, 0x4000)
        self.encoder_frames, self.calibrated, self.sibling = True, True, self
        self.broken_encoder = False
        self.reboot()

    def reboot(self):
        self.state, self.error, self.mode, self.limit, self.wanted = 1, 0, (3, 1), 2.0, 0.0
        self.motor_flag, self.calibrations, self.calibration_ends = 0, 0, inf

    def say(self, command, data):
        self.outbox.append((self.number * 32 + command, data))

    def hear(self, now, message):
        number, command = divmod(message.arbitration_id, 32)
        if number != self.number or message.is_extended_id:
            return
        if command == 0x0D or not self.new:
            self.fed = now
        if command == 0x00 and self.new:
            self.say(0x00, bytes([2, 4, 4, 58, 0, 6, 10, 0]))
        elif command == 0x17 and message.is_remote_frame:
            self.say(0x17, struct.pack("<ff", 24.0, 1.0))
        elif command == 0x18 and len(message.data) == self.new:
            for axis in (self,) if self.new else (self, self.sibling):
                axis.error = axis.motor_flag = 0
        elif command == 0x0B:
            self.mode = struct.unpack("<II", message.data)
        elif command == 0x0F:
            self.limit = struct.unpack("<ff", message.data)[0]
        elif command == 0x0D:
            self.wanted = struct.unpack("<ff", message.data)[0]
        elif command == 0x07 and message.data[0] in (6, 7):
            # The index search ramps for 0.4 s and then turns on; the offset takes longer.
            self.state, self.calibration_ends = message.data[0], now + 1.5
            self.calibrations += 1
        elif command == 0x07:
            self.state = message.data[0]
            self.error |= 0 if self.calibrated else 0x40000000 if self.new else 0x1

    def step(self, now, turns):
        if now - self.fed > self.watchdog:
            self.error |= self.expired
        if self.error or self.motor_flag:
            self.state = 1  # in every state, as in axis.cpp of 0.5.6
        if self.state in (6, 7) and now >= self.calibration_ends:
            self.state, self.calibrated = 1, not self.broken_encoder
        if self.every(now, 0.1):
            # 0.6: the last procedure's result, and "trajectory done"; 0.5.6: that flag elsewhere.
            tail = (1, 1, 0) if self.new else (self.motor_flag, 0, 0x80)
            self.say(0x01, struct.pack("<I4B", self.error, self.state, *tail))
        if self.encoder_frames and self.every(now, 0.01):
            self.say(0x09, struct.pack("<ff", 0.0, turns))
        following = self.state == 8 and self.mode == (2, 1)
        return max(-self.limit, min(self.limit, self.wanted)) if following else 0.0


class Vesc(Node):
    extended = True

    def __init__(self, number, timeout=0.2, min_erpm=20):
        super().__init__(number)
        self.timeout, self.min_erpm = timeout, min_erpm
        self.status, self.failed, self.braking = True, False, False

    def hear(self, now, message):
        command, number = divmod(message.arbitration_id, 256)
        if number == self.number and message.is_extended_id:
            (value,) = struct.unpack(">i", message.data)
            self.fed, self.braking = now, command == 2 and value > 0
            self.wanted = value if command == 3 else 0

    def step(self, now, turns):
        driving = now - self.fed <= self.timeout and abs(self.wanted) >= self.min_erpm
        driving = driving and not self.failed
        if self.status and self.every(now, 0.02):
            data = struct.pack(">ihh", round(turns * 60 * 7), 12 * driving, 0)
            self.outbox.append((9 * 256 + self.number, data))
        if self.status and self.every(now, 0.2):
            self.outbox.append((27 * 256 + self.number, struct.pack(">ihh", 0, 240, 0)))
        return self.wanted / 60 / 7 if driving else 0.0


class Board:
    """Written from docs/serial-protocol.md, behind a pseudo-terminal. `noise` is per byte."""

    def __init__(self, path, noise=0.0):
        self.path, self.noise, self.random = path, noise, random.Random(1)
        self.watchdog, self.fault, self.wheels, self.deaf = 0.2, 0, 3, False
        self.kicks, self.grip, self.master, self.stalled = [], False, None, False
        self.fed, self.echo, self.kick_number, self.rest = -inf, 0, None, b""
        #: Until when it is in its bootloader, and the speeds of every command that it obeyed.
        self.booting_until, self.obeyed = -inf, []
        self.feels_ball = False
        self.plug(True)

    def plug(self, connected):
        if connected:
            self.master, self.slave = os.openpty()
            tty.setraw(self.slave)
            os.set_blocking(self.master, False)
            self.path.symlink_to(os.ttyname(self.slave))
        elif self.master is not None:
            self.path.unlink()
            os.close(self.master)
            os.close(self.slave)
            self.master = None

    def stall(self, stalled):
        self.stalled = stalled

    def garbled(self, data):
        chance = self.random
        return b"".join(
            chance.randbytes(chance.randrange(3)) if chance.random() < self.noise else bytes([byte])
            for byte in data
        )

    def step(self, now, body):
        if now - self.fed > (self.watchdog or inf):
            body.targets, self.grip, self.kick_number = [0.0] * 3, False, None
        if self.master is None or self.stalled:
            return
        if now < self.booting_until:  # as a Mega's stk500boot.c: each byte renews its patience
            with suppress(BlockingIOError):
                os.read(self.master, 4096)
                self.booting_until = now + 1.0
            return
        with suppress(BlockingIOError):
            data = b"" if self.deaf else self.garbled(os.read(self.master, 4096))
            *frames, self.rest = (self.rest + data).split(b"\xc0")
            for frame in frames:
                self.obey(
                    now, frame.replace(b"\xdb\xdc", b"\xc0").replace(b"\xdb\xdd", b"\xdb"), body
                )
        flags = 0b101 | self.feels_ball << 1
        head = (2, self.echo, flags, self.fault, round(self.watchdog * 1000), 24000, self.wheels)
        status = struct.pack(f"<BHBBHHB{self.wheels}f", *head, *body.speeds[: self.wheels])
        status += zlib.crc32(status).to_bytes(4, "little")
        status = status.replace(b"\xdb", b"\xdb\xdd").replace(b"\xc0", b"\xdb\xdc")
        with suppress(BlockingIOError):
            os.write(self.master, self.garbled(b"\xc0" + status + b"\xc0"))
        select([self.slave], [], [], 0)  # makes the pty hand the bytes on before the clock jumps

    def obey(self, now, frame, body):
        if len(frame) < 12 or zlib.crc32(frame[:-4]) != int.from_bytes(frame[-4:], "little"):
            return
        _, self.echo, flags, number, speed, count = struct.unpack_from("<BHBBHB", frame)
        if speed and self.kick_number not in (None, number):
            self.kicks.append(Kick(speed / 1000, bool(flags & 2)))
        self.fed, self.kick_number, self.grip = now, number, bool(flags & 1)
        if count:
            body.targets = list(struct.unpack_from(f"<{count}f", frame, 8))
            self.obeyed.append(body.targets)


class VisionProgram:
    """Has a clock of its own. With `turned`, the venue's +x is the simulator's -x."""

    def __init__(self, port, turned=False):
        self.address, self.turned, self.connected = ("127.0.0.1", port), turned, True

    def plug(self, connected):
        self.connected = connected

    def step(self, now, body):
        for frame in body.robot.take_frames():
            x, y, heading = frame.pose.x, frame.pose.y, frame.pose.heading
            message = {
                "captured": 1.7e9 + now - (body.physics.tick * TICK - frame.captured),
                "sent": 1.7e9 + now,
                "pose": [-x, -y, heading + pi] if self.turned else [x, y, heading],
            }
            if self.connected:
                with socket.socket(type=socket.SOCK_DGRAM) as udp:
                    udp.sendto(json.dumps(message).encode(), self.address)
