"""What a team's own skills, roles and mu-field terms import."""

from teamrt.ball.state import Ball
from teamrt.config.restart import Restart
from teamrt.config.tunable import tunable
from teamrt.decide import mu
from teamrt.decide.intent import Intent
from teamrt.decide.role import RoleSpec
from teamrt.decide.skill import Ranking, Skill, falling, rising
from teamrt.geometry import Pose, Twist, Vec
from teamrt.link.shared import Topic
from teamrt.motion.commands import Kick
from teamrt.motion.moves import Accelerate, Aim, Dribble, Drive, FetchBall, GoTo, Halt
from teamrt.rules.restrictions import Duty
from teamrt.world.entities import Mate, Me, Opponent
from teamrt.world.world import World

__all__ = [
    "Accelerate",
    "Aim",
    "Ball",
    "Dribble",
    "Drive",
    "Duty",
    "FetchBall",
    "GoTo",
    "Halt",
    "Intent",
    "Kick",
    "Mate",
    "Me",
    "Opponent",
    "Pose",
    "Ranking",
    "Restart",
    "RoleSpec",
    "Skill",
    "Topic",
    "Twist",
    "Vec",
    "World",
    "falling",
    "mu",
    "rising",
    "tunable",
]
