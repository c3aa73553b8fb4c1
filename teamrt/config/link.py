"""Settings of the team link."""

from attrs import frozen

from teamrt.config.tunable import tunable


@frozen
class LinkSettings:
    """How the robots and the coach reach each other."""

    base_port: int = tunable(
        28200, "", "UDP port of the coach; robot N listens N above it", minimum=1024, maximum=65436
    )
    round: float = tunable(
        0.05, "s", "in which every member sends one frame", minimum=0.01, maximum=0.2
    )
