"""The simulated ball. Pymunk moves it over the plane; spin, carpet and height are added here."""

from collections.abc import Sequence
from math import hypot, sqrt

import pymunk

from teamrt.config.settings import Settings
from teamrt.geometry import ZERO, Vec, clamp
from teamrt.record.truth import TICK, BallTruth
from teamrt.sim.physics.bodies import Mover
from teamrt.sim.physics.shapes import POST_WIDTH, Layer, ball_shape

GRAVITY = 9.81
_LAST_BOUNCE = 0.3  # m/s upwards; below this the ball rolls
_SPIN_KEPT = 1 - TICK / 0.2  # the carpet stops a spin about the vertical
_CROSSBAR_RESTITUTION = 0.6
_ROLL_OFF = 0.5  # m/s that a ball gains from the sloping top of a robot


class BallBody(Mover):
    def __init__(self, space: pymunk.Space, settings: Settings) -> None:
        self.radius, self.mass = settings.ball.radius, settings.ball.mass
        self._hidden, self._field = settings.simulator, settings.field
        self._robot_radius, self._robot_height = settings.platform.radius, settings.platform.height
        # A contact that sticks turns this share of the speed along a face into spin.
        inertia = 1 / self._hidden.tangential_restitution - 1
        super().__init__(pymunk.Body(self.mass, inertia * self.mass * self.radius**2))
        self._shape = ball_shape(self.body, self.radius)
        self._meets = self._shape.filter.mask
        space.add(self.body, self._shape)
        self.height = self.climb = 0.0
        #: Its top or back spin, as the velocity at which it would roll with it.
        self.spin_x = self.spin_y = 0.0

    def place(
        self,
        position: Vec,
        velocity: Vec = ZERO,
        height: float = 0.0,
        climb: float = 0.0,
        *,
        kicked: bool = False,
    ) -> None:
        """The ball is rolling, unless it has just been `kicked` from rest."""
        self.put(position.x, position.y)
        self.vx, self.vy = velocity.x, velocity.y
        self.spin_x, self.spin_y = (0.0, 0.0) if kicked else (self.vx, self.vy)
        self.height, self.climb = height, climb
        self._choose_layers()

    def truth(self) -> BallTruth:
        return BallTruth(Vec(self.x, self.y), Vec(self.vx, self.vy), self.height, self.climb)

    def before_step(self, bodies: Sequence[tuple[float, float]]) -> None:
        """Apply the carpet or gravity. `bodies` are the places of robots and obstacles."""
        if self.height > 0 or self.climb > 0:
            self._fly(bodies)
        else:
            rolling = TICK * self._slide(self._hidden.ball_slide_deceleration * TICK)
            if rolling and (speed := hypot(self.vx, self.vy)):
                kept = max(0.0, 1 - self._hidden.ball_deceleration * rolling / speed)
                self.spin_x = self.vx = self.vx * kept
                self.spin_y = self.vy = self.vy * kept
        self.omega *= _SPIN_KEPT

    def rub(self, towards: Vec, grip: float) -> None:
        """Spin is lost to a body that the ball rolls against, with `grip` m/s of friction.

        The little hop that a real ball makes with it is left out.
        """
        share = self._hidden.ball_roll_share
        if share < 1:
            spin, most = self.spin_x * towards.x + self.spin_y * towards.y, grip / (1 - share)
            lost = share * clamp(spin, -most, most)
            self.spin_x -= lost * towards.x
            self.spin_y -= lost * towards.y

    def _slide(self, grip: float) -> float:
        """Friction of up to `grip` m/s trades speed for spin. Returns the share left over."""
        share = self._hidden.ball_roll_share
        slip_x, slip_y = self.vx - self.spin_x, self.vy - self.spin_y
        needed = (1 - share) * hypot(slip_x, slip_y)
        done = grip / needed if needed > grip else 1.0
        self.vx -= slip_x * done * (1 - share)
        self.vy -= slip_y * done * (1 - share)
        self.spin_x += slip_x * done * share
        self.spin_y += slip_y * done * share
        return max(0.0, 1 - needed / grip) if grip else 0.0

    def _fly(self, bodies: Sequence[tuple[float, float]]) -> None:
        before = self.height
        self.height += (self.climb - 0.5 * GRAVITY * TICK) * TICK
        self.climb -= GRAVITY * TICK
        if self.height <= 0:
            self._bounce()
        elif self.height <= self._robot_height < before:
            self._land_on_any(bodies)
        self._meet_crossbar()
        self._choose_layers()

    def _bounce(self) -> None:
        landing = sqrt(max(0.0, self.climb**2 + 2 * GRAVITY * self.height))
        rebound = landing * self._hidden.ground_restitution
        self.height = 0.0
        self.climb = rebound if rebound > _LAST_BOUNCE else 0.0
        self._slide(self._hidden.ball_slide_deceleration / GRAVITY * (landing + self.climb))

    def _land_on_any(self, bodies: Sequence[tuple[float, float]]) -> None:
        for x, y in bodies:
            offset = Vec(self.x - x, self.y - y)
            if offset.length < self._robot_radius:
                self.height = self._robot_height + 1e-6
                self.climb *= -self._hidden.ground_restitution
                self.vx += _ROLL_OFF * offset.unit().x
                self.vy += _ROLL_OFF * offset.unit().y
                return

    def _meet_crossbar(self) -> None:
        field = self._field
        bar = field.length / 2 - POST_WIDTH - self.radius
        if (
            abs(self.x) < bar <= abs(self.x + self.vx * TICK)
            and abs(self.y) < field.goal_width / 2
            and -1.5 * self.radius < self.height - field.goal_height < POST_WIDTH
        ):
            self.vx *= -_CROSSBAR_RESTITUTION

    def _choose_layers(self) -> None:
        meets = Layer.BARRIER
        if self.height <= self._robot_height:
            meets |= Layer.SKIN | Layer.OBSTACLE
        if self.height <= self._field.goal_height:
            meets |= Layer.GOAL
        if meets != self._meets:
            self._meets = int(meets)
            self._shape.filter = pymunk.ShapeFilter(categories=int(Layer.BALL), mask=self._meets)
