"""Who is to blame when robots meet."""

from collections.abc import Iterator

from teamrt.record.truth import BALL_CONTACTS, RobotId
from teamrt.sim.judge.observation import Observation, forward
from teamrt.sim.judge.rulings import Foul

CRASH = 2.5
"""Multiple of the pushing speed from which a collision earns a card."""

_SHARED_BLAME = 0.75  # of the other's speed
_NUDGE = 0.1  # m/s from which a robot counts as pushed
_PUSHED_BY = 0.3  # m that a pushed robot is given the time to make good


def collision_fouls(scene: Observation) -> Iterator[Foul]:
    for contact in scene.contacts:
        robot = contact.robot
        if contact.other is not None:
            yield from _between(scene, robot, contact.other, contact.speed)
        elif contact.kind in ("goal", "barrier"):
            if contact.speed > CRASH * scene.rules.pushing_speed:
                yield scene.foul("crash", robot, round(contact.speed, 2))
        elif contact.kind in BALL_CONTACTS:
            yield from _through_the_ball(scene, robot)


def _through_the_ball(scene: Observation, robot: RobotId) -> Iterator[Foul]:
    for holder in scene.robots_before.values():
        if holder.has_ball and holder.team != robot[0]:
            closing = _approach(scene, robot, holder.id) + _approach(scene, holder.id, robot)
            yield from _between(scene, robot, holder.id, closing)


def _between(scene: Observation, first: RobotId, second: RobotId, closing: float) -> Iterator[Foul]:
    if first[0] == second[0]:
        return
    pairs = ((first, second), (second, first))
    for robot, other in pairs:
        in_goal = scene.in_goal_area(scene.robots[other], -forward(other[0])) >= 0
        if in_goal and other == scene.keepers.get(other[0]) and scene.robots[robot].powered:
            yield scene.foul("keeper_contact", robot, round(closing, 2))
            return
    for robot, other in pairs:
        own, others = _approach(scene, robot, other), _approach(scene, other, robot)
        if own < _SHARED_BLAME * others:
            if others > _NUDGE:
                scene.excuse(robot, _PUSHED_BY)
        elif closing > scene.rules.pushing_speed and scene.robots[robot].powered:
            yield scene.foul("pushing", robot, round(closing, 2))


def _approach(scene: Observation, robot: RobotId, other: RobotId) -> float:
    """A robot's own speed towards the other, just before they met."""
    own, others = scene.robots_before[robot], scene.robots_before[other]
    return own.velocity.linear.dot((others.pose.position - own.pose.position).unit())
