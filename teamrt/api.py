"""What a team's own skills, roles and mu-field terms import."""

from teamrt.agent.commands import Kick
from teamrt.config.tunable import tunable
from teamrt.decide import mu
from teamrt.decide.intent import Intent
from teamrt.decide.role import RoleSpec
from teamrt.decide.skill import Ranking, Skill, falling, rising
from teamrt.game.restrictions import Duty
from teamrt.game.state import Restart
from teamrt.geometry import Pose, Twist, Vec
from teamrt.link.shared import Topic
from teamrt.motion.moves import Accelerate, Aim, Dribble, Drive, FetchBall, GoTo, Halt
from teamrt.world.entities import Ball, Mate, Me, Opponent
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
