"""A judge that is shown scripted truths, in which things move in straight lines."""

from attrs import evolve

from teamrt.config.settings import Settings
from teamrt.game.commands import Call, Command
from teamrt.geometry import ZERO, Pose, Twist, Vec
from teamrt.record.truth import BallTruth, Contact, RobotTruth, Truth, ball_exit
from teamrt.sim.judge import Goal, Judge, RestartResult

STEP = 0.02


def robot_id(name):
    return ("us" if name[0] == "u" else "them", int(name[1:]))


class Stage:
    """Robots are named u2 or t3, and all face +x."""

    def __init__(self, ball=(0, 0), rules=None, **robots):
        self.settings = Settings(rules=evolve(Settings().rules, **(rules or {})))
        self.time, self.holder, self.height, self.climb = 0.0, None, 0.0, 0.0
        self.at = {name: Vec(*place) for name, place in {"ball": ball, **robots}.items()}
        self.velocity = {}
        platforms = {robot_id(name): self.settings.platform for name in robots}
        self.judge = Judge(self.settings, platforms, self.truth())

    def truth(self):
        robots = []
        for name, at in list(self.at.items())[1:]:
            velocity = self.velocity.get(name, ZERO)
            pose, twist = Pose(at.x, at.y, 0.0), Twist(velocity.x, velocity.y, 0.0)
            robots.append(RobotTruth(*robot_id(name), pose, twist, name == self.holder))
        ball = BallTruth(self.at["ball"], self.velocity.get("ball", ZERO), self.height, self.climb)
        return Truth(self.time, ball, tuple(robots), ())

    def call(self, command, team=None):
        self.judge.hear(Call(Command(command), team))
        return self

    def restart(self, command, team=None, positioning=7.0):
        return self.call(command, team).move(positioning).call("START")

    def look(self, *contacts):
        self.time += STEP
        truth = self.truth()
        left = ball_exit(self.time, truth.ball, self.settings.field, self.settings.ball.radius)
        self.judge.look(truth, contacts, left)
        return self

    def move(self, seconds, **targets):
        self.velocity = {n: (Vec(*to) - self.at[n]) / seconds for n, to in targets.items()}
        for _ in range(round(seconds / STEP)):
            for name, velocity in self.velocity.items():
                self.at[name] += velocity * STEP
            self.look()
        return self

    def contact(self, name, kind, speed=3.0, other=None):
        return self.look(Contact(self.time, robot_id(name), kind, speed, other and robot_id(other)))

    def hold(self, name):
        self.holder = name
        return self.look()

    def kick(self, name, to, seconds=0.5):
        self.hold(name).holder = None
        return self.contact(name, "kick").move(seconds, ball=to)

    @property
    def fouls(self):
        return [f"{foul.team[0]}{foul.robot} {foul.kind}" for foul in self.judge.fouls]

    @property
    def outcomes(self):
        return [r.outcome for r in self.judge.rulings if isinstance(r, RestartResult)]

    @property
    def objection(self):
        (goal,) = [ruling for ruling in self.judge.rulings if isinstance(ruling, Goal)]
        return goal.disallowed
