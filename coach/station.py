"""The base station: the tasks that move values between the coach and the outside."""

from collections.abc import Callable

import trio

from coach.core import Coach
from coach.dashboard.server import listen, page_address, serve_dashboard
from coach.dashboard.state import encode_state
from coach.pacing import Beat
from coach.period_file import PeriodFile
from coach.referee_link import RefereeLink
from teamrt.config.settings import Settings
from teamrt.link.messages import COACH
from teamrt.link.transport import open_link
from teamrt.systemd import Heartbeat


async def run_station(
    settings: Settings, announce: Callable[[str], None], kept: PeriodFile | None = None
) -> None:
    """Coach until cancelled. `announce` gets the page's address once every port is ours."""
    coach, heartbeat = Coach(settings), Heartbeat()
    if kept:
        coach.tracker.resume(kept.period)
    with listen(settings.dashboard) as listener:
        async with open_link(settings, COACH) as link, trio.open_nursery() as nursery:

            def give_orders() -> None:
                now = trio.current_time()
                for heard in link.take_heard():
                    coach.hear(heard)
                orders = coach.orders(now)
                link.publish(orders, now)
                heartbeat.beat()
                if kept:
                    kept.keep(orders.game.period)

            def page_state() -> str:
                return encode_state(coach, referee, trio.current_time())

            referee = RefereeLink(coach, on_news=give_orders)
            nursery.start_soon(referee.run)
            nursery.start_soon(serve_dashboard, listener, settings.dashboard, page_state)
            announce(page_address(listener))
            beat = Beat(2 / settings.link.round)
            while True:
                give_orders()
                await beat.wait()
