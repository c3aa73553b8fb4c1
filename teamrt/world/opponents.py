"""Tracks of every robot that is not a team-mate, from our camera and from team-mates' reports."""

from collections.abc import Sequence
from math import hypot, inf
from typing import NamedTuple

from attrs import define

from teamrt.config.settings import Settings
from teamrt.geometry import ZERO, Vec
from teamrt.link.messages import SeenOpponent
from teamrt.world.entities import Opponent
from teamrt.world.kalman import Motion
from teamrt.world.sightings import Sighting

_AGILITY = 0.8  # m²/s³
_FIRST_SPEED = 1.5**2
_GATE = 4.5**2
_SLACK = 0.05**2  # m²; a collision stops a robot faster than the filter expects
_CONFIRMED_AT = 3
_TENTATIVE_GAP = 2.5  # frames
_FRESH = 0.12  # s, besides the camera's delay
_COAST = 0.4  # s for which an unseen robot is assumed to keep its velocity
_TOLD_MEMORY = 0.4  # s
_AGEING = 1.0  # m/s by which an estimate worsens
_OVERLAP = 0.33  # m; two robots' centres are never this close
_SAME_ROBOT = 0.45  # m by which two cameras may disagree, besides their noise
_LEAST_MOTION = 0.7  # deviations


class Friend(NamedTuple):
    """Where one of our robots is, and by how many metres that may be wrong."""

    x: float
    y: float
    doubt: float


@define
class _State:
    time: float
    x: float
    y: float
    vx: float
    vy: float
    uncertainty: float

    def at(self, time: float) -> tuple[float, float, float]:
        """Position and uncertainty."""
        age = time - self.time
        coast = age if age < _COAST else _COAST
        doubt = self.uncertainty + _AGEING * abs(age)
        return self.x + self.vx * coast, self.y + self.vy * coast, doubt


_NOTHING = _State(-inf, 0.0, 0.0, 0.0, 0.0, inf)


class _Track:
    """What we saw and what we were told stay apart, since only the first may be shared."""

    __slots__ = ("distance", "hits", "motion", "number", "seen", "told")

    def __init__(self) -> None:
        #: 0 until it is confirmed.
        self.number = 0
        self.motion: Motion | None = None
        self.seen = self.told = _NOTHING
        self.hits, self.distance = 0, inf

    def see(self, time: float, seen: Sighting) -> None:
        motion = self.motion
        if motion is None:
            motion = self.motion = Motion.first_seen(time, seen, _FIRST_SPEED)
        else:
            motion.correct(seen)
        moving = motion.is_moving(seen.ux, seen.uy, _LEAST_MOTION)
        vx, vy = (motion.vx, motion.vy) if moving else (0.0, 0.0)
        self.seen = _State(time, motion.x, motion.y, vx, vy, motion.uncertainty)
        self.hits += 1
        self.distance = seen.distance

    @property
    def best(self) -> _State:
        seen, told = self.seen, self.told
        later = _AGEING * (seen.time - told.time)
        return told if told.uncertainty + later < seen.uncertainty or seen is _NOTHING else seen


