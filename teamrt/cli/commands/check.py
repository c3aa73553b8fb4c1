"""`teamrt check`: finds the mistakes in a configuration, and a robot's, before a match does."""

import sys
from functools import partial
from pathlib import Path
from typing import Annotated

import typer

from teamrt.checkup.finding import Finding
from teamrt.cli.options import ConfigOption, JsonOption, checked_configuration
from teamrt.cli.output import print_json
from teamrt.cli.service import FieldPortOption, LinkPortOption, run_service, with_ports
from teamrt.config.lab_field import notes
from teamrt.config.load import Configuration
from teamrt.config.settings import Settings
from teamrt.errors import InputError
from teamrt.systems import require_unix


def check(
    config: ConfigOption = None,
    robot: Annotated[
        int | None,
        typer.Option(
            metavar="N", help="On that robot, its agent stopped: network and devices too."
        ),
    ] = None,
    wheel_test: Annotated[
        bool, typer.Option("--wheel-test", help="Turn each wheel slowly. Put the robot on a stand.")
    ] = False,
    link_port: LinkPortOption = None,
    field_port: FieldPortOption = None,
    as_json: JsonOption = False,
    floor_test: Annotated[
        bool,
        typer.Option(
            "--floor-test",
            help="Move within a square metre, to find the wiring and the vision's conventions.",
        ),
    ] = False,
) -> None:
    """Check a configuration or, before a match, a robot. Never connects to the referee box."""
    if config is None:
        raise InputError("team.toml: not in this folder; give --config FILE, or run `teamrt init`")
    if wheel_test and floor_test:
        raise InputError("--wheel-test needs a stand and --floor-test the floor; run one at a time")
    if (wheel_test or floor_test) and robot is None:
        flag = "--wheel-test" if wheel_test else "--floor-test"
        raise InputError(f"{flag}: of which robot? Add --robot N")
    configuration = checked_configuration(config)
    settings = with_ports(configuration.of(robot), link_port, field_port)
    if not as_json:
        _describe(config, configuration, robot)
    findings: list[Finding] = []
    lines = ""
    if robot is not None:
        findings, lines = _check_robot(settings, robot, wheel_test, floor_test, quiet=as_json)
    ok = all(finding.status != "failed" for finding in findings)
    if as_json:
        result = {"ok": ok, "config": config, "robot": robot, "checks": findings}
        print_json({**result, "settings": settings, "toml": lines})
    elif robot is not None:
        if lines:
            where = f"Put this at the end of {config}, in place of any table of the same name"
            typer.echo(f"\n{where}:\n\n{lines}")
        typer.echo(f"Robot {robot} is {'ready' if ok else 'NOT ready'}.")
    raise typer.Exit(0 if ok else 1)


def _describe(config: Path, configuration: Configuration, robot: int | None) -> None:
    team, field = configuration.common.team, configuration.common.field
    typer.echo(f"{config} is valid: {team.name} on {field.length:g} x {field.width:g} m")
    for number in configuration.robots if robot is None else (robot,):
        own = configuration.of(number)
        body = own.platform
        typer.echo(
            f"  robot {number}: {body.preset}, {len(body.wheel_angles)} {body.drive} wheels, "
            f"{body.max_speed:g} m/s, {body.max_acceleration:g} m/s², "
            f"delay {body.delay * 1000:g} ms{'' if own == configuration.common else ' (overrides)'}"
        )
    if team.keeper and len(team.robots) == 1:
        typer.echo("The only robot keeps goal. To have it play, write keeper = false under [team].")
    if robot is None:
        for line in notes(configuration.common):
            typer.echo(line)


def _ask(question: str, err: bool) -> str:
    typer.echo(f"{question} ", nl=False, err=err)
    # Unbuffered: after Ctrl-C this thread is left waiting, and must hold no lock at the exit.
    keyboard = getattr(getattr(sys.stdin, "buffer", None), "raw", None)
    try:
        answer: str = keyboard.readline(200).decode(errors="replace") if keyboard else ""
    except OSError:
        answer = ""
    if not (answer and sys.stdin.isatty()):
        typer.echo(answer.strip(), err=err)
    return answer


def _check_robot(
    settings: Settings, robot: int, wheel_test: bool, floor_test: bool, quiet: bool
) -> tuple[list[Finding], str]:
    require_unix("check --robot")
    from drivers import BUILT_IN
    from roles.playbook import make_playbook
    from teamrt.agent.cycle import Cycle
    from teamrt.checkup.floor.port import Person
    from teamrt.checkup.robot import check_robot

    findings: list[Finding] = []
    cycle = Cycle(settings, robot, make_playbook(settings, robot))
    tell = partial(typer.echo, err=quiet)
    announce = tell if wheel_test else None
    lines: list[str] = []
    person = Person(tell, partial(_ask, err=quiet), lines.append) if floor_test else None
    finished = False

    def report(finding: Finding) -> None:
        findings.append(finding)
        if not quiet:
            status = "FAILED" if finding.status == "failed" else finding.status
            typer.echo(f"{status:<8}{finding.name:<11}{finding.text}")

    async def run() -> None:
        nonlocal finished
        await check_robot(settings, robot, cycle, BUILT_IN, report, announce, person)
        finished = True

    run_service(f"robot {robot}", run)
    if not finished:
        tell("")  # ends the line of a question, or of the terminal's ^C
        report(Finding("check", "failed", "interrupted; run it again"))
    return findings, "".join(lines)
