"""What the studies of the push share: two corners, and what became of one pass."""

from collections.abc import Iterable
from math import inf, nan

from attrs import define, field, frozen

from teamrt.config.tables.field import Field
from teamrt.geometry import Pose, Vec
from teamrt.record.truth import BALL_CONTACTS
from teamrt.sim.drill import Drill, DrillBall, DrillRobot
from teamrt.sim.lockstep import Snapshot
from teamrt.studies.study import Method

SHOOTER, PUSHER = 2, 3
LEAD, RANGE = 1.2, 3.0  # m from the pusher to the intercept, and from there to the target
METHODS: dict[str, Method] = {
    "on time with a velocity": {},
    "velocity limiting (Hendriks)": {"motion": {"law": "velocity-limit"}},
}
_DURATION = 8.0
_SENT_ON = 0.9  # the cosine to the target within which a touched ball counts as pushed


@frozen
class Corner:
    """A pass from the left corner, and a push at the middle of the goal."""

    name: str
    #: Of the pusher, seen from the target; 0 is straight before the goal, and more is to the left.
    bearing: float

    def point(self, pitch: Field, distance: float = RANGE) -> Vec:
        return pitch.their_goal + Vec.polar(distance, -self.bearing) * -1

    def drill(self, pitch: Field) -> Drill:
        ball, point = Vec(pitch.length / 2 - 0.3, pitch.width / 2 - 0.3), self.point(pitch)
        behind, start = ball.towards(point, -0.5), self.point(pitch, RANGE + LEAD)
        goal = pitch.their_goal
        robots = (
            DrillRobot(
                SHOOTER,
                Pose(behind.x, behind.y, ball.angle_to(point)),
                "us",
                "pass",
                (point.x, point.y),
            ),
            DrillRobot(
                PUSHER, Pose(start.x, start.y, start.angle_to(ball)), "us", "push", (goal.x, goal.y)
            ),
        )
        return Drill(_DURATION, platform="msl", ball=DrillBall(ball), robots=robots)


CORNERS = (Corner("near side", 0.35), Corner("far side", -0.45))


@define
class PushOutcome:
    passed: float = inf
    touched: float = inf
    pushed: bool = False
    #: Of the ball as it leaves the pusher.
    speed: float = nan
    #: When and where the ball's centre crossed the goal line.
    crossed: float = inf
    crossing: float = nan
    ball_path: list[Vec] = field(factory=list)
    pusher_path: list[Vec] = field(factory=list)


def watch(snapshots: Iterable[Snapshot], target: Vec, *, free_ball: bool = False) -> PushOutcome:
    """Follows a pass to the goal line, or a free ball until it has left the pusher."""
    outcome = PushOutcome(passed=0.0 if free_ball else inf)
    for snapshot in snapshots:
        ball, now = snapshot.truth.ball, snapshot.time
        assert ball is not None
        for contact in snapshot.contacts:
            if contact.robot[1] == SHOOTER and contact.kind == "kick":
                outcome.passed = min(outcome.passed, contact.time)
            elif contact.robot[1] == PUSHER and contact.kind in BALL_CONTACTS:
                outcome.touched = min(outcome.touched, contact.time)
        if now < outcome.passed:
            continue
        outcome.ball_path.append(ball.position)
        outcome.pusher_path.append(snapshot.truth.robot(PUSHER).pose.position)
        if 0.02 < now - outcome.touched <= 0.041:
            outcome.speed = ball.velocity.length
            outcome.pushed = ball.velocity.unit().dot((target - ball.position).unit()) > _SENT_ON
            if free_ball:
                break
        if not free_ball and now > outcome.touched and ball.position.x >= target.x:
            ago = (ball.position.x - target.x) / ball.velocity.x
            outcome.crossed, outcome.crossing = now - ago, ball.position.y - ago * ball.velocity.y
            break
    return outcome
