"""Who plays which role."""

from collections.abc import Sequence

from teamrt.config.settings import Settings
from teamrt.game.state import GameState
from teamrt.geometry import ZERO, Vec
from teamrt.link.messages import Assignment, RobotReport

_FIELD_ROLES = ("attacker", "supporter", "defender", "left_back", "right_back")
_SWITCH_COST = 1.5


def assign_roles(
    reports: Sequence[RobotReport],
    ball: Vec | None,
    game: GameState,
    previous: Sequence[Assignment],
    settings: Settings,
) -> tuple[Assignment, ...]:
    """The keeper keeps; the other roles go, in order of importance, to whoever is nearest."""
    free = {r.robot: r.pose.position for r in reports if r.pose and not r.health.faults}
    held = {each.robot: each.role for each in previous}
    assigned = []
    if free.pop(settings.team.robots[0], None):
        assigned.append(Assignment(settings.team.robots[0], "keeper"))
    places = {"attacker": ball or ZERO, "supporter": settings.field.their_goal}
    receivers = [r.robot for r in reports if r.has_ball or r.skill == "receive"]
    roles = _FIELD_ROLES[: len(free)]
    if (holder := next((robot for robot in receivers if robot in free), None)) is not None:
        del free[holder]
        assigned.append(Assignment(holder, "attacker"))
        roles = roles[1:]
    for role in roles:
        place = places.get(role, settings.field.our_goal)
        _, robot = min(
            (at.distance_to(place) - _SWITCH_COST * (held.get(robot) == role), robot)
            for robot, at in free.items()
        )
        del free[robot]
        assigned.append(Assignment(robot, role))
    return tuple(assigned)
