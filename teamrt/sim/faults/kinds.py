"""A fault as a value. Needs no physics library."""

from math import pi, tau
from typing import Literal, get_args

from attrs import frozen

from teamrt.config.tunable import tunable
from teamrt.game.commands import Side
from teamrt.geometry import Vec

FaultKind = Literal[
    "off",
    "on",
    "agent_restart",
    "radio_cut",
    "dead_wheel",
    "dead_drive",
    "reversed_wheel",
    "swapped_wheels",
    "dead_kicker",
    "kicker_fault",
    "dead_handler",
    "mouth_stuck_on",
    "mouth_stuck_off",
    "camera_silent",
    "camera_frozen",
    "pose_mirrored",
    "pose_offset",
    "heading_offset",
]
#: Every kind that breaks something.
BREAKAGES: tuple[FaultKind, ...] = tuple(kind for kind in get_args(FaultKind) if kind != "on")
#: Those that strike our software, and so no sparring robot.
OF_SOFTWARE: tuple[FaultKind, ...] = ("agent_restart", "radio_cut")
OF_ONE_WHEEL: tuple[FaultKind, ...] = ("dead_wheel", "reversed_wheel", "swapped_wheels")

_RESTART_TIME = 1.0  # s that Python and the agent take to load
_OFFSET = Vec(2.0, 1.5)  # m; as far as a localiser that has matched the wrong line
_ANGLE = pi / 2  # a camera put back a quarter turn out
_KINDS_OF_KEY: dict[str, tuple[FaultKind, ...]] = {
    "wheel": OF_ONE_WHEEL,
    "other_wheel": ("swapped_wheels",),
    "offset": ("pose_offset",),
    "angle": ("heading_offset",),
    "ready": ("dead_kicker",),
}


@frozen
class DrillFault:
    """One thing that goes wrong with one robot, from `at` until `until` or for good."""

    robot: int
    at: float = tunable(0.0, "s", "when it happens", minimum=0)
    kind: FaultKind = "off"
    team: Side = "us"
    until: float | None = tunable(None, "s", "when it passes", minimum=0)
    #: Counted from 0, in the order of `platform.wheel_angles`.
    wheel: int | None = tunable(None, "", "which wheel", minimum=0)
    other_wheel: int | None = tunable(None, "", "the wheel that it is swapped with", minimum=0)
    #: Added to the position that vision reports, in the robot's own team's frame.
    offset: Vec | None = None
    angle: float | None = tunable(None, "rad", "added to the heading", minimum=-tau, maximum=tau)
    #: Whether a dead kicker goes on reporting itself charged.
    ready: bool | None = None

    def __attrs_post_init__(self) -> None:
        if self.until is not None and self.kind == "on":
            raise ValueError('until: "on" does not pass; add an "off" instead')
        if self.until is not None and self.until <= self.at:
            raise ValueError(f"until: is not after `at`; give more than {self.at:g} s")
        for key, kinds in _KINDS_OF_KEY.items():
            if getattr(self, key) is not None and self.kind not in kinds:
                raise ValueError(f'{key}: goes with {" or ".join(kinds)}, not with "{self.kind}"')
        if self.other_wheel == (self.wheel or 0):
            raise ValueError("other_wheel: is the same as `wheel`; name two wheels")

    def __str__(self) -> str:
        # The keys count from 0, but every message counts wheels from 1.
        details = [] if self.wheel is None else [f"wheel {self.wheel + 1}"]
        details += [] if self.other_wheel is None else [f"with wheel {self.other_wheel + 1}"]
        details += [] if self.angle is None else [f"angle {self.angle:g}"]
        details += [f"offset {self.shift.x:g}, {self.shift.y:g}"] * (self.offset is not None)
        details += ["ready"] * bool(self.ready)
        what = self.kind + f" ({', '.join(details)})" * bool(details)
        until = "" if self.until is None else f" to {self.until:g}"
        return f"{self.team} {self.robot}: {what} from {self.at:g}{until} s"

    @property
    def end(self) -> float | None:
        if self.until is None and self.kind == "agent_restart":
            return self.at + _RESTART_TIME
        return self.until

    @property
    def shift(self) -> Vec:
        return _OFFSET if self.offset is None else self.offset

    @property
    def turn(self) -> float:
        return _ANGLE if self.angle is None else self.angle

    def wheels(self, count: int) -> tuple[int, int]:
        """The wheel that it strikes, and the one which that would be swapped with."""
        first = self.wheel or 0
        return first, (first + 1) % count if self.other_wheel is None else self.other_wheel

    def misfit(self, count: int) -> str | None:
        """Why a robot with so many wheels cannot have this fault."""
        for key, wheel in zip(("wheel", "other_wheel"), self.wheels(count), strict=True):
            if wheel >= count:
                return f"{key}: the robot has {count} wheels; give 0 to {count - 1}"
        return None
