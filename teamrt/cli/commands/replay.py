"""`teamrt replay`: look at a recording, run it again, or keep a moment of it."""

from collections.abc import Iterator
from contextlib import contextmanager
from functools import partial
from json import dumps
from pathlib import Path
from typing import TYPE_CHECKING, Annotated

import typer
from attrs import evolve

from teamrt.cli.commands.coach import announce_page, parse_address
from teamrt.cli.options import JsonOption, checked_settings
from teamrt.cli.output import print_json
from teamrt.cli.service import run_service
from teamrt.config.tables.coach import DashboardSettings
from teamrt.errors import InputError

if TYPE_CHECKING:
    from coach.replay.source import Source

_LEAGUE_SUFFIXES = (".msl", ".zip")


def replay(
    file: Annotated[
        Path, typer.Argument(metavar="FILE", help="A recording, or a league log (.msl or .zip).")
    ],
    verify: Annotated[
        bool, typer.Option("--verify", help="Find the first decision that today's code changes.")
    ] = False,
    tolerance: Annotated[
        float, typer.Option(metavar="X", min=0, help="With --verify: let numbers differ by this.")
    ] = 0.0,
    save_drill: Annotated[
        Path | None, typer.Option(metavar="FILE", help="Write the moment --at as a drill file.")
    ] = None,
    at: Annotated[float | None, typer.Option(metavar="S", help="Seconds from the start.")] = None,
    team: Annotated[
        str | None, typer.Option(metavar="A|B", help="Whose side to take in a league log.")
    ] = None,
    config: Annotated[
        Path | None,
        typer.Option(
            metavar="FILE",
            help="Settings to --verify with in place of the recorded ones; a league log's field.",
        ),
    ] = None,
    http: Annotated[
        str | None,
        typer.Option(metavar="HOST:PORT", help="Where to serve the page. Default: a free port."),
    ] = None,
    json: JsonOption = False,
    export: Annotated[
        Path | None,
        typer.Option(metavar="FILE", help="Write an MCAP file with a 3D scene, for Lichtblick."),
    ] = None,
) -> None:
    """Open a recording in the dashboard. With --json, print a summary instead."""
    is_league = file.suffix.lower() in _LEAGUE_SUFFIXES
    refusals = {
        "--save-drill and --at go together; give both": (save_drill is None) != (at is None),
        "--verify and --save-drill are two jobs; give one": verify and save_drill,
        "--export is a job of its own; give it alone": export and (verify or save_drill),
        "--tolerance: only --verify uses it; add that": tolerance and not verify,
        f"{file}: a league log holds no inputs; --verify needs a recording": verify and is_league,
        "--team: only a league log has two; leave it out": team and not is_league,
        f"--team: {team} is no team; give A or B": team and team.upper() not in ("A", "B"),
        "--config: a recording has its own settings; add --verify to try others": (
            config and not verify and not is_league
        ),
    }
    if refusal := next((words for words, holds in refusals.items() if holds), None):
        raise InputError(refusal)
    if verify:
        from teamrt.cli.verify import verify_recording

        raise typer.Exit(verify_recording(file, config, tolerance, json))
    with _league(file, team, config) if is_league else _recorded(file) as source:
        if save_drill and at is not None:
            _save_drill(source, at, save_drill, json)
        elif export:
            _export(source, export, json)
        elif json:
            print_json(source.summary())
        else:
            _serve(source, http)


@contextmanager
def _recorded(file: Path) -> Iterator["Source"]:
    from coach.replay.recorded import RecordedSource
    from teamrt.record.reader import open_recording

    with open_recording(file) as recording:
        yield RecordedSource(recording)


@contextmanager
def _league(file: Path, team: str | None, config: Path | None) -> Iterator["Source"]:
    from coach.replay.league import LeagueSource, usual_settings
    from teamrt.record.league_files import open_league_log

    with open_league_log(file, team) as log:
        yield LeagueSource(
            file.name, log, checked_settings(config) if config else usual_settings(log)
        )


def _serve(source: "Source", http: str | None) -> None:
    from coach.dashboard.replay import serve_replay

    where = DashboardSettings(port=0)
    if http is not None:
        host, port = parse_address("--http", http, 0, lowest_port=0)
        where = evolve(where, host=host, port=port)
    for warning in source.about()["warnings"]:
        typer.echo(f"{source.name}: {warning}", err=True)
    run_service("replay", partial(serve_replay, source, where, announce_page))


def _save_drill(source: "Source", at: float, path: Path, json: bool) -> None:
    from coach.dashboard.drill import drill_text

    if not 0 <= at <= source.duration:
        raise InputError(
            f"--at: {at:g} is not in the recording; give a time from 0 to {source.duration:g} s"
        )
    moment = source.moment(at)
    if not moment.heard and not moment.truth:
        raise InputError(f"--at: no robot is known at {at:g} s; choose another moment")
    text = drill_text(moment, source.settings, f"{source.name} at {at:g} s")
    try:
        with path.open("x", encoding="utf-8") as file:
            file.write(text)
    except OSError as error:
        problem = f"cannot write {path}: {error.strerror}"
        raise InputError(f"--save-drill: {problem}; choose another name") from None
    if json:
        print_json({"drill": path, "at": at})
    else:
        typer.echo(f"Saved. Run it with: teamrt drill {path}")


def _export(source: "Source", path: Path, json: bool) -> None:
    from coach.replay.export import export, layout

    beside = path.with_name(f"{path.stem}.layout.json")
    try:
        with path.open("xb") as file:
            try:
                moments = export(source, file)
            except BaseException:
                file.close()
                path.unlink()
                raise
        if not beside.exists():  # the user may have changed it
            beside.write_text(dumps(layout(source.settings.field), indent=2), encoding="utf-8")
    except OSError as error:
        problem = f"cannot write {error.filename or path}: {error.strerror}"
        raise InputError(f"--export: {problem}; choose another name") from None
    if json:
        print_json({"export": path, "layout": beside, "moments": moments})
    else:
        typer.echo(f"Saved. Open {path} in Lichtblick or Foxglove, and import the layout {beside}")
