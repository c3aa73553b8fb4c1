"""`teamrt coach`: the base station."""

import re
import sys
from contextlib import ExitStack
from functools import partial
from pathlib import Path
from typing import Annotated

import typer
from attrs import evolve

from teamrt.cli.options import DEFAULT_CONFIG, ConfigOption, checked_configuration
from teamrt.cli.recording import RecordSwitch, with_recording
from teamrt.cli.service import (
    FieldPortOption,
    LinkPortOption,
    LoopbackOption,
    on_loopback,
    run_service,
    with_ports,
)
from teamrt.config.settings import Settings
from teamrt.errors import InputError
from teamrt.link.sockets import LOOPBACK
from teamrt.systems import require_unix

_SWITCH_INTERVAL = 0.001  # the longest that the page's threads keep the coach from its turn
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
    simulated: Annotated[
        bool,
        typer.Option("--simulated", help="Coach on `teamrt field`, with the practice controls."),
    ] = False,
    field_port: FieldPortOption = None,
    period_file: Annotated[
        Path | None,
        typer.Option(metavar="FILE", help="Keeps the period, and so the ends, over a restart."),
    ] = None,
    record: RecordSwitch = None,
) -> None:
    """Run the base station: referee box client, team plan and live page."""
    require_unix("coach")
    from coach.dashboard.task import DashboardTask
    from coach.dashboard.weights import WeightBook
    from coach.period_file import PeriodFile
    from coach.station import run_station
    from teamrt.sim.live.field_remote import open_field_remote

    configuration = checked_configuration(config)
    settings = with_recording(with_ports(configuration.common, link_port, field_port), record)
    if loopback or simulated:
        settings = on_loopback(settings)
    if simulated and refbox is None:
        refbox = LOOPBACK
    if refbox is not None:
        host, port = parse_address("--refbox", refbox, settings.refbox.port, lowest_port=1)
        settings = evolve(settings, refbox=evolve(settings.refbox, host=host, port=port))
    if simulated and settings.refbox.host not in (LOOPBACK, "localhost"):
        raise InputError(f"--refbox: with --simulated the referee is at {LOOPBACK}; use that host")
    settings = with_page_at(settings, http)
    kept = PeriodFile(period_file) if period_file else None
    book = WeightBook(settings, configuration.robots, config or DEFAULT_CONFIG)
    sys.setswitchinterval(_SWITCH_INTERVAL)
    with ExitStack() as stack:
        field = None
        if simulated:
            ports = settings.drivers.field_port, settings.refbox.port
            field = stack.enter_context(open_field_remote(*ports))
        run_service(
            "coach", partial(run_station, settings, DashboardTask(announce_page, book, field), kept)
        )


def with_page_at(settings: Settings, http: str | None) -> Settings:
    if http is None:
        return settings
    host, port = parse_address("--http", http, settings.dashboard.port, lowest_port=0)
    return evolve(settings, dashboard=evolve(settings.dashboard, host=host, port=port))


def parse_address(flag: str, text: str, default_port: int, lowest_port: int) -> tuple[str, int]:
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


def announce_page(address: str) -> None:
    print(f"Dashboard: {address}", flush=True)
