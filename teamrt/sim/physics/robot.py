"""One simulated robot, as its software meets it."""

from collections.abc import Callable, Sequence
from math import inf

from attrs import frozen

from teamrt.config.tables.platform import Platform
from teamrt.config.tables.simulator import SimulatorSettings
from teamrt.game.commands import Side
from teamrt.geometry import Pose, Twist, wrap
from teamrt.motion.commands import Kick
from teamrt.record.truth import RobotId, RobotTruth
from teamrt.sim.physics.camera import Camera
from teamrt.sim.physics.chassis import Chassis
from teamrt.sim.physics.errors import RobotErrors
from teamrt.sim.physics.mouth import Mouth
from teamrt.sim.physics.rough_camera import RoughCamera
from teamrt.sim.random_streams import stream
from teamrt.world.percepts import KickerReading, VisionFrame, WheelReading


@frozen
class Placement:
    """A robot to put on the field; the pose is in our team's frame."""

    team: Side
    number: int
    pose: Pose
    platform: Platform
    #: A sparring team's robot has no lasting errors, whatever the conditions.
    sparring: bool = False


class Robot:
    """Software uses the methods above `truth`; the attributes are the simulator's."""

    def __init__(
        self,
        placement: Placement,
        hidden: SimulatorSettings,
        tick: Callable[[], int],
        *,
        seed: int,
        ideal: bool,
        phase: int,
    ) -> None:
        self.id: RobotId = (placement.team, placement.number)
        self.platform = platform = placement.platform
        rough = hidden.conditions == "rough" and not placement.sparring
        self._chance = stream(seed, "errors", *self.id)
        self.errors = RobotErrors.drawn(hidden, platform, self._chance) if rough else RobotErrors()
        hidden = self.errors.applied_to(hidden)
        self.chassis = Chassis(platform, hidden, placement.pose, self.errors.wheel_sizes)
        kicks = stream(seed, "kicker", *self.id)
        self.mouth = Mouth(self.chassis, platform, hidden, kicks, self.errors.kick_aim)
        mount = self.chassis, platform, hidden, stream(seed, "camera", *self.id)
        mirrored = placement.team == "them"
        self.camera = (
            RoughCamera(*mount, self.errors, mirrored=mirrored, phase=phase)
            if rough and not ideal
            else Camera(*mount, ideal=ideal, mirrored=mirrored, phase=phase)
        )
        self._mouth_misses = 0.0 if ideal else self.errors.mouth_misses
        self.powered = True
        #: The latest tick in which the ball pressed on the body.
        self.ball_tick = -inf
        self._tick = tick
        self._random = stream(seed, "encoders", *self.id).random
        # An even spread this wide has the stated deviation, and is far cheaper than a bell.
        self._spread = 0.0 if ideal else hidden.encoder_noise * 12**0.5

    def drive(self, speeds: Sequence[float]) -> None:
        """Command the wheels, in rad/s. Anything but one finite number per wheel brakes."""
        self.chassis.command(self._tick(), speeds if self.powered else ())

    def grip(self, on: bool) -> None:
        self.mouth.grip(self._tick(), on and self.powered)

    def kick(self, kick: Kick) -> None:
        if self.powered:
            self.mouth.kick(self._tick(), kick)

    def wheels(self) -> WheelReading:
        random, spread = self._random, self._spread
        speeds = [speed * (1 + spread * (random() - 0.5)) for speed in self.chassis.wheel_speeds]
        return WheelReading(tuple(speeds), 1.0)

    def kicker(self) -> KickerReading:
        has_ball = self.mouth.has_ball and self._chance.random() >= self._mouth_misses
        return KickerReading(has_ball, self.mouth.is_charged(self._tick()))

    def take_frames(self) -> tuple[VisionFrame, ...]:
        """The frames that have arrived since the last call, in this robot's own team's frame."""
        return self.camera.take_frames(self._tick())

    def truth(self) -> RobotTruth:
        body = self.chassis
        pose = Pose(body.x, body.y, wrap(body.heading))
        velocity = Twist(body.vx, body.vy, body.omega)
        touches = self.mouth.gripping or self.ball_tick >= self._tick() - 1
        return RobotTruth(*self.id, pose, velocity, self.mouth.has_ball, touches, self.powered)

    def switch(self, *, on: bool) -> None:
        """Without power the wheels brake, the handler lets go and the camera takes no frames."""
        if on != self.powered:
            self.powered = on
            self.camera.due = self._tick() if on else inf
            self.drive(())
            self.grip(False)
