"""The JSON that the page draws, in the field frame."""

from typing import Any

from attrs import asdict

from coach.dashboard.learning import learnt_state
from coach.dashboard.moment import Moment
from coach.dashboard.plays import plays_state
from coach.dashboard.problems import match_problems, warnings
from coach.dashboard.safety import safety_state
from coach.dashboard.weights import WeightBook
from coach.plain import Exact
from teamrt.ball.state import Ball
from teamrt.geometry import Pose, Vec
from teamrt.link.defects import Capability, lost
from teamrt.link.detail import Detail
from teamrt.link.messages import CoachOrders, RobotReport, SeenBall
from teamrt.record.truth import Truth

FORMAT = 1


def match_state(moment: Moment, book: WeightBook) -> dict[str, Any]:
    """What a recording and the running coach have in common."""
    settings, orders, reports = book.settings, moment.orders, moment.reports
    view = moment.view(settings)
    return {
        "format": FORMAT,
        "time": Exact(moment.time),
        "team": settings.team.name,
        "roster": sorted({*moment.expected(settings), *(report.robot for report, _ in reports)}),
        "field": asdict(settings.field),
        "robot_radius": settings.platform.radius,
        "ball_radius": settings.ball.radius,
        "game": asdict(orders.game),
        "calls": [
            asdict(each.call) | {"time": Exact(each.time), "clock": each.clock}
            for each in moment.calls
        ],
        "yellow_cards": dict(moment.yellow_cards),
        "hold": orders.hold,
        "problems": match_problems(moment, view, settings),
        "robots": [_robot(report, age, orders, book) for report, age in reports],
        "ball": _ball(view.ball),
        "opponents": [
            {"position": _point(each.position), "velocity": _point(each.velocity)}
            for each in view.opponents
        ],
        "truth": _truth(moment.truth),
        "plays": plays_state(moment, settings),
    }


def _robot(
    report: RobotReport, age: float, orders: CoachOrders, book: WeightBook
) -> dict[str, Any]:
    return {
        "id": report.robot,
        "pose": _pose(report.pose),
        "velocity": [report.velocity.vx, report.velocity.vy, report.velocity.omega],
        "target": _pose(report.target),
        "path": [_point(corner) for corner in report.path],
        "role": report.role,
        "forced": any(each.forced for each in orders.assignments if each.robot == report.robot),
        "by_hand": any(each.robot == report.robot for each in orders.manual),
        "skill": report.skill,
        "has_ball": report.has_ball,
        "ball": _ball(report.ball),
        "battery": report.health.battery,
        "stuck": report.health.stuck,
        "faults": report.health.faults,
        "defects": report.health.defects,
        "can": {each: each not in lost(report.health.defects) for each in Capability},
        "warnings": warnings(report, book.settings_of(report.robot)),
        "cycle_time": None if report.cycle_time is None else Exact(round(report.cycle_time, 5)),
        "age": age,
        "loss": None,
        "learnt": learnt_state(report, book.settings_of(report.robot)),
        "has_weights": book.has_them(report, orders),
        "detail": _detail(report.detail),
        **safety_state(report),
    }


def _detail(detail: Detail | None) -> dict[str, Any] | None:
    if detail is None:
        return None
    zones = [
        {"name": zone.name, "low": _point(zone.low), "high": _point(zone.high)}
        | {"radius": zone.radius}
        for zone in detail.zones
    ]
    verdicts = [asdict(verdict) for verdict in detail.verdicts]
    return {
        "verdicts": verdicts,
        "zones": zones,
        "halt": detail.halt,
        "cut": detail.cut,
        "vetoes": detail.vetoes,
    }


def _truth(truth: Truth | None) -> dict[str, Any] | None:
    if truth is None:
        return None
    robots = [{"team": r.team, "id": r.number, "pose": _pose(r.pose)} for r in truth.robots]
    return {
        "ball": _point(truth.ball.position) if truth.ball else None,
        "robots": [robot for robot in robots if robot["pose"]],
        "obstacles": [_point(position) for position in truth.obstacles],
    }


def _ball(ball: Ball | SeenBall | None) -> dict[str, Any] | None:
    if ball is None or not ball.position.is_finite():
        return None
    position, velocity = _point(ball.position), _point(ball.velocity)
    return {"position": position, "velocity": velocity, "height": ball.height}


def _pose(pose: Pose | None) -> list[float] | None:
    return [pose.x, pose.y, pose.heading] if pose and pose.is_finite() else None


def _point(point: Vec) -> list[float]:
    return [point.x, point.y]
