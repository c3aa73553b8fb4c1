"""Who gets where first: to the ball, or into its way."""

from teamrt.ball.interception import intercept
from teamrt.decide.mu import pass_lane, points
from teamrt.geometry import Vec
from teamrt.world.entities import Mate, Me, Opponent
from teamrt.world.world import World

_FREE = 0.66  # of the lane's term: about 1 m of room to an opponent 3 m away


def lane_is_free(world: World, start: Vec, end: Vec) -> bool:
    """Whether a pass from `start` to `end` would get by the opponents.

    The lane widens along the way, since an opponent further off has more time to step in.
    """
    region = points([end])
    return bool(pass_lane(world, start)(region.x, region.y)[0] >= _FREE)


def first_to_ball(world: World) -> Me | Mate | Opponent | None:
    """Who can have the ball soonest: `world.me`, a mate or an opponent. None with no ball in sight.

    Everybody is taken to drive like this robot.
    """
    ball = world.ball
    if ball is None:
        return None

    def time(robot: Me | Mate | Opponent) -> float:
        if robot.has_ball:
            return 0.0
        return intercept(robot.position, robot.linear_velocity, ball, world.settings).time

    able = (mate for mate in world.mates if not mate.report.health.faults)
    robots: tuple[Me | Mate | Opponent, ...] = (world.me, *able, *world.opponents)
    return min(robots, key=time)
