"""The dashboard over a recording."""

from collections.abc import Callable

from coach.dashboard.moment import Replayable
from coach.dashboard.server import listen, page_address, serve_dashboard
from coach.dashboard.state import encode_moment
from teamrt.config.coach import DashboardSettings

__all__ = ["serve_replay"]


async def serve_replay(
    source: Replayable, where: DashboardSettings, announce: Callable[[str], None]
) -> None:
    """Serve until cancelled. `announce` gets the page's address."""
    with listen(where) as listener:
        announce(page_address(listener))
        state = encode_moment(source.moment(0.0), source.settings)
        await serve_dashboard(listener, where, lambda: state)
