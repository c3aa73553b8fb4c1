"""The built-in roles: which skills each may choose from."""

from teamrt.api import Duty, RoleSpec

#: Added to every role, a user's too.
EVERY_ROLE = ("show_alive", "park", "try_wheels")

#: Those who take no part in play. Every other role also gets `receive`.
SIDELINED = ("bench", "manual")

_WITH_BALL = ("shoot", "pass", "pass_to_push", "dribble", "shield", "knock_on", "clear")
_ON_THE_RUN = ("run_and_shoot", "pass_to_self")
_AT_RESTARTS = ("take_restart", "take_penalty", "bump_restart", "face_restart")
_OFF_THE_BALL = ("push", "receive", "cut_off", "mark", "support", "search", "hold_place")
_IN_GOAL = ("save", "face_penalty", "keep_goal", "return_to_goal", "wait_for_ball", "relocalise")
_KEEPERS_BALL = ("collect", "play_out", "receive")

ROLES = (
    RoleSpec("keeper", (*_IN_GOAL, *_KEEPERS_BALL, "arc_and_line"), Duty.KEEPER),
    RoleSpec(
        "attacker",
        (
            *_WITH_BALL,
            *_ON_THE_RUN,
            "hold_on",
            "push",
            "receive",
            "get_ball",
            "press",
            "push_off",
            *_AT_RESTARTS,
            "search",
            "hold_place",
        ),
        Duty.BALL_PLAYER,
    ),
    RoleSpec("supporter", _OFF_THE_BALL),
    RoleSpec("defender", ("push", "receive", "cut_off", "block", "hold_place")),
    RoleSpec("left_back", _OFF_THE_BALL),
    RoleSpec("right_back", _OFF_THE_BALL),
    RoleSpec("bench", ()),
    RoleSpec("manual", ("go_to_place",)),
)
