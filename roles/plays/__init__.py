"""The built-in plays. Each is one file that a team may copy and change."""

from roles.plays.corner_push import CornerPush
from roles.plays.dummy_run import DummyRun
from roles.plays.one_two import OneTwo

BUILT_IN_PLAYS: tuple[type, ...] = (OneTwo, DummyRun, CornerPush)
