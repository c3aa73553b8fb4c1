"""What the referee or the operator asks of a robot outside play."""

from math import copysign, sin, tau

from attrs import frozen

from roles import ranks
from roles.queries import own_place
from teamrt.api import Intent, Ranking, Twist, Vec, World, tunable

_SPACING = 0.8  # m between parked robots: room for a hand
_WAG = 1.2  # rad/s: plain to see, and harmless to touch


@frozen
class Park:
    """Line up outside the touch line of our half: for PARK, a repair, a card or a substitution."""

    side: float = tunable(-1.0, "", "1 for the left touch line, -1 for the right")

    def rank(self, world: World) -> Ranking:
        benched = world.assignment is not None and world.assignment.role == "bench"
        return Ranking({"told to leave": world.game.parking or benched}, parts={"base": ranks.PARK})

    def act(self, world: World) -> Intent:
        pitch, me = world.field, world.me
        row = sorted({*world.settings.team.robots, me.robot})
        head = max(0.0, _SPACING * len(row) - pitch.length / 2)  # a short half holds no whole row
        x = head - _SPACING * (row.index(me.robot) + 1)
        place = Vec(x, copysign(pitch.width / 2 + pitch.border / 2, self.side))
        return Intent.go_to(place, copysign(tau / 4, -self.side))


@frozen
class ShowAlive:
    """Answer IS_ALIVE by wagging on the spot."""

    def rank(self, world: World) -> Ranking:
        return Ranking({"referee asks": world.game.alive_check}, parts={"base": 1.0})

    def act(self, world: World) -> Intent:
        return Intent.drive(Twist(0.0, 0.0, _WAG * sin(tau * world.time)))


@frozen
class GoToPlace:
    """Drive to the point that the operator has given."""

    def rank(self, world: World) -> Ranking:
        return Ranking(parts={"base": ranks.GO_TO_PLACE})

    def act(self, world: World) -> Intent:
        return Intent.go_to(
            own_place(world), world.assignment.heading if world.assignment else None
        )
