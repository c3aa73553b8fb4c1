"""Settings of the agent's loops and of what makes it stop."""

from attrs import frozen

from teamrt.config.tunable import tunable


@frozen
class AgentSettings:
    """The agent's rates, and how long it trusts an input that has gone quiet."""

    wheel_rate: float = tunable(200.0, "Hz", "of the wheel driver", minimum=50, maximum=2000)
    setpoint_timeout: float = tunable(
        0.1, "s", "age of a setpoint at which the wheels brake", above=0, maximum=0.5
    )
    vision_timeout: float = tunable(
        0.5, "s", "without a camera frame before the robot stops", above=0, maximum=5
    )
    coach_grace: float = tunable(
        2.0, "s", "of play without a coach before the robot stops", above=0, maximum=10
    )
    mate_timeout: float = tunable(
        0.7, "s", "of silence before a team-mate counts as gone", above=0, maximum=10
    )
    recharge_timeout: float = tunable(
        5.0, "s", "after a kick by which the kicker must be ready again", above=0
    )
    retry_part_after: float = tunable(
        20.0, "s", "before a kicker or handler that failed is tried again; it doubles", above=0
    )
    learning: bool = tunable(
        True, "", "whether a robot learns its camera, delay, kicker and the carpet in play"
    )
    calm_period: float = tunable(
        0.1,
        "s",
        "between the decisions of a robot far from the ball; 0 decides in every cycle",
        minimum=0,
        maximum=0.1,
    )
