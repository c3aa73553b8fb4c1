"""What a person reads about a locked robot."""

import numpy as np

from coach.advice import take_off
from teamrt.config.settings import Settings
from teamrt.link.messages import Health, RobotReport
from teamrt.motion.drive.kinematics import Kinematics
from teamrt.safety.diagnosis import explain
from teamrt.safety.machine import SafetyMachine
from teamrt.safety.reasons import Cause, Reason
from teamrt.safety.trail import Step
from teamrt.sim.faults.kinds import DrillFault


def test_wheels_count_from_1_as_in_the_floor_test():
    platform = Settings().platform
    rows = np.array(Kinematics(platform).rows)
    told = [Step(0.2, 0.0), Step(0.2j, 0.0), Step(0j, 0.5)]
    seen = []
    for step in told:
        first, second, third = rows @ (step.shift.real, step.shift.imag, step.turn)
        ahead, left, turn = np.linalg.solve(rows, (second, first, -third))
        seen.append(Step(complex(ahead, left), turn))
    words = explain(told, seen, platform, wheels_only=True).words
    assert words == "wheels 1 and 2 are swapped and wheel 3 is reversed"
    assert "(wheel 1)" in str(DrillFault(2, 0.0, "dead_wheel", wheel=0))


def test_the_advice_blames_what_the_lock_blames_and_names_the_robot():
    cause = Cause(Reason.WRONG_MOTION, "vision's heading jumps about")
    permit = SafetyMachine(Settings().safety, 3).update([cause])
    health = Health(faults=permit.faults, safety=permit.status, defects=("wrong_motion",))
    advice = take_off([RobotReport(3, health=health)])
    assert "vision's heading" in str(advice) and "wheel" not in str(advice)
    assert "--robot 3 " in advice.why
    assert advice.why == permit.faults[0]  # so the banner says it once
