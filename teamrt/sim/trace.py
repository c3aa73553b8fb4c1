"""The trace: the simulator's truth as JSON Lines, in our team's frame."""

import json
from typing import Any

from teamrt.agent.cycle import CycleOutput
from teamrt.record.truth import RobotTruth
from teamrt.sim.lockstep import Snapshot


def trace_line(snapshot: Snapshot) -> str:
    return json.dumps(trace_record(snapshot), allow_nan=False) + "\n"


def trace_record(snapshot: Snapshot) -> dict[str, Any]:
    truth, ball = snapshot.truth, snapshot.truth.ball
    return {
        "t": round(truth.time, 3),
        "ball": ball
        and {
            "position": _numbers(ball.position.x, ball.position.y, ball.height),
            "velocity": _numbers(ball.velocity.x, ball.velocity.y, ball.climb),
        },
        "robots": [
            _robot(robot, snapshot.outputs.get((robot.team, robot.number)), truth.time)
            for robot in truth.robots
        ],
        "obstacles": [_numbers(obstacle.x, obstacle.y) for obstacle in truth.obstacles],
        "referee": [{"command": call.command, "team": call.team} for call in snapshot.calls],
    }


def _robot(robot: RobotTruth, output: CycleOutput | None, time: float) -> dict[str, Any]:
    return {
        "team": robot.team,
        "id": robot.number,
        "pose": _numbers(robot.pose.x, robot.pose.y, robot.pose.heading),
        "velocity": _numbers(robot.velocity.vx, robot.velocity.vy, robot.velocity.omega),
        "has_ball": robot.has_ball,
        "role": output.report.role if output else "",
        "skill": output.report.skill if output else "",
        "belief": output and _belief(output, time, 1.0 if robot.team == "us" else -1.0),
    }


def _belief(output: CycleOutput, time: float, sign: float) -> dict[str, Any] | None:
    ball = output.world.belief
    if ball is None:
        return None
    velocity = ball.velocity * sign
    position = ball.position * sign + velocity * (time - output.world.time)
    return {
        "position": _numbers(position.x, position.y),
        "velocity": _numbers(velocity.x, velocity.y),
    }


def _numbers(*values: float) -> list[float]:
    return [round(value, 5) + 0.0 for value in values]  # adding zero turns -0.0 into 0.0
