"""A miswired simulated robot behind the serial protocol and the vision datagram."""

import json
import socket

import trio
from attrs import astuple

from teamrt.record.truth import TICK


class WiredLab:
    """`robot` is of `robot_with("serial", ...)`, whose own body stays unused."""

    def __init__(self, lab, robot):
        self.lab, self.board, self.address = lab, robot.drive, robot.vision.address
        self.targets = self.speeds = [0.0] * 3
        self.ball_key, self.more = "balls", {}

    async def run(self):
        lab, began = self.lab, trio.current_time()
        with socket.socket(type=socket.SOCK_DGRAM) as udp:
            while True:
                senses = lab.sense()
                self.speeds, self.board.feels_ball = senses.wheels.speeds, senses.kicker.has_ball
                self.board.step(senses.now, self)
                lab.drive(self.targets)
                lab.robot.grip(self.board.grip)
                if self.board.kicks:
                    lab.kick(self.board.kicks.pop())
                for frame in senses.frames:
                    message = {"captured": frame.captured, "sent": senses.now, **self.more}
                    message["pose"] = frame.pose and astuple(frame.pose)
                    message[self.ball_key] = [astuple(ball.position) for ball in frame.balls]
                    udp.sendto(json.dumps(message).encode(), self.address)
                lab.step()
                await trio.sleep_until(began + lab.physics.tick * TICK)
