"""`teamrt drill STUDY`: runs a study and shows its figures. It loads the physics."""

import sys
from collections.abc import Iterable
from importlib import import_module
from math import inf, isnan
from pathlib import Path

import typer
from attrs import asdict
from rich.console import Console
from rich.progress import track

from teamrt import studies
from teamrt.cli.files import unwritable
from teamrt.cli.output import print_json
from teamrt.cli.simulation import SOFTWARE
from teamrt.config.lab_field import LAB_SCALE, on_league_field
from teamrt.config.settings import Settings
from teamrt.studies.study import Experiment, Figure, Findings, Study

#: Studies of drivers, which `teamrt.studies` may not import. Each needs an extra, so loads late.
_OF_DRIVERS = {"camera": "drivers.camera.study"}


def study_names() -> list[str]:
    return [*studies.study_names(), *_OF_DRIVERS]


def load_study(name: str) -> Study:
    if name not in _OF_DRIVERS:
        return studies.load_study(name)
    study: Study = import_module(_OF_DRIVERS[name]).STUDY
    return study


def run_study(
    name: str, settings: Settings, *, runs: int | None, seed: int, plot: Path | None, json: bool
) -> None:
    study = load_study(name)
    runs = runs or study.runs
    if settings.field.scale < LAB_SCALE:
        typer.echo(f"{name}: a study needs room, so it runs on the league's field", err=True)
        settings = on_league_field(settings)
    findings = study.run(Experiment(SOFTWARE, settings, runs, seed, with_progress))
    met = all(figure.met for figure in findings.figures)
    if json:
        figures = [{**asdict(figure), "met": figure.met} for figure in findings.figures]
        report = {"study": name, "seed": seed, "runs": runs, "met": met, "figures": figures}
        print_json({**report, "details": findings.details})
    else:
        seeds = f"seed {seed}" if runs == 1 else f"seeds {seed} to {seed + runs - 1}"
        typer.echo(f"{name}: {study.description}; {seeds}")
        for figure in findings.figures:
            _print_figure(figure)
    if plot:
        _plot(findings, study.description, plot)
    if not met:
        raise typer.Exit(1)


def with_progress(seeds: range) -> Iterable[int]:
    if not sys.stderr.isatty():
        return seeds
    return track(seeds, "Simulating", console=Console(stderr=True), transient=True)


def _print_figure(figure: Figure) -> None:
    bounds = (("at least", figure.at_least), ("at most", figure.at_most))
    target = " and ".join(f"{word} {bound:g}" for word, bound in bounds if bound is not None)
    verdict = f"  target {target}: {'met' if figure.met else 'MISSED'}" if target else ""
    typer.echo(f"\n  {figure.name}" + (f" ({figure.unit})" if figure.unit else ""))
    width = max(map(len, figure.values))
    for method, value in figure.values.items():
        shown = "never" if value == inf else "none" if isnan(value) else f"{value:.4g}"
        typer.echo(f"    {method:{width}}  {shown:>8}{verdict}")
        verdict = ""


def _plot(findings: Findings, title: str, path: Path) -> None:
    from matplotlib.figure import Figure as Canvas

    canvas = Canvas(figsize=(10, 9), layout="constrained")
    canvas.suptitle(title)
    findings.draw(canvas)
    try:
        canvas.savefig(path, dpi=110)
    except OSError as error:
        raise unwritable("--plot", path, error) from None
