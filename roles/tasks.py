"""The roles behind a drill's tasks."""

from attrs import evolve, frozen

from roles import ranks
from roles.calibration import Calibrate
from roles.catalogue import make_roles, make_skill
from roles.push.tasks import Pass, PreOrient, Push
from teamrt.config.settings import Settings
from teamrt.decide.intent import Intent
from teamrt.decide.role import Role, Task
from teamrt.decide.skill import Ranking, Skill
from teamrt.errors import InputError
from teamrt.motion.moves import Dribble, GoTo
from teamrt.rules.restrictions import Duty
from teamrt.world.world import World


@frozen
class Goto:
    """Drive to the drill's target."""

    move: GoTo

    def rank(self, world: World) -> Ranking:
        return Ranking(parts={"base": ranks.TASK_GOTO})

    def act(self, world: World) -> Intent:
        return Intent(self.move)


@frozen
class DribbleTo:
    """Bring the ball to the drill's target."""

    move: Dribble

    def rank(self, world: World) -> Ranking:
        return Ranking(requires={"has ball": world.me.has_ball}, parts={"base": ranks.TASK_DRIBBLE})

    def act(self, world: World) -> Intent:
        return Intent(self.move)


def role_for(task: Task, settings: Settings) -> Role:
    def on_the_ball(*skills: Skill) -> Role:
        fetch = make_skill("get_ball", settings)
        return Role(task.name, (fetch, *skills), Duty.BALL_PLAYER, practice=True)

    match task.name, task.target:
        case "goto", target if target:
            return Role("goto", (Goto(GoTo(target, task.heading)),), practice=True)
        case "dribble", target if target:
            return on_the_ball(DribbleTo(Dribble(target)))
        case "intercept", _:
            return on_the_ball()
        case "pass", target:
            return Role("pass", (Pass(target),), Duty.BALL_PLAYER, practice=True)
        case "push", target if target:
            if not settings.platform.push_faces:
                raise InputError(
                    f'task "push": platform {settings.platform.preset} has no flat face; '
                    "choose msl or omni4, or set platform.push_faces"
                )
            return Role("push", (Push(target=target), PreOrient(target)), practice=True)
        case "calibrate", _:
            return Role("calibrate", (Calibrate(),), Duty.BALL_PLAYER, practice=True)
        case "keep", _:
            return evolve(make_roles(settings)["keeper"], practice=True)
    raise InputError(f"task {task.name!r} is not available, or needs a target")
