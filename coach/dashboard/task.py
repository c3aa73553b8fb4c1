"""The dashboard's one task on the coach's loop."""

import socket
from collections.abc import Callable

import trio
from attrs import frozen

from coach.core import Coach
from coach.dashboard.access import Authorisation
from coach.dashboard.app import make_app
from coach.dashboard.controls import Controls, SimulatedField
from coach.dashboard.detail_assembler import DetailAssembler
from coach.dashboard.live import Live
from coach.dashboard.live_status import LiveStatus, take_status
from coach.dashboard.server import page_address, serving
from coach.dashboard.weights import WeightBook
from coach.pacing import Beat
from coach.referee_link import RefereeLink
from teamrt.game.state import Period
from teamrt.link.status import LinkStatus

_LAST_WORDS = 0.2  # s for the server's thread to tell every page that the match is over


@frozen
class DashboardTask:
    """What the command line gives the dashboard."""

    #: Gets the page's address once every port is ours.
    announce: Callable[[str], None]
    book: WeightBook
    field: SimulatedField | None = None


async def run_dashboard(
    listener: socket.socket,
    desk: DashboardTask,
    coach: Coach,
    referee: RefereeLink,
    link_status: Callable[[], LinkStatus],
    give_orders: Callable[[], None],
) -> None:
    """Serve until cancelled."""
    settings = coach.settings
    controls, binder = Controls(coach, referee, desk.book, desk.field), DetailAssembler()
    access = Authorisation.for_address(listener.getsockname()[0])

    def look() -> LiveStatus:
        return take_status(coach, referee, link_status(), controls, binder, trio.current_time())

    def on_change(show: bool) -> None:
        give_orders()
        if show:
            live.picture = look()

    live = Live(look(), controls, desk.book, access, on_change)
    with serving(listener, make_app(live, settings.dashboard.host, access)):
        desk.announce(page_address(listener, access.token))
        beat = Beat(settings.dashboard.frame_rate)
        try:
            while True:
                controls.look(trio.current_time())
                live.picture = look()
                watched = tuple(sorted(live.watched.intersection(settings.team.robots)))
                if watched != live.picture.moment.orders.detail_for:
                    coach.ask_for_detail(watched)
                await beat.wait()
        finally:
            live.picture = look()
            if live.picture.moment.orders.game.period is Period.OVER:
                with trio.CancelScope(shield=True):
                    await trio.sleep(_LAST_WORDS)
