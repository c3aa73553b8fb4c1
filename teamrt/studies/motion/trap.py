"""Getting out of a U of obstacles that opens away from the target."""

from random import Random

from teamrt.geometry import Pose, Vec
from teamrt.sim.drill import Drill, DrillRobot, Obstacle
from teamrt.studies.motion.crossing import compare
from teamrt.studies.study import Study


def trap(seed: int) -> Drill:
    """Its width, depth and the gaps in it vary; no gap lets a robot through."""
    chance = Random(seed)
    gap, half, depth = chance.uniform(0.55, 0.85), chance.randint(2, 3), chance.randint(2, 4)
    base = [Vec(-1.5, gap * step) for step in range(-half, half + 1)]
    arms = [Vec(-1.5 - gap * (n + 1), side * gap * half) for n in range(depth) for side in (-1, 1)]
    pose = Pose(-2.5, chance.uniform(-0.3, 0.3), 0.0)
    robot = DrillRobot(2, pose, task="goto", target=(0.0, 0.0, 0.0))
    return Drill(duration=20.0, robots=(robot,), obstacles=tuple(map(Obstacle, base + arms)))


STUDY = Study("Leave a U-shaped trap", lambda experiment: compare(experiment, trap), runs=20)
