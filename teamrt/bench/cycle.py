"""The CPU time of one agent cycle, in a match and among ten times as many things."""

from collections.abc import Iterable, Sequence
from random import Random
from time import thread_time

from attrs import evolve, frozen

from teamrt.agent.cycle import Cycle, CycleInput
from teamrt.bench.figures import Durations, Measurement
from teamrt.bench.match import Inputs
from teamrt.config.load import Configuration
from teamrt.config.settings import Settings
from teamrt.decide.role import Task
from teamrt.geometry import Vec
from teamrt.sim.lockstep import Software
from teamrt.world.percepts import BallSighting, VisionFrame
from teamrt.world.world import World

_CROWDING = 10
_CROWDED_CYCLES = 300


@frozen
class Replay:
    software: Software
    settings: Settings
    robot: int

    def run(self, inputs: Iterable[CycleInput], costs: Durations) -> World | None:
        """Returns the last world that was played in. Halted cycles are cheap, and left out."""
        playbook = self.software.make_playbook(self.settings, self.robot, Task())
        cycle, last = Cycle(self.settings, self.robot, playbook), None
        for given in inputs:
            started = thread_time()
            output = cycle.step(given)
            spent = thread_time() - started
            if not output.restrictions.halted:
                costs.add(spent)
                last = output.world
        return last


def cycle_figures(
    software: Software, ours: Configuration, inputs: Inputs
) -> tuple[list[Measurement], World | None]:
    costs = Durations()
    worlds = [Replay(software, ours.of(n), n).run(own, costs) for n, own in inputs.items()]
    return [
        Measurement("cycle_median", "Agent cycle, median", costs.percentile(50), "ms", 0.5),
        Measurement("cycle_p99", "Agent cycle, 99th percentile", costs.percentile(99), "ms", 2.0),
    ], worlds[-1]


def crowd_figures(replay: Replay, inputs: Sequence[CycleInput]) -> list[Measurement]:
    def cost(replay: Replay, inputs: Sequence[CycleInput]) -> tuple[float, int]:
        costs = Durations()
        world = replay.run(inputs, costs)
        return costs.percentile(50), world.present.ignored_sightings if world else 0

    settings, inputs = replay.settings, inputs[-_CROWDED_CYCLES:]
    crowd = _Crowd(settings)
    crowded = [evolve(given, frames=tuple(map(crowd.added_to, given.frames))) for given in inputs]
    uncapped = evolve(settings, world=evolve(settings.world, max_obstacles=200, max_balls=50))
    usual, _ = cost(replay, inputs)
    capped, ignored = cost(replay, crowded)
    whole, _ = cost(evolve(replay, settings=uncapped), crowded)
    return [
        Measurement(
            "crowd_cost", "Cycle with ten times the sightings", capped / usual, "x", _CROWDING
        ),
        Measurement(
            "crowd_ignored", "  of which beyond the caps, a frame", ignored / len(inputs), ""
        ),
        Measurement("crowd_cost_uncapped", "  with the caps lifted", whole / usual, "x", _CROWDING),
    ]


class _Crowd:
    """Things that stand about on the field, seen with a little noise."""

    def __init__(self, settings: Settings) -> None:
        self._chance = chance = Random(1)
        x, y = settings.field.length / 2, settings.field.width / 2
        self._places = [Vec(chance.uniform(-x, x), chance.uniform(-y, y)) for _ in range(300)]

    def added_to(self, frame: VisionFrame) -> VisionFrame:
        def seen(place: Vec) -> Vec:
            local = frame.pose.to_local(place) if frame.pose else place
            return Vec(self._chance.gauss(local.x, 0.02), self._chance.gauss(local.y, 0.02))

        obstacles = self._places[: (_CROWDING - 1) * len(frame.obstacles)]
        balls = self._places[::-1][: (_CROWDING - 1) * len(frame.balls)]
        return evolve(
            frame,
            obstacles=(*frame.obstacles, *map(seen, obstacles)),
            balls=(*frame.balls, *(BallSighting(seen(place), 0.0, 0.5) for place in balls)),
        )
