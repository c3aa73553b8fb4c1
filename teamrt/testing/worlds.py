"""Makes a `World` by hand."""

from collections.abc import Iterable, Mapping
from typing import Any

from attrs import evolve

from teamrt.ball.state import Ball
from teamrt.config.restart import Restart
from teamrt.config.settings import Settings
from teamrt.geometry import ORIGIN, STILL, ZERO, Pose, Twist, Vec
from teamrt.link.messages import Assignment, CoachOrders, Health, RobotReport
from teamrt.world.entities import Estimate, Mate, Me, Opponent
from teamrt.world.situation import Situation
from teamrt.world.world import World


def make_world(
    *,
    robot: int = 2,
    me: Pose | Vec = ORIGIN,
    velocity: Vec = ZERO,
    has_ball: bool = False,
    ball: Vec | None = None,
    ball_velocity: Vec = ZERO,
    mates: Mapping[int, Pose | Vec] | None = None,
    opponents: Iterable[Vec] = (),
    holder: int | None = None,
    restart: Restart | str | None = None,
    ours: bool = True,
    started: bool | None = None,
    may_score: bool | None = None,
    their_ball: bool = False,
    role: str = "attacker",
    time: float = 0.0,
    settings: Settings | None = None,
) -> World:
    """The world of robot `robot`, which stands at `me`. Everything is in the field frame.

    By default play is open, everybody stands still and nobody sees the ball. With `has_ball` it
    is in this robot's mouth, and with `holder` in that team-mate's. A mate with the keeper's
    shirt number, 1 by default, is the keeper; the others are supporters.

    With `restart`, such as "corner", the ball lies at `ball` and START is not yet given, unless
    `started`. `may_score` is by default true in their half in open play, as after a pass.
    """
    settings = settings or Settings()
    moving = _point("velocity", velocity)
    own = Me(robot, _pose("me", me), Twist(moving.x, moving.y, 0.0), has_ball)
    if not isinstance(mates, Mapping | None):
        raise TypeError("mates: give each with its shirt number, as in {3: Pose(4, 1, 0)}")
    poses = {number: _pose(f"mates[{number}]", at) for number, at in (mates or {}).items()}
    if robot in poses:
        raise ValueError(f"mates: {robot} is this robot's own number")
    if holder is not None and (has_ball or holder not in poses):
        raise ValueError(f"holder: name one of the mates, and leave out has_ball; not {holder!r}")
    team = tuple(_mate(number, poses[number], holder, settings) for number in sorted(poses))
    others = tuple(Opponent(_point("opponents", at), track=i) for i, at in enumerate(opponents))
    seen = Ball(_point("ball", ball), _point("ball_velocity", ball_velocity)) if ball else None
    if carrier := own.pose if has_ball else poses.get(holder or 0):
        if ball is not None:
            raise ValueError("ball: a held ball is in the mouth; leave this out")
        mouth = carrier.to_field(Vec(settings.platform.hold_distance, 0.0))
        seen = Ball(mouth, moving if has_ball else ZERO)
    game = Situation(
        may_score=own.pose.x > 0 and not restart if may_score is None else may_score,
        their_ball=their_ball,
        caught_at=seen.position if seen and has_ball else None,
    )
    if restart:
        game = evolve(game, restart=Restart(restart), ours=ours, their_ball=not ours)
        game = evolve(game, started=bool(started), since_start=0.0)
        game = evolve(game, spot=seen.position if seen else ZERO)
    roles = (Assignment(robot, role), *(Assignment(m.robot, m.report.role) for m in team))
    return World(
        time,
        own,
        seen,
        team,
        others,
        game,
        CoachOrders(assignments=roles),
        Health(),
        settings,
        Estimate(own, seen, team, others),
        said=RobotReport(robot, own.pose, has_ball=has_ball, role=role),
    )


def _mate(robot: int, pose: Pose, holder: int | None, settings: Settings) -> Mate:
    keeper = robot == settings.team.keeper_number
    role = "keeper" if keeper else "supporter"
    report = RobotReport(robot, pose, has_ball=robot == holder, role=role, keeper=keeper)
    return Mate(robot, pose, STILL, report)


def _pose(name: str, given: Any) -> Pose:
    if not isinstance(given, Pose | Vec):
        raise TypeError(f"{name}: give a Pose(x, y, heading) or a Vec(x, y), not {given!r:.60}")
    return given if isinstance(given, Pose) else Pose(given.x, given.y, 0.0)


def _point(name: str, given: Any) -> Vec:
    if not isinstance(given, Pose | Vec):
        raise TypeError(f"{name}: give a Vec(x, y), not {given!r:.60}")
    return Vec(given.x, given.y)
