"""Feeds a WorldModel a scripted scene through a noisy camera that is 30 ms late."""

from random import Random

from teamrt.config.settings import Settings
from teamrt.geometry import ORIGIN, STILL, ZERO, Pose, Vec
from teamrt.link.messages import Heard
from teamrt.safety.reasons import EFFECTS
from teamrt.safety.senses import sensor_causes
from teamrt.world.model import WorldModel
from teamrt.world.percepts import BallSighting, DriveReport, KickerReading, VisionFrame

PERIOD = 0.02
DELAY = 0.03


class Scene:
    """Change its attributes between steps. They describe the moment of the next capture."""

    def __init__(self, settings=None, seed=1, noise=1.0):
        self.model = WorldModel(settings or Settings(), 2)
        self._chance, self._noise = Random(seed), noise
        self.time = 0.0
        self.pose = self._odometer = ORIGIN
        #: In the robot's frame. `slip` is added to the true motion, unknown to the wheels.
        self.wheels, self.slip = STILL, ZERO
        self.ball, self.ball_velocity, self.height = None, ZERO, 0.0
        self.hidden, self.false_balls, self.sensor = False, [], None
        #: Pairs of position and velocity.
        self.bodies = []
        self.reports = []
        #: Turns the true pose into the one that the camera reports.
        self.fix = lambda pose: pose

    def step(self):
        self.time += PERIOD
        moved = self.pose.driven(self.wheels, PERIOD)
        self.pose = Pose(
            moved.x + self.slip.x * PERIOD, moved.y + self.slip.y * PERIOD, moved.heading
        )
        self._odometer = self._odometer.driven(self.wheels, PERIOD)
        self.bodies = [(at + velocity * PERIOD, velocity) for at, velocity in self.bodies]
        balls = [BallSighting(self._seen(at)) for at in self.false_balls]
        if self.ball:
            self.ball += self.ball_velocity * PERIOD
            if not self.hidden:
                height = self.height and max(0.0, self.height + self._gauss(0.03))
                balls.append(BallSighting(self._seen(self.ball), height))
        x, y, heading = self.pose.x, self.pose.y, self.pose.heading
        fix = self.fix(
            Pose(x + self._gauss(0.02), y + self._gauss(0.02), heading + self._gauss(0.008))
        )
        obstacles = tuple(self._seen(at) for at, _ in self.bodies)
        frame = VisionFrame(self.time, fix, tuple(balls), obstacles)
        now = self.time + DELAY
        drive = DriveReport(now, self.wheels, self._odometer.driven(self.wheels, DELAY))
        heard = [Heard(report, now - 0.02) for report in self.reports]
        return self.model.update(now, [frame], drive, KickerReading(self.sensor), heard)

    def run(self, seconds):
        return [self.step() for _ in range(round(seconds / PERIOD))]

    def after(self, seconds):
        return self.run(seconds)[-1]

    def _gauss(self, deviation):
        return self._chance.gauss(0.0, deviation * self._noise)

    def _seen(self, point):
        local = self.pose.to_local(point)
        along, across = 0.01 + 0.005 * local.length**2, 0.01 + 0.006 * local.length
        return local + Vec(self._gauss(along), self._gauss(across)).rotated(local.angle)


def faults(estimate):
    """What the safety machine makes of the senses."""
    causes = sensor_causes(estimate, DriveReport(0.0), Settings())
    return tuple(cause.words for cause in causes if EFFECTS[cause.reason].fault)
