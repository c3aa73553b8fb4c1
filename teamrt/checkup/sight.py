"""What a standing robot's frames say of the ball, and of the heading's unit."""

from collections.abc import Iterator, Sequence
from statistics import median

from teamrt.checkup.finding import Finding
from teamrt.checkup.headings import exceeds_a_turn, looks_like_degrees
from teamrt.config.settings import Settings
from teamrt.geometry import Vec
from teamrt.world.percepts import VisionFrame

_STEADY = 0.5  # share of the frames


def judge_unit(settings: Settings, raw: Sequence[VisionFrame]) -> Iterator[Finding]:
    """`raw` is not corrected. A compass is too noisy to be judged by its jitter."""
    if settings.drivers.conventions.heading_unit == "deg":
        return
    headings = [frame.pose.heading for frame in raw if frame.pose]
    compass = [frame.compass for frame in raw if frame.compass is not None]
    for name, values, suspect in (
        ("heading", headings, looks_like_degrees(headings)),
        ("compass", compass, exceeds_a_turn(compass)),
    ):
        if suspect:
            text = f"reads {min(values):.1f} to {max(values):.1f} at rest, which looks like degrees"
            remedy = 'run --floor-test, or set drivers.conventions.heading_unit = "deg"'
            yield Finding(name, "failed", f"{text}; {remedy}")


def judge_ball(frames: Sequence[VisionFrame]) -> Finding:
    seen = [max(f.balls, key=lambda ball: ball.confidence).position for f in frames if f.balls]
    share = len(seen) / len(frames)
    if share < _STEADY:
        text = f"seen in only {share:.0%} of the frames" if seen else "not seen"
        return Finding("ball", "warning", f"{text}; put one in view, to try the vision on it")
    ball = Vec(median(each.x for each in seen), median(each.y for each in seen))
    along = f"{abs(ball.x):.2f} m {'ahead' if ball.x >= 0 else 'behind'}"
    aside = f"{abs(ball.y):.2f} m to the {'left' if ball.y >= 0 else 'right'}"
    return Finding("ball", "ok", f"{along} and {aside}, in {share:.0%} of the frames")
