"""Our place in a DDS domain: its configuration, readers and writers, and what discovery finds."""

import os
import time
from collections.abc import AsyncIterator, Callable
from contextlib import asynccontextmanager, suppress
from importlib.metadata import version
from typing import Any
from weakref import WeakValueDictionary

import trio
from cyclonedds import builtin, topic
from cyclonedds.core import (
    DDSException,
    InstanceState,
    ReadCondition,
    SampleState,
    ViewState,
    WaitSet,
)
from cyclonedds.domain import Domain, DomainParticipant
from cyclonedds.pub import DataWriter
from cyclonedds.qos import Policy, Qos
from cyclonedds.sub import DataReader

from drivers.ros2.graph import Endpoint, Graph
from teamrt.config.tables.ros2 import HIGHEST_DOMAIN, Ros2Settings
from teamrt.errors import InputError

_NANO = 1_000_000_000
_FOREVER = 10**6 * _NANO  # each vendor has its own figure for infinity, all above this
_LIFESPAN = _NANO // 10  # after which a lost command is not sent again
_DISCOVERY_PERIOD = 0.05  # s
_DISCOVERED_AT_ONCE = 4  # endpoints; unpacking one's QoS takes a fraction of a millisecond
_MOST_PROCESSES = 100  # on one computer; a domain's ports allow 120

# A best-effort writer reaches no reliable reader, so these two fit every default.
_WRITING = Qos(
    Policy.Reliability.Reliable(max_blocking_time=0),
    Policy.History.KeepLast(1),
    Policy.Lifespan(_LIFESPAN),
)
_READING = Qos(Policy.Reliability.BestEffort, Policy.History.KeepLast(1))

# A process can configure a domain only once, and the driver and RViz may both need it.
_domains: WeakValueDictionary[tuple[int, str], Domain] = WeakValueDictionary()


def ros_type(dds_name: str) -> str:
    """geometry_msgs::msg::dds_::Twist_ is geometry_msgs/msg/Twist."""
    return dds_name.replace("::dds_", "").removesuffix("_").replace("::", "/")


class Participant:
    """No method but `wait` and `discover` ever waits."""

    def __init__(self, settings: Ros2Settings) -> None:
        number, config = _domain_number(settings), _configuration(settings)
        try:
            self._domain = _domains.get((number, config)) or Domain(number, config)
            self._participant = DomainParticipant(number)
        except DDSException:
            raise InputError(
                f"drivers.ros2: cannot join domain {number} on {settings.interface or 'loopback'}; "
                "bring that adapter up with an IPv4 address, or correct drivers.ros2.interface"
            ) from None
        _domains[number, config] = self._domain
        self._arrivals = WaitSet(self._participant)
        self.graph = Graph(number)

    def now(self) -> float:
        """ROS time, which is the wall clock."""
        return time.time()

    def writer(self, name: str, kind: type) -> Callable[[object], None]:
        writer = DataWriter(self._participant, self._topic(name, kind), _WRITING)

        def write(message: object) -> None:
            with suppress(DDSException):  # a full queue; the newest value follows soon
                writer.write(message)

        return write

    def reader(self, name: str, kind: type, wakes: bool) -> Callable[[], tuple[Any, float] | None]:
        """A call that takes the newest message, with the time at which it was written.

        It raises ValueError for one that cannot be unpacked. With `wakes`, a message ends `wait`.
        """
        reader = DataReader(self._participant, self._topic(name, kind), _READING)
        if wakes:
            anything = SampleState.Any | ViewState.Any | InstanceState.Any
            self._arrivals.attach(ReadCondition(reader, anything))

        def take() -> tuple[Any, float] | None:
            try:
                samples = reader.take(2)  # a publisher that leaves adds one without data
            except Exception as error:  # whatever the library raises on bad bytes
                raise ValueError(str(error)) from None
            for sample in samples:
                if sample.sample_info.valid_data:
                    return sample, sample.sample_info.source_timestamp / _NANO
            return None

        return take

    async def wait(self, seconds: float) -> None:
        """For a message on a reader that wakes, or that long."""
        timeout = max(0, int(seconds * _NANO))
        await trio.to_thread.run_sync(self._arrivals.wait, timeout, abandon_on_cancel=True)

    async def discover(self) -> None:
        """Keeps `graph` up to date, in steps too small to hold up the wheels."""
        readers = {
            publishes: builtin.BuiltinDataReader(self._participant, source)
            for publishes, source in (
                (True, builtin.BuiltinTopicDcpsPublication),
                (False, builtin.BuiltinTopicDcpsSubscription),
            )
        }
        while True:
            news = [(kind, s) for kind in readers for s in readers[kind].take(_DISCOVERED_AT_ONCE)]
            for publishes, sample in news:
                self._note(publishes, sample)
            await trio.sleep(0 if news else _DISCOVERY_PERIOD)

    def close(self) -> None:
        # The binding has no other way to delete an entity, and with it all that it made.
        self._participant.__del__()
        del self._domain

    def _topic(self, name: str, kind: type) -> topic.Topic:
        return topic.Topic(self._participant, f"rt{name}", kind)

    def _note(self, publishes: bool, sample: Any) -> None:
        if sample.sample_info.instance_state != InstanceState.Alive:
            self.graph.remove(sample.key)
        elif sample.topic_name.startswith("rt/") and not self._is_ours(sample):
            demand = None if publishes else _demand(sample.qos)
            name, kind = sample.topic_name.removeprefix("rt"), ros_type(sample.type_name)
            self.graph.add(sample.key, Endpoint(name, kind, publishes, demand))

    def _is_ours(self, sample: Any) -> bool:
        return any(each.guid == sample.participant_key for each in self._domain.get_participants())


