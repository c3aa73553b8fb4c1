"""The whole check, in order."""

from collections.abc import Callable, Mapping

from teamrt.agent.cycle import Cycle
from teamrt.agent.devices import corrected, open_drivers
from teamrt.checkup.devices import check_devices
from teamrt.checkup.finding import Finding
from teamrt.checkup.floor.port import Person, live_port
from teamrt.checkup.floor.procedure import floor_test
from teamrt.checkup.wheels import turn_wheels
from teamrt.config.settings import Settings
from teamrt.errors import InputError
from teamrt.link.messages import COACH
from teamrt.link.probe import LinkCheck, check_link
from teamrt.link.transport import open_link


async def check_robot(
    settings: Settings,
    robot: int,
    cycle: Cycle,
    built_in: Mapping[str, str],
    report: Callable[[Finding], None],
    announce_wheel: Callable[[str], None] | None,
    person: Person | None = None,
) -> None:
    """Turns the wheels only if there is a way to announce it, and drives only with a person."""
    try:
        link = await check_link(settings, robot)
    except InputError as error:
        report(Finding("link", "failed", str(error)))
        remedy = (
            "if it runs, press Ctrl-C in its terminal or, for a service, run: "
            f"sudo systemctl stop teamrt-agent@{robot}"
        )
        report(Finding("devices", "warning", f"left alone, as the agent may have them; {remedy}"))
        return
    for finding in _judge_link(link, settings, needs_coach=person is None):
        report(finding)
    try:
        # The link's port keeps an agent from starting meanwhile.
        async with open_link(settings, robot), open_drivers(settings, robot, built_in) as raw:
            try:
                findings = await check_devices(settings, cycle, raw)
                for finding in findings:
                    if not (announce_wheel and finding.name == "watchdog"):
                        report(finding)
                if announce_wheel:
                    wheels = corrected(raw, settings).wheels
                    await turn_wheels(settings, wheels, report, announce_wheel)
                if person and any(f.name == "wheels" and f.status == "failed" for f in findings):
                    report(Finding("floor test", "failed", "not run; mend the wheels first"))
                elif person:
                    async with live_port(settings, raw, person) as port:
                        await floor_test(settings, robot, port, report)
            finally:
                raw.wheels.stop()
    except* InputError as errors:
        first: Exception = errors
        while isinstance(first, ExceptionGroup):
            first = first.exceptions[0]
        report(Finding("devices", "failed", str(first)))


def _judge_link(link: LinkCheck, settings: Settings, needs_coach: bool) -> list[Finding]:
    findings = [Finding("link", "failed", problem) for problem in link.problems]
    findings = findings or [Finding("link", "ok", link.summary())]
    if needs_coach and COACH in link.silent:
        findings.append(_no_coach(networked=bool(settings.link.interface or link.key)))
    if mates := [str(member) for member in link.silent if member != COACH]:
        text = f"not heard: {', '.join(mates)}; start the agents of those that play"
        findings.append(Finding("team-mates", "warning", text))
    return findings


def _no_coach(*, networked: bool) -> Finding:
    """On one computer the coach is usually started after the check."""
    if networked:
        remedy = "start it, and compare link.interface and team.key on both computers"
        return Finding("coach", "failed", f"not heard; {remedy}")
    remedy = "run `teamrt coach` here before you play, or set link.interface if it runs elsewhere"
    return Finding("coach", "warning", f"not running on this computer; {remedy}")
