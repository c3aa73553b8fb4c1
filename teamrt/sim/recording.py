"""Records a simulation: every member and the truth, in one file, with nothing dropped."""

from collections.abc import Callable, Iterator
from contextlib import contextmanager
from functools import partial
from itertools import count
from pathlib import Path
from typing import Protocol, runtime_checkable

from teamrt.agent.cycle import CycleInput, CycleOutput
from teamrt.link.messages import COACH, CoachOrders
from teamrt.record.entries import CoachInput, Member, Run
from teamrt.record.truth import RobotId
from teamrt.record.writer import FLUSH_PERIOD, RecordingWriter
from teamrt.sim.lockstep import Simulation, Snapshot

__all__ = ["recorded"]


@runtime_checkable
class Journalled(Protocol):
    def on_orders(self, record: Callable[[CoachInput, CoachOrders], None]) -> object: ...


@contextmanager
def recorded(simulation: Simulation, path: Path) -> Iterator[Callable[[Snapshot], None]]:
    """Enter before the first step, and call the result with every snapshot."""
    teams = simulation.teams.values()
    robots = {
        agent.id: Member(number, agent.settings, agent.task, team.side)
        for team in teams
        for number, agent in team.agents.items()
    }
    coaches = {
        team.side: (Member(COACH, team.settings, side=team.side), team.coach)
        for team in teams
        if isinstance(team.coach, Journalled)
    }
    members = (*(member for member, _ in coaches.values()), *robots.values())
    with path.open("wb") as file:
        writer = RecordingWriter(file, Run(members, simulation.settings, simulated=True))
        cycles = {robot: count() for robot in robots}
        flush_due = FLUSH_PERIOD

        def add_cycle(robot: RobotId, given: CycleInput, output: CycleOutput) -> None:
            writer.cycle(robots[robot], next(cycles[robot]), given, output)

        def add_orders(
            member: Member, plans: Iterator[int], given: CoachInput, orders: CoachOrders
        ) -> None:
            writer.orders(member, next(plans), given, orders)

        def add_truth(snapshot: Snapshot) -> None:
            nonlocal flush_due
            writer.truth(snapshot.truth)
            if snapshot.time >= flush_due:
                flush_due += FLUSH_PERIOD
                writer.flush()

        simulation.observers.append(add_cycle)
        for member, coach in coaches.values():
            coach.on_orders(partial(add_orders, member, count()))
        try:
            yield add_truth
        finally:
            writer.finish()
