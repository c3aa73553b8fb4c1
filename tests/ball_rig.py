"""One simulated robot that makes the ball moves a test gives it."""

from attrs import frozen

from coach.core import Coach
from teamrt.decide.intent import Intent
from teamrt.decide.role import Role
from teamrt.decide.skill import Ranking
from teamrt.geometry import Pose, Vec
from teamrt.motion.moves import FetchBall, Halt
from teamrt.rules.restrictions import Duty
from teamrt.sim.drill import Drill, DrillBall, DrillRobot
from teamrt.sim.lockstep import Simulation, Software


@frozen
class Script:
    choose: object

    def rank(self, world):
        return Ranking(parts={"base": 0.5})

    def act(self, world):
        return Intent(self.choose(world))

    def role(self, world):
        return Role("script", (self,), Duty.BALL_PLAYER, practice=True)


def play(pose, ball, velocity=(0, 0), *, fetch=None, then=None, seed=1, others=(), **drill):
    """Snapshots of robot 2, which makes the move `fetch` without the ball and `then` with it.

    `others` are the poses of opponents that stand, and hold on to the ball if they have it.
    """
    fetch = fetch or FetchBall()
    scripts = {
        2: Script(lambda world: (then or fetch) if world.me.has_ball else fetch),
        3: Script(lambda world: Halt()),
    }
    carpet = {key: drill.pop(key) for key in ("deceleration", "height", "climb") if key in drill}
    scene = Drill(
        drill.pop("duration", 8.0),
        ball=DrillBall(Vec(*ball), Vec(*velocity), **carpet),
        robots=(DrillRobot(2, Pose(*pose)), *(DrillRobot(3, Pose(*at), "them") for at in others)),
        **drill,
    )
    software = Software(lambda settings, robot, task: scripts[robot], Coach)
    simulation = Simulation.of_drill(software, scene, seed=seed)
    for snapshot in simulation:
        assert not simulation.failures
        yield snapshot


def until(snapshots, happened):
    """The snapshots up to the first for which it has."""
    run = []
    for snapshot in snapshots:
        run.append(snapshot)
        if happened(snapshot):
            return run
    raise AssertionError(f"not by {run[-1].time:.1f} s: {run[-1].truth}")


def holds(snapshot):
    return snapshot.truth.robot(2).has_ball


def rests(snapshot):
    robot, ball = snapshot.truth.robot(2), snapshot.truth.ball
    return robot.has_ball and max(robot.velocity.speed, ball.velocity.length) < 0.05


def contacts(run, *kinds):
    return [each for snapshot in run for each in snapshot.contacts if each.kind in kinds]