class OpponentTracker:
    def __init__(self, settings: Settings) -> None:
        self._world = settings.world
        self._tentative_gap = _TENTATIVE_GAP / settings.platform.camera_rate
        self._fresh = _FRESH + settings.platform.camera_delay
        self._tracks: list[_Track] = []
        self._numbers = 0

    def see(self, time: float, sightings: Sequence[Sighting], mates: Sequence[Friend]) -> None:
        """Take one frame's obstacles. `mates` are where our other robots were at that time."""
        self._forget(time)
        owners: list[tuple[Motion, _Track | None]] = []
        for x, y, doubt in mates:
            spread = (doubt * doubt, 0.0, 0.0)
            owners.append((Motion(time, x, y, 0.0, 0.0, spread, spread), None))
        for track in self._tracks:
            if track.motion:
                track.motion.advance(time, _AGILITY)
                owners.append((track.motion, track))
        unclaimed = dict(enumerate(sightings))
        served = set()
        for _, owner, index in _pairs(owners, sightings):
            if owner not in served and index in unclaimed:
                served.add(owner)
                seen, claimant = unclaimed.pop(index), owners[owner][1]
                if claimant:
                    claimant.see(time, seen)
                    if claimant.hits == _CONFIRMED_AT:
                        self._confirm(time, claimant)
        for seen in list(unclaimed.values())[: self._room]:
            self._tracks.append(_Track())
            self._tracks[-1].see(time, seen)

    def hear(self, time: float, reported: Sequence[SeenOpponent], ours: Sequence[Friend]) -> None:
        """Take the opponents that one team-mate saw."""
        free = [(track, *track.best.at(time)) for track in self._tracks if track.number]
        for opponent in reported[: self._world.max_obstacles]:
            position, velocity, doubt = opponent.position, opponent.velocity, opponent.uncertainty
            x, y = position.x, position.y
            if not (abs(x) + abs(y) + abs(velocity.x) + abs(velocity.y) < 200 and 0 <= doubt < 1):
                continue
            match, least = None, 1.0
            for entry in free:
                gap = hypot(entry[1] - x, entry[2] - y) / (_SAME_ROBOT + 2 * (doubt + entry[3]))
                if gap < least:
                    match, least = entry, gap
            if match:
                free.remove(match)
                track = match[0]
            elif self._room and not _on_any(x, y, 2 * doubt, ours):
                track = self._numbered(_Track())
                self._tracks.append(track)
            else:
                continue
            if doubt <= track.told.uncertainty + _AGEING * (time - track.told.time):
                track.told = _State(time, x, y, velocity.x, velocity.y, doubt)

    def opponents(self, now: float, ours: Sequence[Friend]) -> tuple[Opponent, ...]:
        """Every opponent once. A track that has run into another, or into one of ours, ends."""
        self._forget(now)
        taken = [(x, y, 0.0) for x, y, _ in ours]
        opponents, doubles = [], []
        for track in self._tracks:
            if not track.number:
                continue
            state = track.best
            x, y, _ = state.at(now)
            in_view = now - track.seen.time < self._fresh
            if not _on_any(x, y, 0.0 if in_view else state.uncertainty, taken):
                taken.append((x, y, 0.0))
                coasting = (state.vx or state.vy) and now - state.time < _COAST
                velocity = Vec(state.vx, state.vy) if coasting else ZERO
                opponents.append(Opponent(Vec(x, y), velocity, track.number))
            elif not in_view or _on_any(x, y, -_OVERLAP / 2, taken):
                doubles.append(track)
            else:
                # Noise has put two robots in plain view too close together; both are real.
                opponents.append(Opponent(Vec(x, y), Vec(state.vx, state.vy), track.number))
        for track in doubles:
            self._tracks.remove(track)
        return tuple(opponents)

    def own(self, now: float) -> tuple[SeenOpponent, ...]:
        """The nearest opponents that our own camera has in view."""
        in_view = [t for t in self._tracks if t.number and now - t.seen.time < self._fresh]
        if len(in_view) > self._world.shared_opponents:
            in_view.sort(key=lambda track: track.distance)
        shared = []
        for track in in_view[: self._world.shared_opponents]:
            seen, age = track.seen, now - track.seen.time
            position = Vec(seen.x + seen.vx * age, seen.y + seen.vy * age)
            velocity = Vec(seen.vx, seen.vy) if seen.vx or seen.vy else ZERO
            shared.append(SeenOpponent(position, velocity, seen.uncertainty))
        return tuple(shared)

    def mirror(self) -> None:
        for track in self._tracks:
            track.told = _NOTHING
            if track.motion:
                track.motion.mirror()
                old = track.seen
                track.seen = _State(old.time, -old.x, -old.y, -old.vx, -old.vy, old.uncertainty)

    def clear(self) -> None:
        self._tracks = []

    @property
    def _room(self) -> int:
        return max(0, 2 * self._world.max_obstacles - len(self._tracks))

    def _numbered(self, track: _Track) -> _Track:
        self._numbers += 1
        track.number = self._numbers
        return track

    def _confirm(self, time: float, new: _Track) -> None:
        """A robot that comes into view keeps the number under which it was already known."""
        heir, least = None, 1.0
        for old in self._tracks:
            if old.number and time - old.seen.time > self._tentative_gap:
                x, y, doubt = old.best.at(time)
                reach = _SAME_ROBOT + doubt + 2 * new.seen.uncertainty
                if (gap := hypot(x - new.seen.x, y - new.seen.y) / reach) < least:
                    heir, least = old, gap
        if heir is None:
            self._numbered(new)
        else:
            new.number, new.told = heir.number, heir.told
            heir.number, heir.motion, heir.seen, heir.told = 0, None, _NOTHING, _NOTHING

    def _forget(self, now: float) -> None:
        kept = []
        for track in self._tracks:
            if track.number:
                lost = now - track.seen.time > self._world.opponent_memory
            else:
                # A frame is some way behind `now`, so only a later one gives up a tentative track.
                last_frame = track.motion.time if track.motion else now
                lost = last_frame - track.seen.time > self._tentative_gap
            if lost:
                track.motion, track.seen = None, _NOTHING
            if not lost or now - track.told.time < _TOLD_MEMORY:
                kept.append(track)
        self._tracks = kept


def _pairs(
    owners: Sequence[tuple[Motion, _Track | None]], sightings: Sequence[Sighting]
) -> list[tuple[float, int, int]]:
    """Every owner and sighting that may belong together, the likeliest first."""
    pairs = []
    rays = [(index, seen.x, seen.y, seen.ux, seen.uy, seen) for index, seen in enumerate(sightings)]
    for owner, (motion, track) in enumerate(owners):
        x, y = motion.x, motion.y
        width = 0.5 + 4.5 * motion.across[0] ** 0.5
        # Tracks that are unproven or long unseen get what the others leave.
        handicap = 0.0 if track is None else 1.0 if track.number else _GATE
        if track:
            handicap += 20 * (motion.time - track.seen.time)
        for index, seen_x, seen_y, ux, uy, seen in rays:
            if -width < (seen_y - y) * ux - (seen_x - x) * uy < width:
                surprise = motion.surprise(seen, _SLACK)
                if surprise < _GATE:
                    pairs.append((surprise + handicap, owner, index))
    pairs.sort()
    return pairs


def _on_any(
    x: float, y: float, margin: float, robots: Sequence[tuple[float, float, float]]
) -> bool:
    for other_x, other_y, doubt in robots:
        reach = _OVERLAP + margin + doubt
        if -reach < other_x - x < reach and hypot(other_x - x, other_y - y) < reach:
            return True
    return False
