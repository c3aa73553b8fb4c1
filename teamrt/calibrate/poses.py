"""Where each recorded frame was taken, whether it carries a pose or only line points."""

from math import cos

from teamrt.config.settings import Settings
from teamrt.geometry import Pose
from teamrt.link.messages import RobotReport
from teamrt.world.localisation.matching import LineScan
from teamrt.world.localisation.search import VAGUEST
from teamrt.world.percepts import VisionFrame

# Twice the agent's steps, so that nothing of the guess is left in the result.
_NETS = (0.15, 0.05, 0.0, 0.0, 0.0, 0.0)


def pose_of(settings: Settings, frame: VisionFrame, age: float, belief: RobotReport) -> Pose | None:
    """In the team's frame. `belief` is the robot's own, `age` seconds after the capture.

    The belief only says where to look: it leans on the wheels, whose delay is to be measured.
    """
    now, speed = belief.pose, belief.velocity
    if frame.pose is not None:
        other_end = frame.in_venue and now is not None and cos(frame.pose.heading - now.heading) < 0
        return frame.pose.mirrored() if other_end else frame.pose
    if now is None or not frame.line_points:
        return None
    scan = LineScan(settings, frame.line_points)
    if not scan.enough:
        return None
    guess = Pose(now.x - speed.vx * age, now.y - speed.vy * age, now.heading - speed.omega * age)
    match = scan.match(guess, _NETS)
    sure = match.score >= settings.localisation.min_score and match.deviation < VAGUEST
    return match.pose if sure else None
