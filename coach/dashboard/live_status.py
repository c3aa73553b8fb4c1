"""What only the running coach can show: its links and its controls."""

from typing import Any

from attrs import frozen

from coach.core import Coach
from coach.dashboard.controls import Controls
from coach.dashboard.detail_assembler import DetailAssembler
from coach.dashboard.moment import Moment
from coach.dashboard.state import match_state
from coach.dashboard.weights import WeightBook
from coach.referee_link import LinkState, RefereeLink
from teamrt.game.state import Phase
from teamrt.link.messages import COACH, Heard
from teamrt.link.status import LinkStatus

_LEAST_WORLD_STATES = 9.5  # Hz; the rules ask for 10, and counting may miss one
_HEAVY_LOSS = 0.4


@frozen
class LiveStatus:
    """Never changes, so another thread may read it."""

    moment: Moment
    link: LinkStatus
    referee: LinkState
    referee_address: str
    referee_label: str | None
    world_state_rate: float | None
    locked: str | None
    stopped: bool
    faults: tuple[str, ...]


def take_status(
    coach: Coach,
    referee: RefereeLink,
    link: LinkStatus,
    controls: Controls,
    binder: DetailAssembler,
    now: float,
) -> LiveStatus:
    situation = coach.situation(now)
    moment = Moment(
        now,
        situation.orders,
        tuple(
            Heard(binder.bind(report, now - age), now - age) for report, age in situation.reports
        ),
        controls.truth,
        tuple(referee.calls),
        {"us": coach.tracker.yellow_cards("us"), "them": coach.tracker.yellow_cards("them")},
    )
    return LiveStatus(
        moment,
        link,
        referee.state,
        referee.address,
        referee.label,
        referee.world_state_rate(now),
        controls.locked,
        coach.stopped,
        controls.rehearsal.faults,
    )


def live_state(picture: LiveStatus, book: WeightBook) -> dict[str, Any]:
    state, link = match_state(picture.moment, book), picture.link
    losses = {member.member: member.loss for member in link.members}
    for robot in state["robots"]:
        robot["loss"] = losses.get(robot["id"])
    state["problems"] += _problems(picture)
    return state | {
        "link": {
            "round": link.round or book.settings.link.round,
            "slots": _slots(link),
            "bandwidth": 8 * link.bytes_per_second,
            "limit": book.settings.link.budget,
            "dropped": dict(link.dropped),
        },
        "referee": {
            "state": picture.referee,
            "address": picture.referee_address,
            "label": picture.referee_label,
            "world_state_rate": picture.world_state_rate,
        },
        "controls": {
            "locked": picture.locked,
            "stopped": picture.stopped,
            "faults": picture.faults,
            "has_file": book.has_file,
            "simulated": picture.moment.truth is not None,
        },
    }


def _slots(link: LinkStatus) -> list[dict[str, Any]]:
    """In shares of the round, counted from the coach's own slot."""
    others = [
        ((each.slot - link.slot) % 1, each.member, (each.phase - link.slot) % 1)
        for each in link.members
        if each.slot is not None
    ]
    slots = [(0.0, COACH, None), *sorted(others)]
    ends = [start for start, _, _ in slots[1:]] + [1.0]
    return [
        {"member": member, "start": start, "end": end, "arrival": arrival}
        for (start, member, arrival), end in zip(slots, ends, strict=True)
    ]


def _problems(picture: LiveStatus) -> list[str]:
    link, rate = picture.link, picture.world_state_rate
    problems = [f"Team link: {problem.rstrip('.')}." for problem in link.problems]
    problems += [
        f"Many of robot {each.member}'s frames are lost."
        for each in link.members
        if each.slot is not None and each.loss > _HEAVY_LOSS
    ]
    if rate is not None and rate < _LEAST_WORLD_STATES:
        problems.append("The referee box takes fewer than the 10 world states a second it is due.")
    idle = picture.moment.orders.game.phase is Phase.STOPPED and not picture.moment.calls
    if picture.referee is LinkState.NONE and idle:
        problems.append("No referee box is set. Start play under Practice, or use --refbox HOST.")
    return problems
