"""Presses the ball wherever it is, and attacks with three robots."""

from teamrt.geometry import Vec
from teamrt.sim.sparring.squad import Squad

# For each robot off the ball: its share of the way from ball to goal, and its metres aside.
_COVER = ((0.6, 0.0), (0.3, 0.8), (0.4, -0.9))


class Chaser(Squad):
    def places(self, ball: Vec) -> list[Vec]:
        way = self.field.our_goal - ball
        cover = [ball + way * share + way.unit().left() * aside for share, aside in _COVER]
        if not self.picture.attacking:
            return cover
        offers = self.offers(ball, 2)
        return [offers[0], cover[0], *offers[1:]]
