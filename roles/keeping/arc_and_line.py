"""The keeper of Lausen, Nielsen and Nielsen's *SocRob goalkeeper*, to compare ours with."""

from math import pi

from attrs import frozen

from roles import ranks
from roles.keeping.footwork import facing, rolled, side_on
from roles.keeping.laws import arc_turn_rate, line_turn_rate
from roles.keeping.stance import depth
from teamrt.api import GoTo, Intent, Ranking, Vec, World, clamp, tunable, wrap

_ARC_H, _LINE_H, _GAMMA = 4.0, 5.0, 2.0  # gains of the arc and line laws
_INCOMING = 0.5  # m/s
_WIDEST = 1.1  # rad from straight ahead, so that the arc does not lead into a post


@frozen
class ArcAndLine:
    """Lausen's policy: on an arc while the ball is outside the danger zone, else on a line."""

    line: float = tunable(0.5, "m", "in front of the goal line", above=0)
    gain: float = tunable(1.5, "m/s", "of a differential drive, per radian still to go", above=0)

    def rank(self, world: World) -> Ranking:
        chosen = world.settings.keeper.policy == "arc-and-line"
        requires = {"is the policy": chosen, "has no ball": not world.me.has_ball}
        return Ranking(requires, parts={"base": ranks.ARC_AND_LINE})

    def act(self, world: World) -> Intent:
        keeper, goal, ball = world.settings.keeper, world.field.our_goal, world.ball_place
        in_danger = world.ball is not None and depth(world, ball) < keeper.danger_zone
        on_arc = goal + Vec.polar(keeper.radius, clamp(goal.angle_to(ball), -_WIDEST, _WIDEST))
        place = self._on_line(world, ball) if in_danger else on_arc
        if not side_on(world):
            return Intent(GoTo(place, 0.0, avoid_ball=False, margin=0.0))
        bearing, top = goal.angle_to(world.me.position), world.platform.max_speed
        speed = clamp(self.gain * wrap(goal.angle_to(place) - bearing), -top, top)
        pose = facing(world, pi / 2 if in_danger else bearing + pi / 2)
        if in_danger:
            omega = line_turn_rate(pose, place, pi / 2, speed, _LINE_H, _GAMMA)
        else:
            omega = arc_turn_rate(pose, goal, keeper.radius, speed, _ARC_H, _GAMMA)
        return Intent(rolled(pose, speed, omega))

    def _on_line(self, world: World, ball: Vec) -> Vec:
        x, half = world.field.our_goal.x + self.line, world.field.goal_width / 2
        y = ball.y * self.line / max(depth(world, ball), self.line)
        if world.ball and world.ball.velocity.x < -_INCOMING:
            y = ball.y + world.ball.velocity.y * (x - ball.x) / world.ball.velocity.x
        return Vec(x, clamp(y, -half, half))
