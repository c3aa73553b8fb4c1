"""Real link endpoints on one simulated radio channel, each with a drifting clock of its own."""

from heapq import heappop, heappush
from itertools import count
from math import inf
from random import Random

from attrs import define, evolve

from teamrt.config.settings import Settings
from teamrt.link.endpoint import Endpoint
from teamrt.link.routes import Routes
from teamrt.link.sockets import Address
from teamrt.sim.radio import Radio

_KEY = bytes(32)
_DRIFT = 2e-4  # twice what a poor crystal has
_WAKING = 0.0003  # s that a sender's timer is late at most


def host_of(member: int) -> str:
    return f"192.0.2.{member + 1}"  # a range for documentation; nothing is really sent


def on_air(settings: Settings, robots: tuple[int, ...], *, multicast: bool = True) -> Settings:
    """The settings of a team on this channel."""
    link = evolve(
        settings.link,
        mode="multicast" if multicast else "unicast",
        group="233.252.0.1",
        peers=tuple(f"{member}={host_of(member)}" for member in (0, *robots)),
    )
    return evolve(settings, link=link, team=evolve(settings.team, robots=robots))


@define
class Station:
    endpoint: Endpoint
    address: Address
    epoch: float
    rate: float
    #: How late its timer will be for the next frame.
    lateness: float = 0.0

    def clock(self, now: float) -> float:
        return self.epoch + self.rate * now

    @property
    def due(self) -> float:
        return (self.endpoint.schedule.due - self.epoch) / self.rate + self.lateness


@define
class Transmission:
    sender: int
    start: float
    copies: list[tuple[bytes, Address]]
    overlapped: bool = False


class Channel:
    """Frames that overlap within `airtime` are lost to all: nobody listens before sending."""

    def __init__(
        self, settings: Settings, chance: Random, radio: Radio | None = None, airtime: float = 0.0
    ) -> None:
        self._settings, self._chance, self._airtime = settings, chance, airtime
        self._radio = radio or Radio(chance)
        self._arrivals: list[tuple[float, int, int, Address, bytes, Transmission]] = []
        self._order = count()
        self.now = 0.0
        self.stations: dict[int, Station] = {}
        self.log: list[Transmission] = []

    def join(self, member: int) -> None:
        chance, host = self._chance, host_of(member)
        epoch, rate = chance.uniform(0, 1e4), 1 + chance.uniform(-_DRIFT, _DRIFT)
        routes, serial = Routes(self._settings, member, host), chance.getrandbits(47)
        endpoint = Endpoint(self._settings, member, _KEY, routes, serial, epoch + rate * self.now)
        address = host, self._settings.link.base_port + member
        self.stations[member] = Station(endpoint, address, epoch, rate)

    def run_until(self, end: float) -> None:
        while True:
            due, sender = min(((s.due, m) for m, s in self.stations.items()), default=(inf, 0))
            arrival = self._arrivals[0][0] if self._arrivals else inf
            if min(due, arrival) > end:
                self.now = end
                return
            self.now = max(self.now, min(due, arrival))
            if due < arrival:
                self._send(sender)
            else:
                self._deliver()

    def _send(self, sender: int) -> None:
        now, station = self.now, self.stations[sender]
        sent = Transmission(sender, now, station.endpoint.send(station.clock(now)))
        station.lateness = self._chance.uniform(0.0, _WAKING)
        if self.log and now - self.log[-1].start < self._airtime:
            sent.overlapped = self.log[-1].overlapped = True
        self.log.append(sent)
        for datagram, address in sent.copies:
            for member, other in self.stations.items():
                if member != sender and address in (other.address, self._group):
                    delay = self._radio.delay(sender, member, now)
                    if delay is not None:
                        due, order = now + self._airtime + delay, next(self._order)
                        heappush(
                            self._arrivals, (due, order, member, station.address, datagram, sent)
                        )

    def _deliver(self) -> None:
        """Hands over all that has arrived by now."""
        while self._arrivals and self._arrivals[0][0] <= self.now:
            _, _, member, source, datagram, sent = heappop(self._arrivals)
            if not sent.overlapped and (station := self.stations.get(member)):
                station.endpoint.receive(datagram, source, station.clock(self.now))

    @property
    def _group(self) -> Address:
        return self._settings.link.group, self._settings.link.base_port
