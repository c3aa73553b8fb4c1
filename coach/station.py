"""The base station: the tasks that move values between the coach and the outside."""

from contextlib import ExitStack

import trio

from coach.dashboard.server import listen
from coach.dashboard.task import DashboardTask, run_dashboard
from coach.journal import JournalledCoach
from coach.pacing import Beat
from coach.period_file import PeriodFile
from coach.referee_link import RefereeLink
from teamrt.config.settings import Settings
from teamrt.link.messages import COACH
from teamrt.link.transport import open_link
from teamrt.record.entries import Member
from teamrt.record.recorder import recording
from teamrt.systemd import Heartbeat


async def run_station(
    settings: Settings, desk: DashboardTask, kept: PeriodFile | None = None
) -> None:
    """Coach until cancelled."""
    coach, heartbeat = JournalledCoach(settings), Heartbeat()
    if kept:
        coach.tracker.resume(kept.period)
    with listen(settings.dashboard) as listener, ExitStack() as stack:
        async with open_link(settings, COACH) as link, trio.open_nursery() as nursery:
            member = Member(COACH, settings)
            coach.on_orders(stack.enter_context(recording(member, trio.current_time())))

            def give_orders() -> None:
                now = trio.current_time()
                for heard in link.take_heard():
                    coach.hear(heard)
                orders = coach.orders(now)
                link.publish(orders, now)
                heartbeat.beat()
                if kept:
                    kept.keep(orders.game.period)

            referee = RefereeLink(coach, on_news=give_orders)
            nursery.start_soon(referee.run)
            nursery.start_soon(
                run_dashboard, listener, desk, coach, referee, link.status, give_orders
            )
            beat = Beat(2 / settings.link.round)
            while True:
                give_orders()
                await beat.wait()
