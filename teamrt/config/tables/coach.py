"""Settings of the base station: its link to the referee box, and its page."""

from typing import Literal

from attrs import frozen

from teamrt.config.tunable import tunable


@frozen
class RefboxSettings:
    """The link to the league's referee box."""

    host: str = tunable("", "", "address of the referee box; empty for none")
    port: int = tunable(28097, "", "its TCP port", minimum=1, maximum=65535)
    protocol: Literal["json", "legacy"] = tunable(
        "json", "", "json from RefBox 2.0 on, legacy for the single characters before it"
    )
    colour: Literal["cyan", "magenta"] = tunable(
        "cyan", "", "our colour; only the legacy protocol needs it"
    )
    retry_interval: float = tunable(
        2.0, "s", "between attempts to connect", minimum=0.1, maximum=60
    )
    world_state_rate: float = tunable(
        20.0, "Hz", "of world states sent to the box; the rules ask for 10", minimum=10, maximum=100
    )


@frozen
class DashboardSettings:
    """The coach's live page."""

    host: str = tunable("127.0.0.1", "", "address that the page is served on")
    port: int = tunable(8097, "", "its TCP port; 0 picks a free one", minimum=0, maximum=65535)
    frame_rate: float = tunable(25.0, "Hz", "of updates to each browser", minimum=1, maximum=60)
