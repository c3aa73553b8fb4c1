"""Turns what a person wants of a robot into an order, with deadlines on the robot's clock."""

from math import inf

from attrs import evolve, frozen

from teamrt.link.manual import LEASE, ManualOrder, milliseconds
from teamrt.link.messages import Heard, RobotReport

MANUAL = "manual"
"""The role of a robot that is driven, or sent to a point, by hand."""


@frozen
class Lease:
    """An order, and until when on the coach's clock it and its kick hold."""

    order: ManualOrder
    until: float = -inf
    kick_until: float = -inf

    def for_robot(self, heard: Heard | None, now: float) -> ManualOrder:
        """`heard` is the robot's newest report, which tells its clock.

        The report's time in transit is unknown, and can only make a deadline earlier.
        """
        report, order = heard and heard.message, self.order
        if heard is None or not isinstance(report, RobotReport) or report.clock is None:
            return ManualOrder(order.robot)
        until, clock = min(self.until, heard.time + LEASE), report.clock
        if until <= now:
            return ManualOrder(order.robot)
        kick = None
        if order.kick and now < self.kick_until:
            kick = evolve(order.kick, until=clock + milliseconds(self.kick_until - heard.time))
        return evolve(order, until=clock + milliseconds(until - heard.time), kick=kick)
