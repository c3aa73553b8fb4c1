"""Whatever keeps the team from playing, in plain words."""

from coach.dashboard.moment import Moment
from teamrt.config.settings import Settings
from teamrt.game.state import Phase
from teamrt.link.messages import RobotReport
from teamrt.world.fusion import TeamView

_LOW_BATTERY = 0.15


def match_problems(moment: Moment, view: TeamView, settings: Settings) -> list[str]:
    orders, reports = moment.orders, [report for report, _ in moment.reports]
    problems = [f"The robots stand still: {orders.hold}."] if orders.hold else []
    silent = sorted(set(settings.team.robots) - {report.robot for report in reports})
    if not reports:
        problems.append("No robot is heard.")
    elif silent:
        problems.append(f"Robots not heard: {', '.join(map(str, silent))}.")
    for report in reports:
        problems += [f"Robot {report.robot}: {each}." for each in warnings(report, settings)]
    if reports and view.ball is None and orders.game.phase is Phase.STARTED:
        problems.append("Nobody sees the ball.")
    return problems


def warnings(report: RobotReport, settings: Settings) -> list[str]:
    health = report.health
    slow = (report.cycle_time or 0.0) > settings.agent.setpoint_timeout / 2
    findings = {
        "does not know where it is": report.pose is None and not health.faults,
        "stuck": health.stuck,
        "battery nearly empty": health.battery is not None and health.battery < _LOW_BATTERY,
        "its cycle is too slow": slow,
        "does not hear the coach": report.skill == "halt" and report.relay is None,
    }
    faults = (fault.rstrip(".") for fault in health.faults)
    return [*faults, *(finding for finding, holds in findings.items() if holds)]
