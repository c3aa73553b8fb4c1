"""`teamrt replay --verify`. It loads all the football, so import it late."""

from functools import partial
from pathlib import Path

import typer
from attrs import asdict

from coach.journal import Replanner
from roles.playbook import make_playbook
from teamrt.agent.cycle import Cycle, CycleInput
from teamrt.cli.options import check_skills, checked_configuration
from teamrt.cli.output import print_json
from teamrt.config.load import Configuration
from teamrt.record.entries import Member, Outcome
from teamrt.record.reader import open_recording
from teamrt.record.verify import Core, Verification, verify


def verify_recording(file: Path, config: Path | None, tolerance: float, json: bool) -> int:
    """The exit status: 1 if a decision differs, or if none could be checked."""
    configuration = checked_configuration(config) if config else None
    with open_recording(file) as recording:
        result = verify(recording, partial(_core, configuration, str(file)), tolerance)
        version = recording.run.version
    same = result.difference is None and result.checked > 0
    if json:
        totals = {"checked": result.checked, "complete": result.complete}
        print_json({"same": same, **totals, "version": version, **asdict(result, recurse=False)})
    else:
        _print(result, version)
    return 0 if same else 1


def _core(configuration: Configuration | None, source: str, member: Member) -> Core:
    settings = member.settings
    if configuration and member.side == "us":
        settings = configuration.robots.get(member.number, configuration.common)
    if member.is_coach:
        return Replanner(settings)
    check_skills(settings, source, "skills")
    cycle: Cycle | None = None

    def step(given: CycleInput) -> Outcome:
        nonlocal cycle
        if cycle is None or given.restarted:
            playbook = make_playbook(settings, member.number, member.task)
            cycle = Cycle(settings, member.number, playbook)
        return Outcome.of(cycle.step(given))

    return step


def _print(result: Verification, version: str) -> None:
    if found := result.difference:
        typer.echo(f"First difference: {found.member} at {found.time:.3f} s of {found.file}")
        typer.echo(f"  cycle {found.cycle}, {found.field}")
        typer.echo(f"  recorded by {version}: {found.recorded}")
        typer.echo(f"  now: {found.now}")
    elif result.checked:
        names = ", ".join(name for name, each in result.members.items() if each.checked)
        typer.echo(f"No difference in {result.checked} decisions of {names}.")
    else:
        typer.echo("No decision could be checked.")
    for name, each in result.members.items():
        if each.unchecked:
            typer.echo(f"Not checked: {each.unchecked} decisions of {name}, since {each.reason}.")
    if not result.complete:
        typer.echo("A decision depends on every input since the start, so none after a gap counts.")
