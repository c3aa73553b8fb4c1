"""Whether the ball's owner is getting anywhere, and who has been passed over because it was not."""

from collections.abc import Collection
from math import inf

from teamrt.geometry import ZERO, Vec
from teamrt.rules.restrictions import goal_area
from teamrt.world.world import World

AT_THE_BALL = 1.1
"""Metres within which a robot works on the ball, and its distance says nothing."""

_STANDING = 0.25  # m; a robot from rest covers it within half a second
_STANDS_FOR = 1.2  # s
_GAIN = 1.0  # m that a chaser must gain in `tactics.chase_patience`
_BRISK = 1.5  # m/s of top speed below which these distances shrink with it
_ROLLING = 0.7  # m/s of a ball that may rightly get further away
_WAITING = 1.3  # m from the spot within which a taker has lined up
_DWELLING = 8.0  # s at the ball; that leaves another robot time before the referee drops it at 10
_CARRIED_ON = 3.0  # m; an owner that takes the ball so far does not dwell on it
_LONGEST_REST = 6  # times `tactics.pass_over_for`


class Progress:
    """Every robot watches the owner, itself included, against its own view of the ball."""

    def __init__(self) -> None:
        self.reset(-inf)

    def reset(self, now: float) -> None:
        self._place: Vec | None = None
        self._gap, self._held, self._ball = inf, False, ZERO
        self._moved = self._gained = self._away = now

    def has_stalled(self, world: World, place: Vec | None, *, holds: bool, turns: bool) -> bool:
        """Call it in every cycle. `place` is the owner's, if that is known."""
        now, tactics = world.time, world.settings.tactics
        if place is None:
            return now - self._moved > _STANDS_FOR
        gap = place.distance_to(world.ball_place)
        pace = min(1.0, world.platform.max_speed / _BRISK)
        least = pace * (_STANDING if gap > AT_THE_BALL else _STANDING / 2)
        if turns and not holds:
            self._moved = now
        if self._place is None or holds != self._held or place.distance_to(self._place) > least:
            self._place, self._moved, self._held = place, now, holds
        if _must_wait(world, gap) and not holds:
            self.reset(now)
            return False
        rolls = world.ball is not None and world.ball.velocity.length > _ROLLING
        if gap > AT_THE_BALL or world.ball_place.distance_to(self._ball) > _CARRIED_ON:
            self._away, self._ball = now, world.ball_place
        if gap < AT_THE_BALL or rolls or gap < self._gap - pace * _GAIN:
            self._gap, self._gained = gap, now
        return (
            now - self._moved > (tactics.hold_patience if holds else _STANDS_FOR)
            or now - self._gained > tactics.chase_patience
            or now - self._away > _DWELLING
        )


def _must_wait(world: World, gap: float) -> bool:
    """Whether no other robot could do better."""
    game, ball, field = world.game, world.ball, world.field
    if game.restart:
        waiting = not game.started and (gap < _WAITING or game.shootout)
        return waiting or game.spot is None
    if ball is None or not game.open_play or not field.contains(ball.position, field.border / 2):
        return True
    at = ball.position
    near = (o for o in world.opponents if o.position.distance_to(at) < AT_THE_BALL)
    contested = any(each.has_ball or each.velocity.length > _ROLLING for each in near)
    keepers = any(m.is_keeper and m.position.distance_to(at) < AT_THE_BALL for m in world.mates)
    return (
        (contested and gap < 2 * AT_THE_BALL)
        or keepers
        or goal_area(field, ours=at.x < 0).clearance(at)[0] < 0
    )


class PassedOver:
    """Each time in a row doubles the while for which a robot leaves the ball to the others."""

    def __init__(self) -> None:
        self._until: dict[int, float] = {}
        self._times: dict[int, int] = {}

    def at(self, now: float) -> set[int]:
        return {robot for robot, until in self._until.items() if now < until}

    def add(self, world: World, robot: int, others: Collection[int]) -> None:
        """If all the `others` have had their turn in vain, they get another."""
        if self.at(world.time).issuperset(others):
            self._until.clear()
        factor = self._times[robot] = min(2 * self._times.get(robot, 0) or 1, _LONGEST_REST)
        self._until[robot] = world.time + factor * world.settings.tactics.pass_over_for

    def forgive(self, robot: int) -> None:
        self._times.pop(robot, None)
