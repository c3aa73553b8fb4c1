"""Endpoints on a made-up network, in made-up time."""

from random import Random

from attrs import evolve

from teamrt.config.settings import Settings
from teamrt.link.endpoint import Endpoint
from teamrt.link.messages import COACH, CoachOrders, RobotReport
from teamrt.link.routes import Routes

KEY = bytes(range(32))
PEERS = ("coach=10.0.0.100", *(f"{robot}=10.0.0.{100 + robot}" for robot in range(1, 6)))


def with_link(settings=None, **changes):
    settings = settings or Settings()
    return evolve(settings, link=evolve(settings.link, **changes))


UNICAST = with_link(peers=PEERS)
MULTICAST = with_link(mode="multicast", group="239.1.2.3")


class Net:
    """Delivers every datagram at once, unless `cut(sender, receiver)` says otherwise."""

    def __init__(self, settings=MULTICAST, members=(), seed=1):
        self.settings, self.now, self._chance = settings, 0.0, Random(seed)
        self.nodes, self.tape = {}, []
        self.cut = lambda sender, receiver: False
        for member in members:
            self.start(member)

    def start(self, member, *, key=KEY, settings=None, host=None, message=None):
        settings, host = settings or self.settings, host or f"10.0.0.{100 + member}"
        routes, serial = Routes(settings, member, host), self._chance.getrandbits(47)
        node = Endpoint(settings, member, key, routes, serial, self.now)
        node.publish(
            message or (CoachOrders() if member == COACH else RobotReport(member)), self.now
        )
        self.nodes[host, settings.link.base_port + member] = node
        return node

    def __getitem__(self, member):
        return self.nodes[self.address(member)]

    def address(self, member):
        return f"10.0.0.{100 + member}", self.settings.link.base_port + member

    def kill(self, member):
        del self.nodes[self.address(member)]

    def run(self, seconds):
        """Returns what was sent meanwhile, as (time, source, datagram)."""
        end, first = self.now + seconds, len(self.tape)
        while True:
            source, node = min(self.nodes.items(), key=lambda item: item[1].schedule.due)
            if node.schedule.due > end:
                self.now = end
                return self.tape[first:]
            self.now = max(self.now, node.schedule.due)
            for datagram, target in node.send(self.now):
                self.tape.append((self.now, source, datagram))
                for address, other in self.nodes.items():
                    reached = target == address or target[0] == self.settings.link.group
                    if reached and not self.cut(source, address):
                        other.receive(datagram, source, self.now)

    def heard_by(self, member, seconds=0.2):
        self[member].take_heard()
        self.run(seconds)
        return [heard.message for heard in self[member].take_heard()]

    def problems(self, member):
        return self[member].status(self.now).problems
