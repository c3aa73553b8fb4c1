"""The line on which a pass really rolls.

A tracker knows a ball's direction poorly just after the kick, which is when a receiver must set
off. But the line is straight, and both its ends are roughly known: the passer's mouth, and the
announced target. The ball's place between them then tells how far it is off.
"""

from math import hypot, inf

from teamrt.ball.course import speed_after
from teamrt.ball.state import Ball
from teamrt.geometry import Vec, wrap
from teamrt.link.messages import PassPlan, SeenBall
from teamrt.value import evolve
from teamrt.world.world import World

_KICK_SCATTER = 0.04  # rad by which a pass leaves off its announced line
_FRAMES_DIFFER = 0.02  # m between two robots' ideas of one place, with good cameras
_PER_ERROR = 0.35  # m more for each metre of a camera's lasting error
_DEFLECTED = 0.45  # rad between the tracked course and the line, from which the track is right
_TRACKED_FROM = 1.2  # m from the passer; before that a track may point anywhere
_LONGEST = 3.0  # s; an older origin is that of an earlier pass
_NEAR, _FRESH = 1.5, 0.1  # m and s, within which the own view of the ball is the best
_TRACKED_SPEED, _ANNOUNCED_SPEED = 0.15, 0.25  # m/s by which each is wrong, with a good camera
_ELSEWHERE = 4.0  # deviations off the announced line, from which it is another ball


class PassLine:
    def __init__(self) -> None:
        #: Where the ball of the pass on offer was last held, and when.
        self._origin: Vec | None = None
        self._held = -inf

    def expect(self, world: World) -> None:
        """In every cycle before the kick."""
        ball = world.present.ball
        if ball is None or any(mate.has_ball for mate in world.mates) or world.game.restart:
            self._origin, self._held = ball.position if ball else None, world.time

    def steadied(self, world: World, plan: PassPlan, ball: Ball) -> Ball:
        """The ball put on the likeliest line; as it is if it has been deflected."""
        origin, seen = self._origin, _best_view(world)
        if origin is None or seen is None or world.time - self._held > _LONGEST:
            return ball
        way, gone = (plan.target - origin).unit(), seen.position - origin
        along, aside = way.dot(gone), way.cross(gone)
        start = _FRAMES_DIFFER + _PER_ERROR * world.settings.world.obstacle_offset
        spread = start**2 + (_KICK_SCATTER * along) ** 2 + _noise(world, seen.position) ** 2
        # The miss is shared out between origin and direction, by how unsure each is.
        direction = way.rotated(aside * _KICK_SCATTER**2 * along / spread)
        origin += way.left() * (aside * start**2 / spread)
        turn = wrap(direction.angle - ball.velocity.angle)
        if aside**2 > _ELSEWHERE**2 * spread or (along > _TRACKED_FROM and abs(turn) > _DEFLECTED):
            return ball
        along = direction.dot(ball.position - origin)
        speed, slip = _speeds(world, plan, ball, along)
        position = origin + direction * along
        return evolve(ball, position=position, velocity=direction * speed, slip=direction * slip)


def _speeds(world: World, plan: PassPlan, ball: Ball, gone: float) -> tuple[float, float]:
    """The ball's speed and slip: as announced, the more so the worse the camera is."""
    model = world.settings.ball
    speed = speed_after(max(gone, 0.0), plan.speed, model)
    slip = max(speed - model.roll_share * plan.speed, 0.0)
    tracked = _TRACKED_SPEED**2 * (1 + 2 * world.settings.world.lasting_noise)
    trust = tracked / (tracked + _ANNOUNCED_SPEED**2)
    return (
        trust * speed + (1 - trust) * ball.velocity.length,
        trust * slip + (1 - trust) * ball.slip.length,
    )


def _best_view(world: World) -> Ball | SeenBall | None:
    """Close by, the robot's own: a team-mate's is off by the errors of both their poses."""
    own, team = world.present.own_ball, world.present.ball
    near = own and own.age < _FRESH and own.position.distance_to(world.me.position) < _NEAR
    return own if near else team


def _noise(world: World, ball: Vec) -> float:
    """Of a sighting, across the line of sight."""
    camera = world.settings.world
    plain = camera.sighting_noise + camera.bearing_noise * world.me.position.distance_to(ball)
    return hypot(plain, plain * camera.lasting_noise**0.5)
