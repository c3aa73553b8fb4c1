"""A match's faults, drawn from its seed."""

from math import pi
from random import Random

from attrs import frozen

from teamrt.config.load import Configuration
from teamrt.config.schema import nearest
from teamrt.errors import InputError
from teamrt.game.commands import Side
from teamrt.geometry import Vec
from teamrt.sim.faults.kinds import BREAKAGES, OF_ONE_WHEEL, DrillFault, FaultKind
from teamrt.sim.random_streams import stream

ANY = "any"
MOST_FAULTS = 100

_LASTING: tuple[FaultKind, ...] = tuple(kind for kind in BREAKAGES if kind != "agent_restart")
_LATEST = 0.8  # of the match, so that every fault has time to show
_PASSES_AFTER = 0.5, 15.0  # s
_RESTARTS_AFTER = 0.5, 3.0  # s
_OFFSETS = 1.0, 4.0  # m
_ANGLES = pi / 6, pi


@frozen
class Misfortune:
    """What is to go wrong with a team."""

    #: So many faults, each of any kind on any robot. Half of them pass.
    faults: int = 0
    #: The kind of fault that one field player has throughout, or "any"; empty for none.
    broken: str = ""

    def __attrs_post_init__(self) -> None:
        if not 0 <= self.faults <= MOST_FAULTS:
            raise InputError(f"--faults: {self.faults} is impossible; give 0 to {MOST_FAULTS}")
        choices = (ANY, *_LASTING)
        if self.broken and self.broken not in choices:
            raise InputError(
                f"--broken: {self.broken} is no lasting fault; use one of {', '.join(choices)} "
                f"(nearest: {nearest(self.broken, choices)})"
            )

    def __bool__(self) -> bool:
        return bool(self.faults or self.broken)

    def draw(
        self, seed: int, team: Configuration, duration: float, side: Side = "us"
    ) -> tuple[DrillFault, ...]:
        """In the order in which they begin. Asking for more leaves the first ones as they were."""
        wheels = {robot: len(own.platform.wheel_angles) for robot, own in team.robots.items()}
        drawn = []
        if self.broken:
            chance, keeper = stream(seed, "broken"), team.common.team.keeper_number
            robot = chance.choice([each for each in wheels if each != keeper] or list(wheels))
            kind: FaultKind = chance.choice(
                [each for each in _LASTING if self.broken in (ANY, each)]
            )
            drawn.append(_fault(chance, side, robot, wheels[robot], kind, 0.0, None))
        chance = stream(seed, "faults")
        for _ in range(self.faults):
            robot, kind = chance.choice(list(wheels)), chance.choice(BREAKAGES)
            at = round(chance.uniform(0.0, _LATEST * duration), 2)
            lasts = chance.uniform(*(_PASSES_AFTER if kind in _LASTING else _RESTARTS_AFTER))
            passes = kind not in _LASTING or chance.random() < 0.5
            until = round(at + lasts, 2) if passes else None
            drawn.append(_fault(chance, side, robot, wheels[robot], kind, at, until))
        return tuple(sorted(drawn, key=lambda fault: fault.at))


def _fault(
    chance: Random,
    side: Side,
    robot: int,
    wheels: int,
    kind: FaultKind,
    at: float,
    until: float | None,
) -> DrillFault:
    wheel = chance.randrange(wheels) if kind in OF_ONE_WHEEL else None
    offset = angle = ready = None
    if kind == "pose_offset":
        shift = Vec.polar(chance.uniform(*_OFFSETS), chance.uniform(-pi, pi))
        offset = Vec(round(shift.x, 2), round(shift.y, 2))
    elif kind == "heading_offset":
        angle = round(chance.choice((-1, 1)) * chance.uniform(*_ANGLES), 2)
    elif kind == "dead_kicker":
        ready = chance.random() < 0.5
    return DrillFault(robot, at, kind, side, until, wheel, offset=offset, angle=angle, ready=ready)
