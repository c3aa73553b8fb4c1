"""The figures of the league's rules. Each meaning ends with the year of its source."""

from attrs import frozen

from teamrt.config.tunable import tunable


@frozen
class Rules:
    """The figures of the league's rules; check them against this year's rulebook."""

    half_duration: float = tunable(900.0, "s", "length of a half (2016)", above=0)
    restart_distance: float = tunable(
        3.0, "m", "from the ball to the team not taking a restart (2016)", minimum=0
    )
    restart_mate_distance: float = tunable(
        2.0, "m", "from the ball to the taker's team-mates (2016)", minimum=0
    )
    drop_ball_distance: float = tunable(
        1.0, "m", "from a dropped ball to every robot (2016)", minimum=0
    )
    restart_time: float = tunable(7.0, "s", "to take a restart after START (2024)", above=0)
    restart_free_roll: float = tunable(
        0.5, "m", "a restart rolls this far before the team touches it again (2016)", minimum=0
    )
    restart_touch_distance: float = tunable(
        0.2, "m", "the taker may touch the ball again until it has moved this far (2016)", minimum=0
    )
    penalty_time: float = tunable(10.0, "s", "to take a penalty in play (2016)", above=0)
    shootout_time: float = tunable(30.0, "s", "to score in a shoot-out (2016)", above=0)
    dribble_radius: float = tunable(
        3.0, "m", "a robot keeps the ball this far from where it caught it (2024)", above=0
    )
    dribble_backwards: float = tunable(
        2.0, "m", "a robot may pull the ball backwards this far (2016)", minimum=0
    )
    pass_before_goal: bool = tunable(
        True, "", "also a ball won in the opponents' half must be passed before a goal (2020)"
    )
    pass_distance: float = tunable(
        1.0, "m", "free roll that makes a pass count before a goal (2016)", minimum=0
    )
    pushing_speed: float = tunable(
        1.0, "m/s", "closing speed from which a contact is pushing (2016 gives no figure)", above=0
    )
    penalty_area_robots: int = tunable(
        1, "", "field players of one team allowed in a penalty area (2024)", minimum=0
    )
    penalty_area_time: float = tunable(
        10.0, "s", "a field player may stay in a penalty area (2024)", above=0
    )
    deadlock_time: float = tunable(
        10.0, "s", "without progress before the ball is dropped (2016)", above=0
    )
    repair_time: float = tunable(
        20.0, "s", "of running play that a robot stays off for repair (2024)", above=0
    )
    suspension_time: float = tunable(
        90.0, "s", "of running play that a second yellow card costs (2024)", above=0
    )
    penalty_travel: float = tunable(
        0.2, "m", "a penalty is shot before the ball has moved this far (2019)", above=0
    )
