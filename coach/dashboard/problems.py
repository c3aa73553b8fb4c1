"""Whatever keeps the team from playing, in plain words."""

from collections.abc import Sequence

from coach.advice import Advice, defects_in_words, take_off
from coach.dashboard.moment import Moment
from teamrt.config.settings import Settings
from teamrt.game.state import Phase
from teamrt.link.messages import RobotReport
from teamrt.world.fusion import TeamView

_LOW_BATTERY = 0.15


def match_problems(moment: Moment, view: TeamView, settings: Settings) -> list[str]:
    orders, reports = moment.orders, [report for report, _ in moment.reports]
    problems = [f"The robots stand still: {orders.hold}."] if orders.hold else []
    silent = sorted(set(moment.expected(settings)) - {report.robot for report in reports})
    if silent and not reports:
        problems.append("No robot is heard.")
    elif silent:
        problems.append(f"Robots not heard: {', '.join(map(str, silent))}.")
    advice = take_off(reports)
    problems += [str(advice)] if advice else []
    problems += _robot_problems(reports, settings, advice)
    if orders.manual and orders.game.phase is not Phase.STOPPED:
        taken = ", ".join(str(each.robot) for each in orders.manual)
        problems.append(f"Driven by hand, and out of play until you press Hand back: {taken}.")
    has_ball = moment.truth is None or moment.truth.ball is not None
    if reports and has_ball and view.ball is None and orders.game.phase is Phase.STARTED:
        problems.append("Nobody sees the ball.")
    return problems


def _robot_problems(
    reports: Sequence[RobotReport], settings: Settings, advice: Advice | None
) -> list[str]:
    """Each warning once: a banner that wraps moves the controls under the pointer."""
    robots: dict[str, list[str]] = {}
    for report in reports:
        for warning in warnings(report, settings):
            if not (advice and (advice.robot, advice.why) == (report.robot, warning)):
                robots.setdefault(warning, []).append(str(report.robot))
    return [
        f"{'Robots' if len(numbers) > 1 else 'Robot'} {', '.join(numbers)}: {warning}."
        for warning, numbers in robots.items()
    ]


def warnings(report: RobotReport, settings: Settings) -> list[str]:
    health = report.health
    slow = (report.cycle_time or 0.0) > settings.agent.setpoint_timeout / 2
    findings = {
        "position unknown": report.pose is None and not health.faults,
        "stuck": health.stuck,
        "battery nearly empty": health.battery is not None and health.battery < _LOW_BATTERY,
        "cycle too slow": slow,
        "cannot hear the coach": report.skill == "halt" and report.relay is None,
    }
    faults = [fault.rstrip(".") for fault in health.faults] or defects_in_words(report)
    return [*faults, *(finding for finding, holds in findings.items() if holds)]
