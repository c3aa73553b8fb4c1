"""Settings of the team's play: the selector, the roles, and formations and set plays as data."""

from collections.abc import Mapping

from attrs import frozen

from teamrt.config.restart import Restart
from teamrt.config.tunable import tunable
from teamrt.geometry import ZERO, Vec


@frozen
class TacticsSettings:
    """How skills and roles are chosen, and where your own are found."""

    hysteresis: float = tunable(
        0.1, "", "by which a skill must outrank the running one", minimum=0, maximum=1
    )
    weights: Mapping[str, float] = tunable(
        {}, "", "factor on a skill's or play's rank, by its name; 1 if not given", minimum=0
    )
    switch_cost: float = tunable(
        3.0, "m", "of driving that a change of role must save each robot", minimum=0
    )
    claim_margin: float = tunable(
        0.3, "s", "by which a robot must be sooner at the ball to take over", minimum=0
    )
    role_dwell: float = tunable(
        1.1, "s", "for which roles stand after a change, but for a pass", minimum=0
    )
    pass_speed: float = tunable(3.3, "m/s", "at which `Intent.pass_to` arrives", above=0)
    pass_patience: float = tunable(
        2.5, "s", "with the ball, after which a pass is given up", above=0
    )
    retry_after: float = tunable(
        1.0,
        "s",
        "for which a play that has failed, or a skill whose pass was given up, rests",
        minimum=0,
    )
    record_weight: float = tunable(
        0.15, "", "share of its rank that a play can lose by failing", minimum=0, maximum=1
    )
    skills: tuple[str, ...] = tunable((), "", "your own skills, each as module:object")
    plays: tuple[str, ...] = tunable((), "", "your own plays, each as module:object")
    roles: tuple[str, ...] = tunable((), "", "your own roles, each as module:object")
    terms: tuple[str, ...] = tunable((), "", "your own mu-field terms, each as module:object")
    chase_patience: float = tunable(
        3.0, "s", "in which the ball's owner must get a metre nearer to it", above=0
    )
    hold_patience: float = tunable(
        5.0, "s", "for which the ball's owner may stand with it", above=0
    )
    pass_over_for: float = tunable(
        5.0, "s", "for which an owner that stalled leaves the ball to others; it doubles", minimum=0
    )
    defect_cost: float = tunable(
        4.0, "s", "by which a robot with a defect must be sooner at the ball", minimum=0
    )


@frozen
class Place:
    """One role of a formation. Places are for a 22 x 14 m field, and scale with the real one."""

    role: str = tunable("supporter", "", "the role's name")
    attack: Vec = tunable(ZERO, "m", "where it stands with our ball on the centre mark")
    defend: Vec = tunable(ZERO, "m", "where it stands with their ball on the centre mark")
    follow: Vec = tunable(Vec(0.5, 0.3), "", "share of the ball's x and y that is added")


@frozen
class Formation:
    """Where the robots stand that are neither keeper nor at the ball, most needed first."""

    stance: float = tunable(
        0.0, "", "from -1, all defence, to 1, all attack", minimum=-1, maximum=1
    )
    places: tuple[Place, ...] = ()


@frozen
class SetPlay:
    """Where the taker's team-mates stand for one of our restarts."""

    restarts: tuple[Restart, ...] = tunable((), "", "the restarts that it is for")
    offsets: tuple[Vec, ...] = tunable(
        (), "m", "from the ball, for the formation's places in order; +y is towards the middle"
    )
