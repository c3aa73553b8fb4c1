"""What the long-running commands share: a log, port options, and an orderly end on a signal."""

import gc
import logging
import signal
from collections.abc import Awaitable, Callable
from typing import Annotated

import typer
from attrs import evolve

from teamrt.config.settings import Settings

_YOUNG_OBJECTS = 3000  # more than a few cycles' values, which are freed without a collection

LinkPortOption = Annotated[
    int | None, typer.Option(metavar="PORT", min=1024, max=65436, help="Overrides link.base_port.")
]
FieldPortOption = Annotated[
    int | None,
    typer.Option(metavar="PORT", min=1024, max=65535, help="Overrides drivers.field_port."),
]
LoopbackOption = Annotated[
    bool, typer.Option("--loopback", help="Keep the team link on loopback, whatever [link] says.")
]


def on_loopback(settings: Settings) -> Settings:
    link = evolve(settings.link, interface="", mode="unicast", group="", peers=())
    return evolve(settings, link=link)


def with_ports(settings: Settings, link: int | None = None, field: int | None = None) -> Settings:
    return evolve(
        settings,
        link=evolve(settings.link, base_port=link or settings.link.base_port),
        drivers=evolve(settings.drivers, field_port=field or settings.drivers.field_port),
    )


def run_service(name: str, service: Callable[[], Awaitable[None]]) -> None:
    """Runs `service` to its end, or cancels it on Ctrl-C, SIGTERM or a closed terminal.

    Signals stay caught while it cleans up, so a second Ctrl-C cannot cut a robot's braking short.
    """
    import trio

    serving = trio.CancelScope()

    async def main() -> None:
        endings = [signal.SIGINT, signal.SIGTERM]
        hang_up = getattr(signal, "SIGHUP", None)  # Windows has none
        if hang_up and signal.getsignal(hang_up) != signal.SIG_IGN:  # as under nohup
            endings.append(hang_up)
        with trio.open_signal_receiver(*endings) as signals:
            async with trio.open_nursery() as nursery:
                nursery.start_soon(serve, nursery.cancel_scope)
                async for _ in signals:
                    serving.cancel()

    async def serve(scope: trio.CancelScope) -> None:
        with serving:
            await service()
        scope.cancel()

    logging.basicConfig(level=logging.INFO, format=f"{name}: %(message)s")
    gc.freeze()  # a full collection over all that is imported would cost several cycles
    gc.set_threshold(_YOUNG_OBJECTS)
    trio.run(main)
