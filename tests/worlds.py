"""Builds a World by hand, for tests of skills and rules."""

from teamrt.ball.state import Ball
from teamrt.config.settings import Settings
from teamrt.geometry import STILL, Pose, Twist, Vec
from teamrt.link.messages import CoachOrders, Health, RobotReport
from teamrt.world.entities import Estimate, Mate, Me, Opponent
from teamrt.world.situation import Situation
from teamrt.world.world import World


def mate(robot, x, y, heading=0.0, **report):
    pose = Pose(x, y, heading)
    report.setdefault("keeper", report.get("role") == "keeper")
    return Mate(robot, pose, STILL, RobotReport(robot, pose, **report))


def world(
    pose=(0, 0, 0),
    velocity=(0, 0, 0),
    *,
    robot=2,
    has_ball=False,
    ball=None,
    ball_velocity=(0, 0),
    mates=(),
    opponents=(),
    game=None,
    orders=None,
    settings=None,
    time=0.0,
):
    settings = settings or Settings()
    me = Me(robot, Pose(*pose), Twist(*velocity), has_ball)
    if has_ball:
        mouth = me.pose.to_field(Vec(settings.platform.hold_distance, 0.0))
        ball, ball_velocity = (mouth.x, mouth.y), velocity[:2]
    seen = Ball(Vec(*ball), Vec(*ball_velocity)) if ball else None
    others = tuple(Opponent(Vec(*at), track=track) for track, at in enumerate(opponents))
    return World(
        time=time,
        me=me,
        ball=seen,
        mates=tuple(mates),
        opponents=others,
        game=game or Situation(),
        orders=orders or CoachOrders(),
        health=Health(),
        settings=settings,
        present=Estimate(me, seen, tuple(mates), others),
    )
