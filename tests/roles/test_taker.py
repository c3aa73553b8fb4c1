"""The taker of our restart, when it is late or a broken team-mate stands beside the ball."""

from math import pi
from random import Random

import pytest

from teamrt.api import Pose, Vec
from teamrt.cli.simulation import SOFTWARE
from teamrt.game.commands import Command
from teamrt.sim.drill import Drill, DrillBall, DrillCall, DrillFault, DrillRobot
from teamrt.sim.lockstep import Simulation

BALL = Vec(2, -1)


def kicked_after(robots, start, faults=(), seed=1):
    """Seconds from START to the kick. The ball may not move 20 cm before it."""
    calls = DrillCall(0.1, Command.FREEKICK, "us"), DrillCall(start, Command.START)
    team = {"team": {"keeper": False, "robots": [each.id for each in robots]}}
    drill = Drill(
        start + 7, ball=DrillBall(BALL), robots=robots, referee=calls, faults=faults, settings=team
    )
    for snapshot in Simulation.of_drill(SOFTWARE, drill, seed=seed):
        if any(contact.kind == "kick" for contact in snapshot.contacts):
            return snapshot.time - start
        assert snapshot.truth.ball.position.distance_to(BALL) < 0.2
    pytest.fail("the ball was never kicked")


def robot(number, distance, bearing, heading=0.0):
    place = BALL + Vec.polar(distance, bearing)
    return DrillRobot(number, Pose(place.x, place.y, heading))


@pytest.mark.parametrize("seed", range(8))
def test_a_taker_that_comes_at_a_run_does_not_brush_the_ball(seed):
    draw = Random(seed).uniform
    robots = robot(2, draw(2, 3), seed * pi / 4, draw(-3, 3)), robot(3, 4.0, draw(2, 4.3))
    assert kicked_after(robots, 1.5, seed=seed) < 5


@pytest.mark.parametrize("distance", [0.45, 0.75])
@pytest.mark.parametrize("bearing", [0, 0.75 * pi, pi])
def test_the_ball_is_played_past_a_dead_team_mate_in_the_lane_or_the_run_up(distance, bearing):
    robots = robot(2, distance, bearing), robot(3, 3.6, 2.2), robot(4, 5.0, pi)
    assert kicked_after(robots, 4.0, faults=(DrillFault(2, 0.0, "dead_drive"),)) < 4
