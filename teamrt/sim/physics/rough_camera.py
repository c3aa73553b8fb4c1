"""A camera under rough conditions: its errors last, and it cannot tell a ball's height."""

from cmath import rect
from collections.abc import Sequence
from math import exp, hypot, pi, sqrt
from random import Random

from teamrt.config.tables.platform import Platform
from teamrt.config.tables.simulator import SimulatorSettings
from teamrt.geometry import ZERO, Pose, Vec, wrap
from teamrt.record.truth import TICK
from teamrt.sim.physics.camera import Camera, Seen
from teamrt.sim.physics.chassis import Chassis
from teamrt.sim.physics.errors import RobotErrors
from teamrt.value import evolve
from teamrt.world.percepts import BallSighting, VisionFrame


class _Drift:
    """Plane errors of deviation 1 on each axis, one for each key, that forget in `lasting` s."""

    def __init__(self, chance: Random, lasting: float) -> None:
        self._gauss, self._lasting = chance.gauss, lasting
        self._latest: dict[int, tuple[float, complex]] = {}

    def at(self, now: float, key: int = 0) -> complex:
        error = complex(self._gauss(), self._gauss())
        if key in self._latest:
            then, before = self._latest[key]
            kept = exp((then - now) / self._lasting)
            error = kept * before + sqrt(1 - kept * kept) * error
        self._latest[key] = now, error
        return error


class RoughCamera(Camera):
    def __init__(
        self,
        chassis: Chassis,
        platform: Platform,
        hidden: SimulatorSettings,
        chance: Random,
        errors: RobotErrors,
        *,
        mirrored: bool,
        phase: int,
    ) -> None:
        super().__init__(
            chassis, platform, hidden, chance, ideal=False, mirrored=mirrored, phase=phase
        )
        self._rough, self._errors = hidden.rough, errors
        self._mirror_offset = complex(errors.mirror_offset.x, errors.mirror_offset.y)
        self._skew = rect(1.0, errors.camera_skew)
        self._noise = _Drift(chance, self._rough.noise_time)
        self._shape = _Drift(chance, self._rough.obstacle_time)
        self._wander = _Drift(chance, self._rough.wander_time)
        #: For two close bodies, whether they look like one, and until when.
        self._mergers: dict[tuple[int, int], tuple[bool, float]] = {}
        self._now = self._gap_ends = self._jump_ends = 0.0
        self._jump = ZERO

    def _frame(
        self, tick: int, ball: Seen | None, height: float, others: Sequence[tuple[float, float]]
    ) -> VisionFrame:
        self._now = tick * TICK
        frame = super()._frame(tick, ball, height, others)
        return evolve(
            frame,
            captured=frame.captured + self._errors.late_stamps,
            line_points=tuple([self._distorted(complex(p.x, p.y)) for p in frame.line_points]),
        )

    def _pose(self) -> Pose | None:
        rough, chance, now = self._rough, self._chance, self._now
        period = 1 / self._platform.camera_rate
        if chance.random() < rough.pose_gaps * period:
            self._gap_ends = now + chance.uniform(*rough.pose_gap_time)
        if chance.random() < rough.pose_jumps * period:
            self._jump_ends = now + chance.uniform(*rough.pose_jump_time)
            self._jump = Vec.polar(chance.uniform(*rough.pose_jump), chance.uniform(-pi, pi))
        pose = super()._pose()
        if pose is None or now < self._gap_ends:
            return None
        shift = self._wander.at(now) * rough.position_wander
        turn = self._wander.at(now, 1).real * rough.heading_wander
        jump = self._jump if now < self._jump_ends else ZERO
        x, y = pose.x + shift.real + jump.x, pose.y + shift.imag + jump.y
        return Pose(x, y, wrap(pose.heading + turn))

    def _obstacles(self, bodies: Sequence[Seen], nearest_first: Sequence[Seen]) -> tuple[Vec, ...]:
        visible = {i: body for i, body in enumerate(bodies) if self._in_view(body, nearest_first)}
        found = []
        for index, body in self._merged(visible).items():
            if self._is_detected(body[0]):
                error = self._shape.at(self._now, index) * self._rough.obstacle_error
                lasting = error * rect(1.0, -self._chassis.heading)
                found.append(self._distorted(self._noisy(body, index) + lasting))
        return tuple(sorted(found, key=lambda place: place.length))

    def _merged(self, visible: dict[int, Seen]) -> dict[int, Seen]:
        """Two bodies that look like one are seen halfway between them."""
        close = 2 * self._platform.radius + self._rough.merge_gap
        seen: dict[int, Seen] = {}
        for index, body in visible.items():
            _, x, y = body
            for other, (_, other_x, other_y) in seen.items():
                if hypot(x - other_x, y - other_y) < close and self._merge(other, index):
                    x, y = (x + other_x) / 2, (y + other_y) / 2
                    seen[other] = hypot(x, y), x, y
                    break
            else:
                seen[index] = body
        return seen

    def _merge(self, one: int, other: int) -> bool:
        merged, until = self._mergers.get((one, other), (False, 0.0))
        if self._now >= until:
            merged = self._chance.random() < self._rough.merge_share
            lasts = self._chance.expovariate(1 / self._rough.obstacle_time)
            self._mergers[one, other] = merged, self._now + lasts
        return merged

    def _ball_sighting(self, ball: Seen, height: float, which: int) -> BallSighting | None:
        eye = self._rough.camera_height
        if height >= eye or not self._is_detected(ball[0]):
            return None
        on_the_ground = self._noisy(ball, -1 - which) * (eye / (eye - height))
        return BallSighting(self._distorted(on_the_ground), 0.0, self._confidence(ball[0]))

    def _is_detected(self, distance: float) -> bool:
        start, end = self._rough.fade_from, self._platform.camera_range
        return distance <= start or self._chance.random() * (end - start) < end - distance

    def _noisy(self, thing: Seen, key: int) -> complex:
        """Bodies go by their index, and balls by negative keys."""
        distance, x, y = thing
        hidden, error = self._hidden, self._noise.at(self._now, key) * self._rough.noise_factor
        near = hidden.sighting_noise / (distance or 1.0)
        along = 1 + error.real * (near + hidden.range_noise * distance)
        across = error.imag * (near + hidden.bearing_noise)
        return complex(x, y) * complex(along, across)

    def _distorted(self, place: complex) -> Vec:
        """As this mirror, and this mount, show a point on the ground."""
        far = min(abs(place) / self._rough.range_error_from, 1.0)
        seen = (place * (1 + self._errors.range_error * far) + self._mirror_offset) * self._skew
        return Vec(seen.real, seen.imag)
