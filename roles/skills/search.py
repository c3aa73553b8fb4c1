"""Looking for a ball that nobody sees."""

from math import inf

from attrs import define, field

from roles import ranks
from teamrt.api import ZERO, Intent, Ranking, Vec, World, tunable

_LOOKOUTS = ((1, 1), (-1, -1), (1, -1), (-1, 1))  # the middle of each quarter of the field
_ROLLS_ON = 0.5  # s that a ball is taken to roll on unseen
_BEYOND_THE_RING = 0.7  # m: a body and the guard's margin, should the ball turn up there
_NEARLY_THERE = 0.7  # m from a lookout, from where a robot sees as much
_LEGS_BY_THE_CALL, _LEGS_IN_A_ROUND = 3, 5  # the rest are spent on the whole field


@define
class Search:
    """Look where the referee's call puts the ball, or where it was last; then spread out."""

    patience: float = tunable(1.0, "s", "without a ball before leaving the formation", minimum=0)
    stay: float = tunable(4.0, "s", "for each leg of the search", above=0)
    _seen: float = field(init=False, default=-inf)
    _last: Vec | None = field(init=False, default=None)
    _spots: set[Vec] = field(init=False, factory=set)
    _unchecked: list[Vec] = field(init=False, factory=list)
    _round_began: float = field(init=False, default=-inf)

    def rank(self, world: World) -> Ranking:
        if world.ball:
            self._seen, self._last = (
                world.time,
                world.ball.position + world.ball.velocity * _ROLLS_ON,
            )
        elif self._seen == -inf:
            self._seen = world.time
        lost = world.time - self._seen > self.patience and world.game.spot is None
        return Ranking(
            {"ball is lost": lost and not world.game.parking}, parts={"base": ranks.SEARCH}
        )

    def act(self, world: World) -> Intent:
        if lookout := self._by_the_call(world):
            return Intent.go_to(lookout)
        leg, pitch = int((world.time - self._seen) / self.stay), world.field
        if leg == 0 and self._last and world.said.role == "attacker" and world.game.open_play:
            return Intent.go_to(pitch.nearest_inside(self._last, -1.0))
        turn = sum(mate.robot < world.me.robot for mate in world.mates) + leg
        x, y = _LOOKOUTS[turn % len(_LOOKOUTS)]
        return Intent.go_to(Vec(x * pitch.length / 4, y * pitch.width / 4))

    def _by_the_call(self, world: World) -> Vec | None:
        """Each likely spot is looked at by the nearest searcher. The ball may be put there late."""
        spots, me = world.game.likely_spots, world.me
        over = world.time - self._round_began > _LEGS_IN_A_ROUND * self.stay
        if over or set(spots) != self._spots:
            self._spots, self._unchecked, self._round_began = set(spots), list(spots), world.time
        if world.time - self._round_began > _LEGS_BY_THE_CALL * self.stay:
            return None
        distance = world.rules.restart_distance + _BEYOND_THE_RING
        free = {mate.robot: mate.position for mate in world.mates if mate.report.skill == "search"}
        free[me.robot] = me.position
        self._unchecked = [
            spot
            for spot in self._unchecked
            if min(map(spot.distance_to, free.values())) > distance + _NEARLY_THERE
        ]
        for spot in self._unchecked:
            _, nearest = min((at.distance_to(spot), robot) for robot, at in free.items())
            if nearest == me.robot:
                return spot.towards(ZERO, distance)
            del free[nearest]
        return self._unchecked[0].towards(ZERO, distance) if self._unchecked else None
