"""Messages as large as a match makes them."""

from teamrt.config.restart import Restart
from teamrt.game.state import GameState, Period, Phase
from teamrt.geometry import Pose, Twist, Vec
from teamrt.link.detail import Detail, KeepOut, SkillVerdict
from teamrt.link.messages import PassPlan, Relay, RobotReport, SeenBall, SeenOpponent

SOMEWHERE = Vec(1.5, -2.25)
GAME = GameState(Phase.STARTED, 1.0, 7, Restart.FREE_KICK, "us", Period.SECOND_HALF)
DETAIL = Detail(
    tuple(SkillVerdict(f"skill_{n}", 0.5, (("near", 0.25), ("open", 0.25))) for n in range(8)),
    (KeepOut("their goal area", SOMEWHERE, SOMEWHERE),) * 3,
)


def busy_report(robot=3, **more):
    fields = {
        "pose": Pose(1.0, 2.0, 0.5),
        "velocity": Twist(1.0, 0.0, 0.25),
        "ball": SeenBall(SOMEWHERE, SOMEWHERE, uncertainty=0.125),
        "opponents": (SeenOpponent(SOMEWHERE, SOMEWHERE),) * 5,
        "role": "supporter",
        "skill": "receive_pass",
        "target": Pose(0.0, 0.0, 0.0),
        "time_to_ball": 1.5,
        "pass_plan": PassPlan(2, SOMEWHERE, 4.0),
        "path": (SOMEWHERE,) * 3,
        "relay": Relay(GAME, None, 0.03125),
    }
    return RobotReport(robot, **fields | more)
