"""The kinds of restart. Set plays in `team.toml` name them, so they lie below the game."""

from enum import StrEnum


class Restart(StrEnum):
    """The ways in which play starts again."""

    KICKOFF = "kickoff"
    FREE_KICK = "free_kick"
    GOAL_KICK = "goal_kick"
    THROW_IN = "throw_in"
    CORNER = "corner"
    PENALTY = "penalty"
    DROP_BALL = "drop_ball"
