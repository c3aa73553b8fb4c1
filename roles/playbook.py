"""Joins skills into roles, and picks the robot's role for each cycle."""

from typing import Any

from attrs import evolve, frozen

from roles.skills import SKILLS
from roles.tasks import role_for
from teamrt.config.settings import Settings
from teamrt.config.structure import structure
from teamrt.decide.role import Playbook, Role, Task
from teamrt.game.restrictions import Duty
from teamrt.world.world import World

_MATCH = Task()


@frozen
class FixedRole:
    fixed: Role

    def role(self, world: World) -> Role:
        return self.fixed


class TeamPlaybook:
    """Plays the role that the coach has given."""

    def __init__(self, settings: Settings) -> None:
        skill: dict[str, Any] = {
            name: structure(settings.skills.get(name, {}), kind, f"skills.{name}")
            for name, kind in SKILLS.items()
        }
        park, defend = skill["park"], skill["defend"]
        on_ball = (
            skill["get_ball"],
            skill["receive"],
            skill["shoot"],
            skill["pass"],
            skill["line_up"],
        )
        roles = (
            Role("keeper", (park, skill["keep_goal"]), Duty.KEEPER),
            Role("attacker", (park, *on_ball, evolve(defend, share=0.9)), Duty.BALL_PLAYER),
            Role("supporter", (park, skill["support"], skill["receive"])),
            Role("defender", (park, defend)),
            Role("left_back", (park, evolve(defend, share=0.3, offset=1.0))),
            Role("right_back", (park, evolve(defend, share=0.3, offset=-1.0))),
        )
        self._roles = {role.name: role for role in roles}

    def role(self, world: World) -> Role:
        given = next((a.role for a in world.orders.assignments if a.robot == world.me.robot), "")
        return self._roles.get(given, Role("unassigned", ()))


def make_playbook(settings: Settings, robot: int, task: Task = _MATCH) -> Playbook:
    return TeamPlaybook(settings) if task.name == "play" else FixedRole(role_for(task))
