"""Defends deep, marks, blocks passing lanes, and breaks with one runner."""

from teamrt.geometry import Vec
from teamrt.sim.sparring.player import Player
from teamrt.sim.sparring.squad import Squad

_FRONT = -0.1  # share of the half length beyond which the team does not defend
_MARKING_DISTANCE = 1.0
_WITH_THE_BALL = 1.2  # m within which an opponent is the one at the ball


class Wall(Squad):
    def places(self, ball: Vec) -> list[Vec]:
        goal = self.field.our_goal
        depth = min(self.field.penalty_area_depth + 1.0, 0.6 * ball.distance_to(goal))
        last, aside = goal.towards(ball, depth), (ball - goal).unit().left()
        marks = [self._marking(opponent, ball) for opponent in self._threats(ball)]
        defence = [last, *marks, last + aside * 0.75, last - aside * 0.75]
        return [*self.offers(ball, 1), *defence] if self.picture.attacking else defence

    def holds_back(self, player: Player, ball: Vec) -> Vec | None:
        """In the opponents' half it goes only for a ball that it would reach first."""
        rival = min(map(ball.distance_to, self.picture.opponents), default=self.field.length)
        if ball.x < 1.0 or player.position.distance_to(ball) < rival + 0.5:
            return None
        return self._deep(ball)

    def _threats(self, ball: Vec) -> list[Vec]:
        """The opponents who wait for a pass, the nearest to our goal first."""
        waiting = [
            opponent
            for opponent in self.picture.opponents
            if opponent.x < 2.0 and opponent.distance_to(ball) > _WITH_THE_BALL
        ]
        return sorted(waiting, key=self.field.our_goal.distance_to)

    def _marking(self, opponent: Vec, ball: Vec) -> Vec:
        """In the passing lane, a little to the side of our goal."""
        lane = opponent.towards(ball, _MARKING_DISTANCE)
        return lane.towards(self.field.our_goal, 0.25)

    def _deep(self, ball: Vec) -> Vec:
        """Where the way from the ball to our goal crosses the front line."""
        goal, x = self.field.our_goal, _FRONT * self.field.length / 2
        return Vec(x, ball.y * (x - goal.x) / (ball.x - goal.x))
