"""The track of one other robot, and which sightings may belong to it or to a team-mate."""

from collections.abc import Iterator, Sequence
from math import hypot, inf, sqrt
from typing import NamedTuple

from attrs import Factory, define

from teamrt.world.drifting import DriftingMotion
from teamrt.world.kalman import Motion
from teamrt.world.sightings import Sighting

_AGILITY = 0.8  # m²/s³
_ROUGH_AGILITY = 2.0  # where errors last, a robot's braking must still show soon
_FIRST_SPEED = 1.5**2
_GATE = 4.5**2
_SLACK = 0.05**2  # m²; a collision stops a robot faster than the filter expects
COAST = 0.4  # s for which an unseen robot is assumed to keep its velocity
AGEING = 1.0  # m/s by which an estimate worsens
_LEAST_MOTION = 0.7  # deviations
_SLOW_OFFSET = 0.8  # share of the offset that changes too slowly for the filter to know of it
_AT_REST, _STANDS_AFTER = 0.2, 0.4  # m within which a robot that stands has stayed, and s
_LONGEST_HIDDEN = 1.5  # s for which such a robot is believed behind another
_FAR_OFF = 0.008  # 1/m; no camera is trusted to do better, per distance squared
_FRAMES_DIFFER = 0.1  # m between two robots' ideas of one place
_CLEAR_MOTION = 1.2  # the same where errors last, which would set standing robots adrift
_LEAST_OFFSET = 0.1  # m, and the share of its distance below, that a mate may always be seen off
_LEAST_RANGE_ERROR = 0.025
ME = 0  # among the numbers of the robots that have seen a track

#: How ill an owner and a sighting fit, whether the owner is a track, and the indices of both.
_Pair = tuple[float, bool, int, int]


class Friend(NamedTuple):
    """Where one of our robots is, and by how many metres that may be wrong."""

    x: float
    y: float
    doubt: float
    robot: int = ME


@define
class TrackState:
    time: float
    x: float
    y: float
    vx: float
    vy: float
    uncertainty: float

    def at(self, time: float) -> tuple[float, float, float]:
        """Position and uncertainty."""
        age = time - self.time
        coast = age if age < COAST else COAST
        doubt = self.uncertainty + AGEING * abs(age)
        return self.x + self.vx * coast, self.y + self.vy * coast, doubt


NOTHING = TrackState(-inf, 0.0, 0.0, 0.0, 0.0, inf)


@define(eq=False)
class Track:
    """What we saw and what we were told stay apart, since only the first may be shared."""

    #: 0 until it is confirmed.
    number: int = 0
    motion: DriftingMotion | None = None
    #: When each robot last had it in view.
    witnesses: dict[int, float] = Factory(dict)
    seen: TrackState = NOTHING
    told: TrackState = NOTHING
    hits: int = 0
    distance: float = inf
    #: Metres by which our sighting may be off beside another of the same frame.
    scatter: float = inf
    #: When our camera first had it, and when another robot last hid it.
    born: float = inf
    hidden: float = -inf
    #: Where it last came to rest, and when.
    _rest: TrackState = NOTHING

    def see(self, time: float, seen: Sighting, offset: float) -> None:
        motion = self.motion
        if motion is None:
            motion = self.motion = DriftingMotion(Motion.first_seen(time, seen, _FIRST_SPEED))
            motion.allow_for(seen)
            self.born = time
        else:
            motion.correct(seen)
        moving = motion.is_moving(seen.ux, seen.uy, _CLEAR_MOTION if offset else _LEAST_MOTION)
        vx, vy = (motion.vx, motion.vy) if moving else (0.0, 0.0)
        self.scatter = hypot(motion.uncertainty, _SLOW_OFFSET * offset)
        doubt = max(self.scatter, _FAR_OFF * seen.distance**2)
        self.seen = TrackState(time, motion.x, motion.y, vx, vy, doubt)
        rest = self._rest
        if rest is NOTHING or hypot(motion.x - rest.x, motion.y - rest.y) > _AT_REST:
            self._rest = self.seen
        self.witnesses[ME] = time
        self.hits += 1
        self.distance = seen.distance

    def is_hidden_by(self, other: "Track", seen: Sighting, width: float) -> bool:
        """Whether the sighting of another robot blocks the view of where this one should be.

        Two tracks that were never in view together may be of one robot.
        """
        own, now = self.seen, other.seen.time
        stands = own.time - self._rest.time > _STANDS_AFTER
        if other.born > own.time or now - own.time > (_LONGEST_HIDDEN if stands else COAST):
            return False
        x, y, _ = own.at(now)
        dx, dy = x - seen.x, y - seen.y
        behind = dx * seen.ux + dy * seen.uy
        shadow = width * (1 + max(behind, 0.0) / seen.distance)
        return behind > 0 and abs(dy * seen.ux - dx * seen.uy) < shadow

    @property
    def best(self) -> TrackState:
        seen, told = self.seen, self.told
        later = AGEING * (seen.time - told.time)
        return told if told.uncertainty + later < seen.uncertainty or seen is NOTHING else seen

    def blended(self, now: float) -> TrackState:
        """Both views, each by how sure it is: where errors last, two cameras err differently."""
        seen, told = self.seen, self.told
        if max(now - seen.time, now - told.time) > COAST:
            return self.best
        (x, y, own), (told_x, told_y, other) = seen.at(now), told.at(now)
        share = own**2 / (own**2 + other**2 + _FRAMES_DIFFER**2)
        return TrackState(
            now,
            x + share * (told_x - x),
            y + share * (told_y - y),
            seen.vx + share * (told.vx - seen.vx),
            seen.vy + share * (told.vy - seen.vy),
            self.best.uncertainty,
        )


def mate_pairs(
    mates: Sequence[Friend], sightings: Sequence[Sighting], offset: float
) -> Iterator[_Pair]:
    """A team-mate may be seen off its place by all of the camera's lasting error."""
    for index, seen in enumerate(sightings):
        along, across = seen.lasting_variances(max(offset, _LEAST_OFFSET))
        along += seen.along + _SLACK + (_LEAST_RANGE_ERROR * seen.distance) ** 2
        across += seen.across + _SLACK
        for owner, (x, y, doubt, _) in enumerate(mates):
            dx, dy = seen.x - x, seen.y - y
            surprise = (dy * seen.ux - dx * seen.uy) ** 2 / (across + doubt * doubt)
            if surprise < _GATE:
                surprise += (dx * seen.ux + dy * seen.uy) ** 2 / (along + doubt * doubt)
                if surprise < _GATE:
                    yield surprise, False, owner, index


def track_pairs(
    time: float, tracks: Sequence[Track], sightings: Sequence[Sighting], offset: float
) -> Iterator[_Pair]:
    """Moves the tracks on to `time`."""
    rays = [(index, seen.x, seen.y, seen.ux, seen.uy, seen) for index, seen in enumerate(sightings)]
    for owner, track in enumerate(tracks):
        motion = track.motion
        assert motion is not None
        motion.advance(time, _ROUGH_AGILITY if offset else _AGILITY)
        x, y = motion.x, motion.y
        width = 0.5 + 4.5 * sqrt(motion.across[0])
        # Tracks that are unproven or long unseen get what the others leave.
        handicap = (1.0 if track.number else _GATE) + 20 * (time - track.seen.time)
        for index, seen_x, seen_y, ux, uy, seen in rays:
            if -width < (seen_y - y) * ux - (seen_x - x) * uy < width:
                surprise = motion.surprise(seen, _SLACK)
                if surprise < _GATE:
                    yield surprise + handicap, True, owner, index
