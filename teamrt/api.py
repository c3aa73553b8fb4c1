"""What a team's own skills, roles and mu-field terms import."""

from teamrt.ball.state import Ball
from teamrt.config.restart import Restart
from teamrt.config.tunable import tunable
from teamrt.decide import mu
from teamrt.decide.intent import Intent
from teamrt.decide.passes.passer import line_up
from teamrt.decide.plays.cast import Cast, after, arrived, has_ball, kicked
from teamrt.decide.plays.steps import Play, Step, pass_to, run_to, shoot, use
from teamrt.decide.queries.passes import PassOption, best_pass
from teamrt.decide.queries.races import first_to_ball, lane_is_free
from teamrt.decide.queries.shots import Shot, best_shot, shot_chance, with_their_keeper
from teamrt.decide.role import RoleSpec
from teamrt.decide.skill import Ranking, Skill, falling, rising
from teamrt.geometry import ZERO, Pose, Twist, Vec, clamp, wrap
from teamrt.link.messages import PassPlan, PushTarget
from teamrt.link.shared import Topic
from teamrt.motion.commands import Kick
from teamrt.motion.handling.access import has_room_to_kick
from teamrt.motion.handling.speed_profiles import turn_rate
from teamrt.motion.moves import Accelerate, Aim, Dribble, Drive, FetchBall, GoTo, Halt, Move
from teamrt.rules.restrictions import Duty
from teamrt.world.entities import Mate, Me, Opponent
from teamrt.world.world import World

__all__ = [
    "ZERO",
    "Accelerate",
    "Aim",
    "Ball",
    "Cast",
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
    "Move",
    "Opponent",
    "PassOption",
    "PassPlan",
    "Play",
    "Pose",
    "PushTarget",
    "Ranking",
    "Restart",
    "RoleSpec",
    "Shot",
    "Skill",
    "Step",
    "Topic",
    "Twist",
    "Vec",
    "World",
    "after",
    "arrived",
    "best_pass",
    "best_shot",
    "clamp",
    "falling",
    "first_to_ball",
    "has_ball",
    "has_room_to_kick",
    "kicked",
    "lane_is_free",
    "line_up",
    "mu",
    "pass_to",
    "rising",
    "run_to",
    "shoot",
    "shot_chance",
    "tunable",
    "turn_rate",
    "use",
    "with_their_keeper",
    "wrap",
]
