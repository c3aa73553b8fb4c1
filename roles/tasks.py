"""The roles behind a drill's tasks."""

from attrs import frozen

from roles.skills.ball import GetBall, Pass
from roles.skills.position import KeepGoal
from teamrt.decide.intent import Intent
from teamrt.decide.role import Role, Task
from teamrt.decide.skill import Ranking
from teamrt.errors import InputError
from teamrt.game.restrictions import Duty
from teamrt.motion.moves import Dribble, GoTo
from teamrt.world.world import World


@frozen
class Goto:
    """Drive to the drill's target."""

    move: GoTo

    def rank(self, world: World) -> Ranking:
        return Ranking(parts={"base": 0.5})

    def act(self, world: World) -> Intent:
        return Intent(self.move)


@frozen
class DribbleTo:
    """Bring the ball to the drill's target."""

    move: Dribble

    def rank(self, world: World) -> Ranking:
        return Ranking(requires={"has ball": world.me.has_ball}, parts={"base": 0.9})

    def act(self, world: World) -> Intent:
        return Intent(self.move)


def role_for(task: Task) -> Role:
    match task.name, task.target:
        case "goto", target if target:
            return Role("goto", (Goto(GoTo(target, task.heading)),))
        case "dribble", target if target:
            return Role("dribble", (GetBall(), DribbleTo(Dribble(target))), Duty.BALL_PLAYER)
        case "intercept", _:
            return Role("intercept", (GetBall(),), Duty.BALL_PLAYER)
        case "pass", _:
            return Role("pass", (GetBall(), Pass()), Duty.BALL_PLAYER)
        case "keep", _:
            return Role("keeper", (KeepGoal(),), Duty.KEEPER)
    raise InputError(f"task {task.name!r} is not available, or needs a target")
