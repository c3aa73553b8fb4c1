"""The field's figures, by the 2023 rulebook. Our goal is at -x."""

from math import sqrt

from attrs import frozen

from teamrt.config.tunable import tunable
from teamrt.geometry import Vec, clamp


@frozen(cache_hash=True)  # shapes are looked up by it in every cycle
class Field:
    """The field, measured to the outside of its lines. Markings that do not fit it scale."""

    length: float = tunable(22.0, "m", "from goal line to goal line", minimum=4, maximum=120)
    width: float = tunable(14.0, "m", "from touch line to touch line", minimum=3, maximum=90)
    goal_width: float = tunable(2.4, "m", "between the posts", above=0)
    goal_height: float = tunable(1.0, "m", "under the crossbar", above=0)
    goal_depth: float = tunable(0.6, "m", "from the goal line to the back of the goal", above=0)
    penalty_area_width: float = tunable(6.9, "m", "along the goal line", above=0)
    penalty_area_depth: float = tunable(2.25, "m", "from the goal line", above=0)
    goal_area_width: float = tunable(3.9, "m", "along the goal line", above=0)
    goal_area_depth: float = tunable(0.75, "m", "from the goal line", above=0)
    centre_circle_radius: float = tunable(2.0, "m", "of the centre circle", above=0)
    corner_arc_radius: float = tunable(0.75, "m", "of the corner arcs", minimum=0)
    penalty_mark: float = tunable(3.6, "m", "from the goal line to the penalty mark", above=0)
    restart_spot_offset: float = tunable(3.5, "m", "from a mark to the spots beside it", minimum=0)
    line_width: float = tunable(0.125, "m", "of every line", above=0)
    border: float = tunable(1.0, "m", "from the outer lines to the barrier", above=0, maximum=20)

    @property
    def our_goal(self) -> Vec:
        return Vec(-self.length / 2, 0.0)

    @property
    def their_goal(self) -> Vec:
        return Vec(self.length / 2, 0.0)

    @property
    def scale(self) -> float:
        """How much smaller than the league's this field is, by its tighter side; at most 1."""
        return min(1.0, self.length / LEAGUE_FIELD.length, self.width / LEAGUE_FIELD.width)

    @property
    def room(self) -> float:
        """The factor for a run or a pass: the root of `scale`, since robots do not shrink."""
        return sqrt(self.scale)

    def from_league(self, point: Vec) -> Vec:
        """Where a point that was drawn for the league's 22 x 14 m lies on this field."""
        x, y = self.length / LEAGUE_FIELD.length, self.width / LEAGUE_FIELD.width
        return Vec(point.x * x, point.y * y)

    def contains(self, point: Vec, margin: float = 0.0) -> bool:
        """Whether a point is on the field, grown by `margin` on every side."""
        return abs(point.x) <= self.length / 2 + margin and abs(point.y) <= self.width / 2 + margin

    def nearest_inside(self, point: Vec, margin: float = 0.0) -> Vec:
        """The nearest point on the field, grown by `margin` on every side."""
        x, y = self.length / 2 + margin, self.width / 2 + margin
        return Vec(clamp(point.x, -x, x), clamp(point.y, -y, y))

    def in_penalty_area(self, point: Vec, *, ours: bool, margin: float = 0.0) -> bool:
        depth = self.length / 2 + (point.x if ours else -point.x)
        return (
            depth <= self.penalty_area_depth + margin
            and abs(point.y) <= self.penalty_area_width / 2 + margin
        )


LEAGUE_FIELD = Field()


@frozen
class BallModel:
    """The ball and how it moves on this carpet."""

    radius: float = tunable(0.11, "m", "of the ball", minimum=0.02, maximum=0.3)
    mass: float = tunable(0.45, "kg", "of the ball", above=0, maximum=5)
    deceleration: float = tunable(0.3, "m/s²", "of a rolling ball", minimum=0, maximum=10)
    ground_restitution: float = tunable(
        0.6, "", "share of its vertical speed that a bounce keeps", minimum=0, maximum=0.95
    )
    normal_restitution: float = tunable(
        0.71, "", "share of its speed into a robot that comes back", above=0, maximum=1
    )
    tangential_restitution: float = tunable(
        0.8, "", "share of its speed along a robot's face that it keeps", above=0, maximum=1
    )
    roll_share: float = tunable(
        0.6, "", "of a kick's speed at which the ball rolls; 1 is no slide", minimum=0.3, maximum=1
    )
    slide_deceleration: float = tunable(4.9, "m/s²", "of a sliding ball", minimum=0.5, maximum=30)