@asynccontextmanager
async def join(settings: Ros2Settings) -> AsyncIterator[Participant]:
    """Returns at once; discovery goes on meanwhile."""
    participant = Participant(settings)
    try:
        async with trio.open_nursery() as nursery:
            nursery.start_soon(participant.discover)
            yield participant
            nursery.cancel_scope.cancel()
    finally:
        participant.close()


def _demand(qos: Qos) -> str | None:
    """What a subscription asks beyond `_WRITING`, in the words of ROS."""
    if qos[Policy.Durability] not in (None, Policy.Durability.Volatile):
        return "transient_local durability"
    if (deadline := qos[Policy.Deadline]) and deadline.deadline < _FOREVER:
        return "a deadline"
    if liveliness := qos[Policy.Liveliness]:
        if not isinstance(liveliness, Policy.Liveliness.Automatic):
            return "manual liveliness"
        if liveliness.lease_duration < _FOREVER:
            return "a liveliness lease"
    return None


def _domain_number(settings: Ros2Settings) -> int:
    if settings.domain is not None:
        return settings.domain
    given = os.environ.get("ROS_DOMAIN_ID", "").strip() or "0"
    if given not in map(str, range(HIGHEST_DOMAIN + 1)):
        raise InputError(
            f"ROS_DOMAIN_ID is no number from 0 to {HIGHEST_DOMAIN}; "
            "correct it, or set drivers.ros2.domain"
        )
    return int(given)


def _configuration(settings: Ros2Settings) -> str:
    """Cyclone's own default would announce us on the outward adapter: the match Wi-Fi."""
    recent = not version("cyclonedds").startswith("0.")
    adapters = '<NetworkInterface address="127.0.0.1"/>'
    outward = settings.interface not in ("", "lo", "127.0.0.1")
    if outward:
        by = "address" if settings.interface.replace(".", "").isdigit() else "name"
        # Cyclone 0.10 multicasts on all adapters or on none.
        adapters = adapters.replace("/>", ' multicast="true"/>')
        adapters += f'<NetworkInterface {by}="{settings.interface}"/>'
    # A node that multicasts is found only by our calling it, so we never give up on a port.
    keep = ' PruneDelay="inf"' if recent else ""
    # Cyclone rejects the type descriptions of Fast DDS 3, in Kilted. 1.15 is that vendor's id.
    lenient = "<IgnoreTypeInformation>1.15</IgnoreTypeInformation>" if recent else ""
    return f"""<CycloneDDS><Domain id="any">
        <General>
            <Interfaces>{adapters}</Interfaces>
            <AllowMulticast>{"spdp" if outward else "false"}</AllowMulticast>
        </General>
        <Discovery>
            <ParticipantIndex>auto</ParticipantIndex>
            <MaxAutoParticipantIndex>{_MOST_PROCESSES}</MaxAutoParticipantIndex>
            <SPDPInterval>1s</SPDPInterval>
            <Peers><Peer address="127.0.0.1"{keep}/></Peers>
        </Discovery>
        <Compatibility>{lenient}</Compatibility>
        <Internal><WriterLingerDuration>50ms</WriterLingerDuration></Internal>
    </Domain></CycloneDDS>"""
