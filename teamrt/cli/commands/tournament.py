"""`teamrt tournament`: many matches in parallel."""

import sys
from collections.abc import Sequence
from contextlib import closing, suppress
from pathlib import Path
from typing import TYPE_CHECKING, Annotated

import typer

from teamrt.cli.commands.sim import (
    BrokenOption,
    DurationOption,
    FaultsOption,
    LinkLossOption,
    check_duration,
    exit_on_failures,
)
from teamrt.cli.entrants import check_same_field, opponent_named, teams_named
from teamrt.cli.options import (
    ConditionsOption,
    ConfigOption,
    JsonOption,
    checked_configuration,
    under,
)
from teamrt.cli.output import print_json
from teamrt.cli.repeat import failure_note, match_command
from teamrt.config.tables.rough import Conditions
from teamrt.errors import InputError
from teamrt.extras import require
from teamrt.limits import MATCHES, RUNS, WORKERS, check_count

if TYPE_CHECKING:
    from teamrt.tournament.results import Result
    from teamrt.tournament.schedule import Entrant, Fixture, Match
    from teamrt.tournament.workers import Abandoned, Outcomes

_INTERRUPTED = 130


def tournament(
    opponent: Annotated[
        list[str] | None,
        typer.Option(
            metavar="NAME|FILE",
            help="idle, chaser, wall, rusher, self, or a team.toml; repeat it for more. "
            "Without it: chaser and wall.",
        ),
    ] = None,
    variant: Annotated[
        list[Path] | None,
        typer.Option(metavar="FILE", help="Another team.toml, which meets the same opponents."),
    ] = None,
    sweep: Annotated[
        str | None, typer.Option(metavar="KEY=A,B,...", help="Try these values of one setting.")
    ] = None,
    matches: Annotated[
        int, typer.Option(metavar="N", min=1, max=RUNS, help="For each pairing.")
    ] = 20,
    seed: Annotated[int, typer.Option(metavar="N", help="The first seed.")] = 1,
    duration: DurationOption = 300.0,
    link_loss: LinkLossOption = 0.0,
    workers: Annotated[
        int | None,
        typer.Option(metavar="N", min=1, max=WORKERS, help="Processes. Without it: one a core."),
    ] = None,
    cluster: Annotated[
        str | None, typer.Option(metavar="ADDRESS", help="Play on this Dask scheduler's workers.")
    ] = None,
    results: Annotated[
        Path, typer.Option(metavar="FILE", help="Keeps each match, so that a run can resume.")
    ] = Path("tournament.jsonl"),
    report: Annotated[
        bool, typer.Option("--report", help="Play nothing; report all that --results holds.")
    ] = False,
    config: ConfigOption = None,
    json: JsonOption = False,
    conditions: ConditionsOption = None,
    faults: FaultsOption = 0,
    broken: BrokenOption = "",
) -> None:
    """Play many matches, and say whether a difference is real."""
    from teamrt.cli.simulation import SOFTWARE, check_link_loss
    from teamrt.sim.faults.draw import Misfortune
    from teamrt.tournament.results import read_results
    from teamrt.tournament.schedule import schedule
    from teamrt.tournament.workers import core_count, play_here, play_on_cluster

    known = read_results(results)
    if report:
        if not known:
            raise InputError(f"--results: {results} holds no match; run without --report first")
        _conclude(sorted(known.values(), key=lambda result: result.team_index), [], 0, json)
        return
    check_duration(duration)
    check_link_loss(link_loss)
    misfortune = Misfortune(faults, broken.lower())
    if cluster and workers:
        raise InputError(
            "--workers: a cluster has its own workers; leave out --workers or --cluster"
        )
    if cluster:
        require("cluster", "--cluster")
    opponents = _opponents(opponent or ["chaser", "wall"], config, conditions)
    teams = teams_named([config, *(variant or ())], sweep, conditions)
    check_count(len(teams) * len(opponents) * matches, MATCHES, "matches", "the tournament")
    for name, ours in teams.items():
        for theirs in filter(None, (each.configuration for each in opponents)):
            check_same_field(name, ours, theirs)
    planned = schedule(
        list(teams.items()),
        opponents,
        matches=matches,
        first_seed=seed,
        duration=duration,
        link_loss=link_loss,
        faults=misfortune.faults,
        broken=misfortune.broken,
    )
    abandoned: list[Abandoned] = []
    if due := [match for match in planned if match.fixture not in known]:
        if cluster:
            outcomes = play_on_cluster(SOFTWARE, due, cluster)
        else:
            outcomes = play_here(SOFTWARE, due, workers or core_count())
        abandoned = _collect(outcomes, planned, known, results)
    played = [known[match.fixture] for match in planned if match.fixture in known]
    _conclude(played, abandoned, len(planned) - len(played) - len(abandoned), json)


