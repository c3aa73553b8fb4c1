"""The speed of the simulator, and the inputs that it gives the other measurements."""

from collections import defaultdict
from collections.abc import Mapping, Sequence
from time import process_time

from teamrt.agent.cycle import CycleInput
from teamrt.config.load import Configuration
from teamrt.sim.lockstep import Simulation, Software
from teamrt.sim.statistics import MatchWatch

#: Every cycle's input, for each of our robots.
Inputs = Mapping[int, Sequence[CycleInput]]

_SEED = 1
_MATCH = 300.0  # s; only its beginning is played, so that no half-time falls into a short run


def play(
    software: Software, ours: Configuration, opponent: str | Configuration, seconds: float
) -> tuple[float, Inputs]:
    """Match seconds for each second of CPU, and what our robots were given."""
    duration = max(seconds, _MATCH)
    simulation = Simulation.of_match(software, ours, opponent, seed=_SEED, duration=duration)
    inputs: dict[int, list[CycleInput]] = defaultdict(list)
    if isinstance(opponent, str):
        simulation.observers.append(lambda robot, given, _: inputs[robot[1]].append(given))
    watch, started = MatchWatch(simulation.settings), process_time()
    for snapshot in simulation:
        watch.see(snapshot)
        if snapshot.time >= seconds:
            break
    return simulation.arena.time / (process_time() - started), inputs
