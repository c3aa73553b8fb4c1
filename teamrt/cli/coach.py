"""`teamrt coach`: the base station."""

import re
from functools import partial
from pathlib import Path
from typing import Annotated

import typer
from attrs import evolve

from teamrt.cli.options import ConfigOption, checked_settings
from teamrt.cli.service import LinkPortOption, LoopbackOption, on_loopback, run_service, with_ports
from teamrt.errors import InputError

_ADDRESS = re.compile(r"(?:\[(?P<v6>[\w:.%]+)\]|(?P<host>[\w.-]+))(?::(?P<port>[0-9]{1,5}))?")


def coach(
    config: ConfigOption = None,
    refbox: Annotated[
        str | None, typer.Option(metavar="HOST[:PORT]", help="The referee box to connect to.")
    ] = None,
    http: Annotated[
        str | None,
        typer.Option(metavar="HOST:PORT", help="Where to serve the page; port 0 picks a free one."),
    ] = None,
    link_port: LinkPortOption = None,
    loopback: LoopbackOption = False,
    period_file: Annotated[
        Path | None,
        typer.Option(metavar="FILE", help="Keeps the period, and so the ends, over a restart."),
    ] = None,
) -> None:
    """Run the base station: referee box client, team plan and live page."""
    from coach.period_file import PeriodFile
    from coach.station import run_station

    settings = with_ports(checked_settings(config), link_port)
    if loopback:
        settings = on_loopback(settings)
    if refbox is not None:
        host, port = _parse_address("--refbox", refbox, settings.refbox.port, lowest_port=1)
        settings = evolve(settings, refbox=evolve(settings.refbox, host=host, port=port))
    if http is not None:
        host, port = _parse_address("--http", http, settings.dashboard.port, lowest_port=0)
        settings = evolve(settings, dashboard=evolve(settings.dashboard, host=host, port=port))
    kept = PeriodFile(period_file) if period_file else None
    run_service("coach", partial(run_station, settings, _announce, kept))


def _parse_address(flag: str, text: str, default_port: int, lowest_port: int) -> tuple[str, int]:
    match = _ADDRESS.fullmatch(text.strip())
    if match is None or text.strip().isdigit():
        raise InputError(
            f"{flag}: {text!r} is not an address. Write HOST:PORT, such as "
            f"127.0.0.1:{default_port}, with an IPv6 host in square brackets"
        )
    port = int(match["port"] or default_port)
    if not lowest_port <= port <= 65535:
        raise InputError(f"{flag}: there is no port {port}. Use one from {lowest_port} to 65535")
    return match["v6"] or match["host"], port


def _announce(address: str) -> None:
    print(f"Dashboard: {address}", flush=True)
