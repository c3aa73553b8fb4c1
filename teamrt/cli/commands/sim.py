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
from teamrt.cli.repeat import command_line, failure_note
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
FaultsOption = Annotated[
    int,
    typer.Option(metavar="N", help="So many faults a match on our robots, drawn from the seed."),
]
BrokenOption = Annotated[
    str, typer.Option(metavar="KIND", help="One field player has this fault throughout; or: any.")
]


def sim(
    seed: SeedOption = 1,
    duration: DurationOption = 300.0,
    opponent: Annotated[
        str,
        typer.Option(metavar="NAME|FILE", help="idle, chaser, wall, rusher, self, or a team.toml."),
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
    faults: FaultsOption = 0,
    broken: BrokenOption = "",
) -> None:
    """Simulate a match as fast as it goes."""
    from teamrt.cli.simulation import check_link_loss, run, software
    from teamrt.sim.faults.draw import Misfortune
    from teamrt.sim.lockstep import Simulation
    from teamrt.sim.statistics import MatchWatch

    check_duration(duration)
    check_link_loss(link_loss)
    misfortune = Misfortune(faults, broken.lower())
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
        faults=misfortune.draw(seed, ours, duration),
    )
    watch = MatchWatch(match.settings)
    terms = {"seed": seed, "duration": duration, "opponent": opponent, "config": config}
    terms |= {"play-off": play_off, "link-loss": link_loss, "conditions": conditions}
    again = command_line("sim", terms | {"faults": faults, "broken": broken})
    try:
        factor = run(match, trace, watch.see, record)
    except Exception as error:
        if not isinstance(error, InputError):
            typer.echo(f"The match broke off. To repeat it: {again}", err=True)
        raise
    statistics = watch.statistics()
    if json:
        heading = {"seed": seed, "duration": duration, "opponent": opponent}
        lists = {"foul_list": watch.fouls, "incidents": statistics.incidents}
        ending = {"skill_failures": match.failures, "realtime_factor": factor}
        print_json({**heading, **statistics.report(), **lists, **ending})
    else:
        typer.echo(f"us {statistics.goals['us']} - {statistics.goals['them']} {opponent}")
        typer.echo("\n".join(statistics.lines()))
        typer.echo(f"{match.arena.time:.0f} s with seed {seed}, at {factor:.1f} times real time")
    if statistics.incidents or match.failures:
        typer.echo(failure_note(statistics.incidents, again), err=True)
    exit_on_failures(match.failures)
    if misfortune and statistics.incidents:
        raise typer.Exit(1)


def exit_on_failures(failures: list[str]) -> None:
    for failure in failures:
        typer.echo(f"A skill failed: {failure}", err=True)
    if failures:
        raise typer.Exit(1)


def check_duration(duration: float) -> None:
    if not 0.1 <= duration <= 86400:
        raise InputError(f"--duration: {duration:g} is impossible; give 0.1 to 86400 seconds")
