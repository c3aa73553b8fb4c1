"""`teamrt field`: the simulated field alone, in real time."""

from collections.abc import Mapping
from contextlib import ExitStack
from pathlib import Path
from typing import Annotated, Any, TextIO

import typer
from attrs import asdict, evolve

from teamrt.cli.commands.sim import TraceOption
from teamrt.cli.files import refuse_overwriting, unwritable
from teamrt.cli.options import (
    ConditionsOption,
    ConfigOption,
    JsonOption,
    checked_configuration,
    under,
)
from teamrt.cli.output import print_json
from teamrt.cli.service import FieldPortOption, run_service, with_ports
from teamrt.errors import InputError
from teamrt.sim.live.result import FieldResult
from teamrt.systems import require_unix


def _possible(seconds: float | None) -> float | None:
    if seconds is not None and not 0.1 <= seconds <= 86400:
        raise InputError(f"--duration: {seconds:g} is impossible; give 0.1 to 86400 seconds")
    return seconds


def _built_in(name: str) -> str:
    from teamrt.sim.sparring import SPARRING_TEAMS

    if name.lower() not in SPARRING_TEAMS:
        raise InputError(
            f"--opponent: a live match has no opponent {name!r}; use one of "
            f"{', '.join(SPARRING_TEAMS)}. `teamrt sim` also takes self or a file"
        )
    return name.lower()


DurationOption = Annotated[
    float | None,
    typer.Option(
        metavar="S", help="Seconds in the match. Default: two full halves.", callback=_possible
    ),
]
OpponentOption = Annotated[
    str, typer.Option(metavar="NAME", help="idle, chaser, wall or rusher.", callback=_built_in)
]
SeedOption = Annotated[int, typer.Option(metavar="N", help="Of the simulator's noise.")]


def field(
    config: ConfigOption = None,
    duration: DurationOption = None,
    opponent: OpponentOption = "chaser",
    seed: SeedOption = 1,
    trace: TraceOption = None,
    field_port: FieldPortOption = None,
    refbox_port: Annotated[
        int | None, typer.Option(metavar="PORT", min=1, max=65535, help="Overrides refbox.port.")
    ] = None,
    as_json: JsonOption = False,
    conditions: ConditionsOption = None,
) -> None:
    """Serve a simulated field and referee box on loopback, for agents and a coach started by hand.

    The match starts once `teamrt coach --simulated` and the robots are there.
    """
    require_unix("field")
    from teamrt.sim.arena import Arena
    from teamrt.sim.live.field_server import FieldServer

    configuration = checked_configuration(config, under(conditions))
    settings = with_ports(configuration.common, field=field_port)
    if refbox_port is not None:
        settings = evolve(settings, refbox=evolve(settings.refbox, port=refbox_port))
    ours = configuration.robots.items()
    arena = Arena.for_match(
        settings, seed, opponent, duration, {("us", n): own.platform for n, own in ours}
    )
    referee = arena.referee
    assert referee is not None
    with ExitStack() as stack:
        watchers = []
        if trace is not None:
            from teamrt.sim.live.trace import LiveTrace

            watchers.append(
                LiveTrace(arena, stack.enter_context(_create(trace, config))).after_tick
            )
        server = FieldServer(settings, arena, watchers)
        run_service("field", server.run)
    result = FieldResult(
        score=referee.score,
        fouls=referee.fouls,
        duration=0.0 if server.started is None else round(arena.time - server.started, 3),
        slipped=round(server.slipped, 3),
    )
    print_result(asdict(result), as_json)


def _create(trace: Path, config: Path | None) -> TextIO:
    refuse_overwriting("--trace", trace, config)
    try:
        return trace.open("w", encoding="ascii", newline="\n")
    except OSError as error:
        raise unwritable("--trace", trace, error) from None


def print_result(result: Mapping[str, Any], as_json: bool) -> None:
    if as_json:
        print_json(result)
    elif result.get("duration"):
        score = result["score"]
        typer.echo(f"Us {score['us']}, them {score['them']} after {result['duration']:.0f} s")
        if result["slipped"] > 0.05 * result["duration"]:
            typer.echo(f"The machine was busy: the field fell {result['slipped']:.1f} s behind")
