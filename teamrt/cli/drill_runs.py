"""`teamrt drill FILE --runs N`: one scenario on many seeds. It loads the physics."""

import typer

from teamrt.cli.output import print_json
from teamrt.cli.simulation import SOFTWARE
from teamrt.cli.study import with_progress
from teamrt.config.load import Configuration
from teamrt.sim.drill import Drill
from teamrt.sim.examiner import examine


def run_seeds(
    name: str, drill: Drill, ours: Configuration, seeds: range, *, link_loss: float, json: bool
) -> None:
    failed = {}
    for seed in with_progress(seeds):
        if unmet := examine(SOFTWARE, drill, ours, seed=seed, link_loss=link_loss, source=name):
            failed[seed] = unmet
            for each in unmet:
                shown = each if len(failed) == 1 else each.splitlines()[0]  # explained once
                typer.echo(f"{name}: seed {seed}: {shown}", err=True)
    if json:
        entries = [{"seed": seed, "unmet": unmet} for seed, unmet in failed.items()]
        print_json({"drill": name, "seed": seeds[0], "runs": len(seeds), "failed": entries})
    else:
        passed = f"{len(seeds) - len(failed)} of {len(seeds)} runs passed"
        typer.echo(f"{name}: {passed}; seeds {seeds[0]} to {seeds[-1]}")
        if failed:
            typer.echo(f"  failed with --seed {', '.join(map(str, failed))}")
    if failed:
        raise typer.Exit(1)
