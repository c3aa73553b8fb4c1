"""Who publishes and subscribes to what. DDS only stays silent on a mismatch; this names it."""

from collections.abc import Hashable

from attrs import frozen

from teamrt.config.schema import nearest

_TYPE_KEYS = {
    "cmd_vel": ("Twist", "TwistStamped"),
    "pose": ("PoseWithCovarianceStamped", "PoseStamped", "Odometry"),
}


@frozen
class Topic:
    """One of our topics."""

    #: Its setting under `[drivers.ros2]`.
    key: str
    name: str
    #: As ROS writes it: geometry_msgs/msg/Twist.
    type: str
    #: True if we publish it.
    ours: bool


@frozen
class Endpoint:
    """Another process's publisher or subscription."""

    topic: str
    type: str
    publishes: bool
    #: A QoS policy that a subscription asks for, and that our publishers do not offer.
    demand: str | None = None


class Graph:
    def __init__(self, domain: int) -> None:
        self._domain = domain
        self._endpoints: dict[Hashable, Endpoint] = {}
        self._verdicts: dict[Topic, str | None] = {}  # asked for at the wheel rate

    def add(self, key: Hashable, endpoint: Endpoint) -> None:
        self._endpoints[key] = endpoint
        self._verdicts.clear()

    def remove(self, key: Hashable) -> None:
        self._endpoints.pop(key, None)
        self._verdicts.clear()

    def obstacle(self, topic: Topic) -> str | None:
        """Why no message can pass on this topic, with the remedy; None if one can."""
        if topic not in self._verdicts:
            self._verdicts[topic] = self._obstacle(topic)
        return self._verdicts[topic]

    def is_used(self, topic: Topic) -> bool:
        """Whether anything is at the topic's other end, fitting or not."""
        return bool(self._partners(topic))

    def problems(self, topic: Topic) -> list[str]:
        """Every misfit, also one that a recorder hides by fitting, and any rival publisher."""
        found = [_misfit(topic, partner) for partner in self._partners(topic)]
        publishers = sum(e.publishes and e.topic == topic.name for e in self._endpoints.values())
        if publishers + topic.ours > 1:
            found.append(
                f"{topic.name} has more than one publisher; stop the other, "
                "or give each robot its own namespace"
            )
        return sorted(set(filter(None, found)))

    def _partners(self, topic: Topic) -> list[Endpoint]:
        return [
            each
            for each in self._endpoints.values()
            if each.topic == topic.name and each.publishes != topic.ours
        ]

    def _obstacle(self, topic: Topic) -> str | None:
        if misfits := [_misfit(topic, partner) for partner in self._partners(topic)]:
            return misfits[0] if all(misfits) else None
        nobody = f"no node {'subscribes to' if topic.ours else 'publishes'} {topic.name}"
        if not self._endpoints:
            return (
                f"{nobody}, and none is heard in domain {self._domain}; start them with "
                "ROS_AUTOMATIC_DISCOVERY_RANGE=LOCALHOST, or set drivers.ros2.domain or .interface"
            )
        last = "/" + topic.name.rpartition("/")[2]
        others = [each for each in self._endpoints.values() if each.publishes != topic.ours]
        if moved := sorted(each.topic for each in others if each.topic.endswith(last)):
            return f"{nobody}, but there is {moved[0]}; set drivers.ros2.namespace or .{topic.key}"
        alike = nearest(topic.name, (each.topic for each in others if each.type == topic.type))
        guess = f" ({alike} has its type)" if alike else ""
        return f"{nobody}; start it, or set drivers.ros2.{topic.key}{guess}"


def _misfit(topic: Topic, partner: Endpoint) -> str | None:
    if partner.type != topic.type:
        theirs, ours = (name.rpartition("/")[2] for name in (partner.type, topic.type))
        if theirs == ours:
            theirs, ours = partner.type, topic.type
        if theirs in _TYPE_KEYS.get(topic.key, ()):
            remedy = f'set drivers.ros2.{topic.key}_type = "{theirs}"'
        else:
            remedy = f"make the node use {topic.type}"
        return f"{topic.name} has the type {theirs}, not {ours}; {remedy}"
    if partner.demand:
        return (
            f"the QoS of a subscription to {topic.name} asks for {partner.demand}; "
            "give it the default QoS"
        )
    return None
