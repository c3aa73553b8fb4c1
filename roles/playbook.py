"""Picks the robot's role for each cycle."""

from attrs import frozen

from roles.assignment import ATTACKER, Plan, assign_roles
from roles.built_in import EVERY_ROLE
from roles.catalogue import make_roles, make_skill
from roles.claim import BallClaim
from roles.formations import plays
from roles.ownership import State
from roles.tasks import role_for
from teamrt.config.settings import Settings
from teamrt.decide.role import Playbook, Role, Task
from teamrt.link.messages import Assignment
from teamrt.world.world import World

_MATCH = Task()
_SPARE_ROLE = "supporter"


@frozen
class FixedRole:
    fixed: Role

    def role(self, world: World) -> Role:
        return self.fixed

    def assign(self, world: World) -> tuple[Assignment, ...]:
        return world.orders.assignments


class TeamPlaybook:
    """Plays the coach's role, except that the robots settle who takes the ball."""

    def __init__(self, settings: Settings) -> None:
        self._roles = make_roles(settings)
        self._unassigned = Role(
            "", tuple(make_skill(name, settings) for name in EVERY_ROLE), sidelined=True
        )
        self._formation = min(plays(settings).formations.values(), key=lambda f: abs(f.stance))
        self._claim = BallClaim()

    def role(self, world: World) -> Role:
        given, claimant = world.assignment, self._claim.claimant(world)
        name = given.role if given else ""
        if claimant == world.me.robot:
            name = ATTACKER
        elif name == ATTACKER and claimant is not None and not (given and given.forced):
            # The coach has not heard yet, so step into the role that has come free.
            roles = (each.role for each in world.orders.assignments if each.robot == claimant)
            name = next(roles, _SPARE_ROLE)
        elif name == ATTACKER and self._claim.state is State.MAKING_WAY:
            name = _SPARE_ROLE
        return self._roles.get(name, self._unassigned)

    def assign(self, world: World) -> tuple[Assignment, ...]:
        previous = world.said.assignments or world.orders.assignments
        forced = {each.robot: each for each in previous if each.forced}
        attacking = not world.game.their_ball
        plan = Plan(
            self._formation,
            world.ball_place,
            attacking,
            unsettled=world.settings.team.robots,
            forced=forced,
        )
        reports = [world.said, *(mate.report for mate in world.mates)]
        return assign_roles(reports, world.orders.game, plan, previous, world.settings)


def make_playbook(settings: Settings, robot: int, task: Task = _MATCH) -> Playbook:
    return TeamPlaybook(settings) if task.name == "play" else FixedRole(role_for(task, settings))
