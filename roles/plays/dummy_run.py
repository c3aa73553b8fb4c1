"""A free kick in which one robot draws the defence and another gets the ball."""

from math import copysign

from roles.plays.restart_cast import nearest_cast, our_restart
from teamrt.api import (
    Cast,
    Ranking,
    Restart,
    Step,
    Vec,
    World,
    after,
    arrived,
    lane_is_free,
    mu,
    pass_to,
    run_to,
)

RANK = 0.8  # just above `take_restart`, so that two failures hand the restart back to it
REACH = 9.0  # m that a robot covers before the referee tires of waiting
ROOM = 0.9  # m beyond the distance that team-mates must keep: a body, and a step to the ball
# Radians from the way to their goal, positive towards the middle of the field.
DUMMY_FROM, DUMMY_TO, RECEIVER = -1.5, -0.5, 1.3
RECEIVER_STEPS = (-0.35, 0.0, 0.35, 0.7)  # rad round the ball, to shake off a marker
HEAD_START = 0.6  # s for a marker to follow the dummy; the taker needs as long to get the ball
LINE_UP = 1.5  # s after START that a late receiver may take, of the restart's seven
FROM_THE_LINES = 3.0  # m that leave room for a robot on either side of the ball
OFF_AXIS = 0.3  # m, well above the error of the ball's place


def round_the_ball(world: World, angle: float) -> Vec:
    ball = world.ball_place
    inwards = copysign(1.0, OFF_AXIS - ball.y)  # a ball on the long axis must not flip it by noise
    direction = ball.angle_to(world.field.their_goal) + inwards * angle
    return ball + Vec.polar(world.rules.restart_mate_distance + ROOM, direction)


def beside_the_ball(world: World, cast: Cast | None = None) -> Vec:
    return round_the_ball(world, DUMMY_FROM)


def towards_their_goal(world: World, cast: Cast) -> Vec:
    return round_the_ball(world, DUMMY_TO)


def other_side(world: World, cast: Cast | None = None) -> Vec:
    return round_the_ball(world, RECEIVER)


def open_lane(world: World, cast: Cast) -> Vec:
    places = mu.points([round_the_ball(world, RECEIVER + step) for step in RECEIVER_STEPS])
    return mu.PASS.evaluate(world, places, other_side(world)).top.point


class DummyRun:
    """At a free kick the dummy runs at their goal, and the ball goes the other way."""

    steps = (
        Step(
            dummy=run_to(beside_the_ball),
            receiver=run_to(other_side),
            until=arrived("receiver"),
            within=LINE_UP,
        ),
        Step(dummy=run_to(towards_their_goal), until=after(HEAD_START)),
        Step(taker=pass_to("receiver", open_lane)),
    )

    def rank(self, world: World) -> Ranking:
        ball, pitch = world.ball_place, world.field
        room = pitch.contains(ball, -FROM_THE_LINES * pitch.scale)
        wanted = our_restart(world, Restart.FREE_KICK)
        wanted |= {"in their half": ball.x > 0, "room on both sides": room}
        if all(wanted.values()):
            wanted["the receiver's lane is free"] = lane_is_free(world, ball, other_side(world))
        return Ranking(wanted, {"base": RANK})

    def cast(self, world: World) -> dict[str, int] | None:
        places = {"receiver": other_side(world), "dummy": beside_the_ball(world)}
        return nearest_cast(world, places, REACH)
