"""The goalkeeper's skills without the ball. Each is one state of its state machine."""

from math import inf, sin, tau

from attrs import define, field, frozen

from roles import ranks
from roles.keeping.footwork import block, guard_from, side_on
from roles.keeping.stance import AimReader, arc_radius, depth, least_depth, stance
from roles.keeping.threat import is_loose, threat
from teamrt.api import ZERO, GoTo, Intent, Ranking, Restart, Vec, World, tunable
from teamrt.rules.restrictions import MARGIN

_CARRIED = 2.5  # m/s; a faster ball has been kicked, whoever seems to have it
_DOUBT_PER_METRE = 0.06  # of where a ball will cross the line, per metre still to go
_HIDING = 5.0  # m within which an opponent may well hide the ball
_SWAY_PERIOD = 3.0  # s: slow enough to be ready for a shot throughout
_KEEPS_SAVING = 1.5  # times the horizon up to which a save that has begun goes on


def _sway(world: World, width: float) -> Vec:
    return Vec(0.0, width * sin(tau * world.time / _SWAY_PERIOD))


@define
class KeepGoal:
    """Follow the ball on an arc round the goal, leaning to where an opponent aims."""

    _aim: AimReader = field(init=False, factory=AimReader)

    def rank(self, world: World) -> Ranking:
        known = world.ball is not None or world.game.spot is not None
        return Ranking({"ball known": known}, parts={"base": ranks.KEEP_GOAL})

    def act(self, world: World) -> Intent:
        ball = world.ball_place
        return Intent(guard_from(world, stance(world, ball, self._aim.lean(world)), ball))


@frozen
class Save:
    """Get into the way of a ball that is going into our goal, by the shortest way."""

    horizon: float = tunable(4.0, "s", "before the ball is at the line, at which to start", above=0)
    wide: float = tunable(0.2, "m", "outside a post that still counts as on target", minimum=0)

    def rank(self, world: World) -> Ranking:
        shot = threat(world)
        if shot is None:
            return Ranking({"ball is coming": False})
        kicked = not world.me.has_ball and shot.ball.velocity.length > _CARRIED
        doubt = self.wide + _DOUBT_PER_METRE * shot.length
        return Ranking(
            {
                "ball is coming": shot.time < _KEEPS_SAVING * self.horizon,
                "ball in play": world.game.started,
                "ball is loose": kicked or is_loose(world),
                "not going wide": shot.wide_by < 2 * doubt,
            },
            parts={"base": ranks.SAVE},
            to_start={"on target": shot.wide_by < doubt, "is near": shot.time < self.horizon},
        )

    def act(self, world: World) -> Intent:
        shot = threat(world)
        assert shot is not None
        ball = shot.ball.position
        if (world.me.position - ball).dot(shot.way) > 0:
            return Intent(block(world, shot))
        # The ball is past. Any touch from here would help it in, so go round it.
        on_line = ball + shot.way * shot.length
        return Intent(GoTo(on_line, (-shot.way).angle, margin=0.0))


@define
class FacePenalty:
    """Wait at the front of the goal area until their penalty is kicked, reading the taker."""

    _aim: AimReader = field(init=False, factory=AimReader)

    def rank(self, world: World) -> Ranking:
        theirs = world.game.restart is Restart.PENALTY and not world.game.ours
        return Ranking({"their penalty": theirs}, parts={"base": ranks.FACE_PENALTY})

    def act(self, world: World) -> Intent:
        pitch, game = world.field, world.game
        ball = world.ball.position if world.ball and game.started else world.ball_place
        place = stance(world, ball, self._aim.lean(world))
        front = pitch.our_goal.x + max(pitch.goal_area_depth - 2 * MARGIN, least_depth(world))
        return Intent(guard_from(world, Vec(min(place.x, front), place.y), ball))


@frozen
class ReturnToGoal:
    """Drive back to the arc, round robots and the ball."""

    far: float = tunable(1.0, "m", "outside the arc, from which to start", above=0)

    def rank(self, world: World) -> Ranking:
        away = world.me.position.distance_to(world.field.our_goal)
        outside = away - arc_radius(world, world.ball_place)
        return Ranking(
            parts={"base": ranks.RETURN_TO_GOAL},
            to_start={"far from goal": outside > self.far},
            finished=outside < self.far / 2,
        )

    def act(self, world: World) -> Intent:
        ball = world.ball_place
        heading = None if side_on(world) else world.me.position.angle_to(ball)
        return Intent(GoTo(stance(world, ball), heading))


@define
class WaitForBall:
    """Cover where the ball was last, then the middle, and peer round whoever may hide it."""

    memory: float = tunable(3.0, "s", "for which the ball's last place is covered", minimum=0)
    peer: float = tunable(0.2, "m", "to each side", minimum=0)
    _seen: float = field(init=False, default=-inf)
    _last: Vec = field(init=False, default=ZERO)

    def rank(self, world: World) -> Ranking:
        if world.ball:
            self._seen, self._last = world.time, world.ball.position
        lost = world.ball is None and world.game.spot is None
        return Ranking({"ball is unseen": lost}, parts={"base": ranks.WAIT_FOR_BALL})

    def act(self, world: World) -> Intent:
        ball = self._last if world.time - self._seen < self.memory else ZERO
        place = stance(world, ball)
        if any(place.distance_to(at) < _HIDING for at in world.opponents_in(0.0)):
            place += _sway(world, self.peer)
        return Intent(guard_from(world, place, ball))


@frozen
class Relocalise:
    """With a doubtful pose, step clear of the posts and keep moving, still covering the ball."""

    doubt: float = tunable(0.25, "m", "of uncertainty in the own position, to start", above=0)
    out: float = tunable(1.0, "m", "from the goal line, where posts and lines show well", above=0)
    step: float = tunable(0.25, "m", "to each side, for a new view", minimum=0)

    def rank(self, world: World) -> Ranking:
        me = world.me
        return Ranking(
            parts={"base": ranks.RELOCALISE},
            to_start={"pose is doubtful": not me.localised or me.uncertainty > self.doubt},
            finished=me.localised and me.uncertainty < self.doubt / 2,
        )

    def act(self, world: World) -> Intent:
        ball = world.ball_place
        place = stance(world, ball)
        # A ball that is near matters more than the view.
        if depth(world, ball) > world.settings.keeper.danger_zone:
            place = Vec(world.field.our_goal.x + self.out, place.y)
        return Intent(guard_from(world, place + _sway(world, self.step), ball, margin=None))
