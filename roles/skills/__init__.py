"""The built-in skills."""

from roles.keeping.arc_and_line import ArcAndLine
from roles.skills.attack import Dribble, HoldOn, Pass, Shield, Shoot
from roles.skills.ball_recovery import CutOff, GetBall, Press, Receive
from roles.skills.impaired import BumpRestart, TryWheels
from roles.skills.into_space import Clear, KnockOn
from roles.skills.keeper import FacePenalty, KeepGoal, Relocalise, ReturnToGoal, Save, WaitForBall
from roles.skills.keeper_ball import Collect, PlayOut
from roles.skills.on_the_run import PassToSelf, RunAndShoot
from roles.skills.out_of_play import GoToPlace, Park, ShowAlive
from roles.skills.positioning import Block, HoldPlace, Mark, Support
from roles.skills.push import PassToPush, Push
from roles.skills.push_off import PushOff
from roles.skills.restarts import FaceRestart, TakePenalty, TakeRestart
from roles.skills.search import Search

BUILT_IN_SKILLS: tuple[type, ...] = (
    *(Shoot, Pass, Dribble, HoldOn, Shield, KnockOn, Clear),
    *(RunAndShoot, PassToSelf),
    *(GetBall, Press, CutOff, Receive, Search),
    *(Push, PassToPush, PushOff),
    *(Support, Block, Mark, HoldPlace),
    *(TakeRestart, TakePenalty, FaceRestart),
    *(BumpRestart, TryWheels),
    *(Park, ShowAlive, GoToPlace),
    *(KeepGoal, Save, FacePenalty, ReturnToGoal, WaitForBall, Relocalise),
    *(Collect, PlayOut, ArcAndLine),
)
