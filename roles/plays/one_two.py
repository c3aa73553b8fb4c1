from teamrt.api import Cast, Ranking, Step, Vec, World, kicked, lane_is_free, pass_to, run_to

RUN = 3.5  # m towards their goal: about what the runner covers while the wall turns the ball
MARKED = 1.2, 3.2  # m to the marker: nearer leaves no time to pass, further needs no wall
WALL = 3.0, 5.5  # m to the wall: the marker gets to a nearer one, and into the lane of a further
ROOM = 3.0  # m that the wall and the end of the run need to the other opponents
TO_PASS = 1.5  # s, by which the marker has arrived
RANK = 0.72  # above an ordinary pass, and below a good shot


def behind_marker(world: World, cast: Cast) -> Vec:
    return cast["runner"].position.towards(world.field.their_goal, RUN * world.field.room)


class OneTwo:
    """Pass, run past the marker, and get the ball back."""

    steps = (
        Step(runner=pass_to("wall"), until=kicked("runner"), within=TO_PASS),
        Step(runner=run_to(behind_marker), wall=pass_to("runner")),
    )

    def rank(self, world: World) -> Ranking:
        me, gaps = world.me, sorted(map(world.me.position.distance_to, world.opponents_in(0)))
        wanted = {"has ball": me.has_ball and me.can_kick, "ball in play": world.game.open_play}
        wanted["has a marker"] = bool(gaps) and MARKED[0] < gaps[0] / world.field.room < MARKED[1]
        return Ranking(wanted, parts={"base": RANK})

    def cast(self, world: World) -> dict[str, int] | None:
        here, end = world.me.position, behind_marker(world, Cast({"runner": world.me}))
        others, room = sorted(world.opponents_in(0), key=here.distance_to)[1:], world.field.room
        for mate in (m for m in world.mates if m.is_field_player and not m.report.health.defects):
            ways = (mate.position.distance_to(at) / room for at in (here, end))
            near = all(WALL[0] < way < WALL[1] for way in ways)
            free = all(min(map(o.distance_to, (mate.position, end))) > ROOM * room for o in others)
            if near and free and lane_is_free(world, here, mate.position):
                return {"runner": world.me.robot, "wall": mate.robot}
        return None
