"""`teamrt sim`: a match in lockstep."""

from pathlib import Path
from typing import Annotated

import typer

from teamrt.cli.entrants import opponent_named
from teamrt.cli.files import refuse_overwriting
from teamrt.cli.options import (
    ConditionsOption,
    ConfigOption,
    JsonOption,
    checked_configuration,
    under,
)
from teamrt.cli.output import print_json
from teamrt.errors import InputError

SeedOption = Annotated[int, typer.Option(metavar="N", help="The same seed gives the same run.")]
DurationOption = Annotated[float, typer.Option(metavar="S", help="Seconds, for both halves.")]
TraceOption = Annotated[
    Path | None, typer.Option(metavar="FILE", help="Write the truth every 20 ms, as JSON Lines.")
]
RecordOption = Annotated[
    Path | None, typer.Option(metavar="FILE", help="Write a recording for `teamrt replay`.")
]
LinkLossOption = Annotated[
    float, typer.Option(metavar="P", help="Share of the team link's frames that is lost, 0 to 1.")
]


def sim(
    seed: SeedOption = 1,
    duration: DurationOption = 300.0,
    opponent: Annotated[
        str, typer.Option(metavar="NAME|FILE", help="idle, chaser, wall, self, or a team.toml.")
    ] = "chaser",
    play_off: Annotated[
        bool, typer.Option("--play-off", help="Decide a draw by overtime and a shoot-out.")
    ] = False,
    link_loss: LinkLossOption = 0.0,
    trace: TraceOption = None,
    record: RecordOption = None,
    config: ConfigOption = None,
    json: JsonOption = False,
    conditions: ConditionsOption = None,
) -> None:
    """Simulate a match as fast as it goes."""
    from teamrt.cli.simulation import check_link_loss, run, software
    from teamrt.sim.lockstep import Simulation
    from teamrt.sim.statistics import MatchWatch

    check_duration(duration)
    check_link_loss(link_loss)
    ours = checked_configuration(config, under(conditions))
    theirs = opponent_named(opponent, ours, conditions)
    inputs = config, None if isinstance(theirs, str) else Path(opponent)
    refuse_overwriting("--trace", trace, *inputs)
    refuse_overwriting("--record", record, trace, *inputs)
    match = Simulation.of_match(
        software(record),
        ours,
        theirs,
        seed=seed,
        duration=duration,
        link_loss=link_loss,
        play_off=play_off,
    )
    watch = MatchWatch(match.settings)
    factor = run(match, trace, watch.see, record)
    statistics = watch.statistics()
    if json:
        heading = {"seed": seed, "duration": duration, "opponent": opponent}
        ending = {"skill_failures": match.failures, "realtime_factor": factor}
        print_json({**heading, **statistics.report(), "foul_list": watch.fouls, **ending})
    else:
        typer.echo(f"us {statistics.goals['us']} - {statistics.goals['them']} {opponent}")
        typer.echo("\n".join(statistics.lines()))
        typer.echo(f"{match.arena.time:.0f} s with seed {seed}, at {factor:.1f} times real time")
    exit_on_failures(match.failures)


def exit_on_failures(failures: list[str]) -> None:
    for failure in failures:
        typer.echo(f"A skill failed: {failure}", err=True)
    if failures:
        raise typer.Exit(1)


def check_duration(duration: float) -> None:
    if not 0.1 <= duration <= 86400:
        raise InputError(f"--duration: {duration:g} is impossible; give 0.1 to 86400 seconds")