def _opponents(
    names: Sequence[str], config: Path | None, conditions: Conditions | None
) -> list["Entrant"]:
    from teamrt.tournament.schedule import Entrant

    ours = checked_configuration(config, under(conditions))
    entrants = {}
    for name in names:
        found = opponent_named(name, ours, conditions)
        entrant = Entrant(found) if isinstance(found, str) else Entrant(name, found)
        entrants[entrant.name] = entrant
    return list(entrants.values())


def _collect(
    outcomes: "Outcomes", planned: Sequence["Match"], known: dict["Fixture", "Result"], path: Path
) -> list["Abandoned"]:
    """Adds each result to `known` and to the file, until the last or until Ctrl-C."""
    from rich.console import Console
    from rich.progress import Progress

    from teamrt.tournament.report import fixture_name, score
    from teamrt.tournament.results import Result, appending

    abandoned = []
    done = sum(match.fixture in known for match in planned)
    typer.echo(f"{_matches(len(planned) - done)} to play; {done} already in {path}", err=True)
    bar = Progress(
        console=Console(stderr=True),
        transient=True,
        disable=not sys.stderr.isatty(),
        auto_refresh=False,  # its thread must not run while workers are forked
        speed_estimate_period=3600,
    )
    task = bar.add_task("Playing", total=len(planned), completed=done)
    with suppress(KeyboardInterrupt), appending(path) as keep, closing(outcomes), bar:
        for outcome in outcomes:
            if isinstance(outcome, Result):
                keep(outcome)
                known[outcome.fixture] = outcome
                ending = score(outcome)
            else:
                abandoned.append(outcome)
                ending = f"broke off: {outcome.reason}"
            done += 1
            line = f"{done}/{len(planned)} {fixture_name(outcome.fixture)}: {ending}"
            bar.console.out(line, highlight=False)
            bar.update(task, completed=done, refresh=True)
    return abandoned


def _conclude(
    played: Sequence["Result"], abandoned: Sequence["Abandoned"], unplayed: int, json: bool
) -> None:
    from teamrt.tournament.report import fixture_name, lines, report
    from teamrt.tournament.standings import standings

    table = standings(played)
    failures = [f"{fixture_name(r.fixture)}: {text}" for r in played for text in r.skill_failures]
    if json:
        rest = {"unplayed": unplayed, "abandoned": abandoned, "skill_failures": failures}
        print_json({**report(table), **rest})
    else:
        typer.echo("\n".join(lines(table)).rstrip())
    failed = [(r.fixture, [*r.statistics.incidents, *r.skill_failures]) for r in played]
    for fixture, troubles in (*failed, *((each.fixture, ["broke off"]) for each in abandoned)):
        if troubles:
            typer.echo(failure_note(troubles, match_command(fixture)), err=True)
    if missing := unplayed + len(abandoned):
        typer.echo(f"{_matches(missing)} missing; the same command plays the rest", err=True)
        raise typer.Exit(_INTERRUPTED if unplayed else 1)
    exit_on_failures(failures)
    if any(found and (each.pairing.faults or each.pairing.broken) for each, found in failed):
        raise typer.Exit(1)


def _matches(count: int) -> str:
    return "1 match" if count == 1 else f"{count} matches"
