"""Tracks of every robot that is not a team-mate, from our camera and from team-mates' reports."""

from collections.abc import Sequence
from math import hypot, inf

from teamrt.config.settings import Settings
from teamrt.geometry import ZERO, Vec
from teamrt.link.messages import SeenOpponent
from teamrt.world.entities import Opponent
from teamrt.world.sightings import Sighting
from teamrt.world.tracks import (
    AGEING,
    COAST,
    NOTHING,
    Friend,
    Track,
    TrackState,
    mate_pairs,
    track_pairs,
)

_CONFIRMED_AT = 3
_TENTATIVE_GAP = 2.5  # frames
_FRESH = 0.12  # s, besides the camera's delay
_TOLD_MEMORY = 0.4  # s
_SHADOW = 1.5  # radii beside a robot's middle within which it hides most of another
_OVERLAP = 0.33  # m; two robots' centres are never this close
_SAME_ROBOT = 0.45  # m by which two cameras may disagree, besides their noise
_TOGETHER = 0.25  # s within which one camera must have had two robots, to vouch that they are two
_APART = 1.5  # deviations by which two robots that no camera has had together must differ
_VAGUEST = 0.45  # m; a robot whose place is less sure is kept track of, but not told of


class OpponentTracker:
    def __init__(self, settings: Settings) -> None:
        self.world = settings.world
        self._tentative_gap = _TENTATIVE_GAP / settings.platform.camera_rate
        self._fresh = _FRESH + settings.platform.camera_delay
        self._shadow = _SHADOW * settings.platform.radius
        self._tracks: list[Track] = []
        self._numbers = 0
        #: When our camera last had each team-mate in view.
        self._mates_seen: dict[int, float] = {}

    def see(
        self,
        time: float,
        sightings: Sequence[Sighting],
        mates: Sequence[Friend],
        skipped: float = 0.0,
    ) -> dict[int, Sighting]:
        """Take one frame's obstacles, and return those that are team-mates.

        `mates` are where our other robots were at that time. `skipped` is the time of the frames
        before this one that were not looked at.
        """
        self._forget(time)
        offset, found = self.world.obstacle_offset, {}
        tracks = [track for track in self._tracks if track.motion]
        pairs = [
            *mate_pairs(mates, sightings, offset),
            *track_pairs(time, tracks, sightings, offset),
        ]
        unclaimed = dict(enumerate(sightings))
        served, matched = set(), []
        for _, is_track, owner, index in sorted(pairs):
            if (is_track, owner) not in served and index in unclaimed:
                served.add((is_track, owner))
                seen = unclaimed.pop(index)
                if is_track:
                    tracks[owner].see(time, seen, offset)
                    matched.append((tracks[owner], seen))
                    if tracks[owner].hits == _CONFIRMED_AT:
                        self._confirm(time, tracks[owner], skipped)
                else:
                    found[mates[owner].robot] = seen
                    self._mates_seen[mates[owner].robot] = time
        for track in tracks:
            unseen = track.number and track.seen.time < time
            if unseen and any(track.is_hidden_by(*each, self._shadow) for each in matched):
                track.hidden = time
        for seen in list(unclaimed.values())[: self._room]:
            self._tracks.append(Track())
            self._tracks[-1].see(time, seen, offset)
        return found

    def hear(
        self,
        time: float,
        teller: int,
        reported: Sequence[SeenOpponent],
        ours: Sequence[Friend],
        shift: Vec = ZERO,
    ) -> None:
        """Take the opponents that one team-mate saw. `shift` brings its frame onto ours."""
        others = [each for each in ours if each.robot != teller]
        free = [(track, *track.best.at(time)) for track in self._tracks if track.number]
        for opponent in reported[: self.world.max_obstacles]:
            position, velocity, doubt = opponent.position, opponent.velocity, opponent.uncertainty
            x, y = position.x + shift.x, position.y + shift.y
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
            elif self._room and not _on_any(x, y, 2 * doubt, others):
                track = self._numbered(Track())
                self._tracks.append(track)
            else:
                continue
            track.witnesses[teller] = time
            if doubt <= track.told.uncertainty + AGEING * (time - track.told.time):
                track.told = TrackState(time, x, y, velocity.x, velocity.y, doubt)

    def opponents(self, now: float, ours: Sequence[Friend]) -> tuple[Opponent, ...]:
        """Every opponent once. A track that has run into another, or into one of ours, ends."""
        self._forget(now)
        tracks = [(track, track.best) for track in self._tracks if track.number]
        tracks.sort(key=lambda pair: (now - pair[0].seen.time >= self._fresh, pair[1].at(now)[2]))
        taken: list[tuple[float, float, float, Track]] = []
        opponents = []
        for track, state in tracks:
            x, y, _ = state.at(now)
            doubt = track.scatter if state is track.seen else state.uncertainty
            if self._is_double(now, track, x, y, doubt, ours, taken):
                self._tracks.remove(track)
                continue
            taken.append((x, y, doubt, track))
            if state.uncertainty < _VAGUEST:
                if self.world.obstacle_offset:
                    state = track.blended(now)
                    x, y, _ = state.at(now)
                coasting = (state.vx or state.vy) and now - state.time < COAST
                velocity = Vec(state.vx, state.vy) if coasting else ZERO
                opponents.append(Opponent(Vec(x, y), velocity, track.number))
        return tuple(sorted(opponents, key=lambda each: each.track))

    def _is_double(
        self,
        now: float,
        track: Track,
        x: float,
        y: float,
        doubt: float,
        ours: Sequence[Friend],
        taken: Sequence[tuple[float, float, float, Track]],
    ) -> bool:
        """Two robots that one camera has had together are two, unless they all but coincide."""
        in_view = now - track.seen.time < self._fresh
        for other in ours:
            if (gap := hypot(other.x - x, other.y - y)) < _OVERLAP + _APART * doubt:
                seen_by_it = now - track.witnesses.get(other.robot, -inf) < self._fresh + _TOGETHER
                both_seen = in_view and self._mates_seen.get(other.robot) == track.seen.time
                if gap < _OVERLAP / 2 or not (seen_by_it or both_seen):
                    return True
        if now - track.hidden < self._fresh:
            return False
        for other_x, other_y, other_doubt, known in taken:
            if (gap := hypot(other_x - x, other_y - y)) < _OVERLAP + _APART * (doubt + other_doubt):
                together = any(
                    known.witnesses.get(robot) == time and now - time < self._fresh + _TOGETHER
                    for robot, time in track.witnesses.items()
                )
                if gap < _OVERLAP / 2 or not together:
                    return True
        return False

    def own(self, now: float) -> tuple[SeenOpponent, ...]:
        """The nearest opponents that our own camera has in view."""
        in_view = [
            t
            for t in self._tracks
            if t.number and now - t.seen.time < self._fresh and t.seen.uncertainty < _VAGUEST
        ]
        if len(in_view) > self.world.shared_opponents:
            in_view.sort(key=lambda track: track.distance)
        shared = []
        for track in in_view[: self.world.shared_opponents]:
            seen, age = track.seen, now - track.seen.time
            position = Vec(seen.x + seen.vx * age, seen.y + seen.vy * age)
            velocity = Vec(seen.vx, seen.vy) if seen.vx or seen.vy else ZERO
            shared.append(SeenOpponent(position, velocity, seen.uncertainty))
        return tuple(shared)

    def mirror(self) -> None:
        for track in self._tracks:
            track.told = NOTHING
            if track.motion:
                track.motion.mirror()
                old = track.seen
                track.seen = TrackState(old.time, -old.x, -old.y, -old.vx, -old.vy, old.uncertainty)

    def clear(self) -> None:
        self._tracks = []

    @property
    def _room(self) -> int:
        return max(0, 2 * self.world.max_obstacles - len(self._tracks))

    def _numbered(self, track: Track) -> Track:
        self._numbers += 1
        track.number = self._numbers
        return track

    def _confirm(self, time: float, new: Track, skipped: float) -> None:
        """A robot that comes into view keeps the number under which it was already known."""
        heir, least = None, 1.0
        for old in self._tracks:
            if old.number and time - old.seen.time > self._tentative_gap + skipped:
                x, y, doubt = old.best.at(time)
                reach = _SAME_ROBOT + doubt + 2 * new.seen.uncertainty
                if (gap := hypot(x - new.seen.x, y - new.seen.y) / reach) < least:
                    heir, least = old, gap
        if heir is None:
            self._numbered(new)
        else:
            new.number, new.told = heir.number, heir.told
            new.witnesses = heir.witnesses | new.witnesses
            heir.number, heir.motion, heir.seen, heir.told = 0, None, NOTHING, NOTHING

    def _forget(self, now: float) -> None:
        kept = []
        for track in self._tracks:
            if track.number:
                lost = now - max(track.seen.time, track.hidden) > self.world.opponent_memory
            else:
                # A frame is some way behind `now`, so only a later one gives up a tentative track.
                last_frame = track.motion.time if track.motion else now
                lost = last_frame - track.seen.time > self._tentative_gap
            if lost:
                track.motion, track.seen = None, NOTHING
            if not lost or now - track.told.time < _TOLD_MEMORY:
                kept.append(track)
        self._tracks = kept


def _on_any(x: float, y: float, margin: float, robots: Sequence[Friend]) -> bool:
    return any(hypot(each.x - x, each.y - y) < _OVERLAP + margin + each.doubt for each in robots)
