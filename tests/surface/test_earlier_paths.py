from functools import reduce
from importlib import import_module

import pytest

# The internal paths that the manual of 0.1.0 names. The public ones are in surface.txt.
NAMED = {
    "coach.dashboard.moment": "Replayable",
    "coach.dashboard.replay": "serve_replay",
    "teamrt.config.structure": "structure",
    "teamrt.motion.ball_navigation": "proportional_navigation boosted tracking",
    "teamrt.motion.moves": "FetchBall Dribble Aim",
    "teamrt.sim.field_wire": "Look Give PlaceBall Request Reply REQUESTS REPLIES",
    "teamrt.sim.judge": "Foul",
    "teamrt.value": "quick",
    "teamrt.world.model": "WorldModel",
}
# What tools use to put other software on the simulated field.
FOR_TOOLS = {
    "coach.core": "Coach",
    "roles.playbook": "make_playbook",
    "teamrt.config.settings": "Settings",
    "teamrt.decide.role": "Task",
    "teamrt.game.commands": "Call Command",
    "teamrt.sim.arena": "Arena.robot",
    "teamrt.sim.team": "Agent Team Software",
    "teamrt.world.percepts": "BallSighting VisionFrame",
}


@pytest.mark.parametrize(("module", "names"), [*NAMED.items(), *FOR_TOOLS.items()])
def test_the_paths_of_the_first_release_still_import(module, names):
    for name in names.split():
        assert reduce(getattr, name.split("."), import_module(module)) is not None
