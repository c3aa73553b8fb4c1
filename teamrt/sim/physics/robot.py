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
from teamrt.sim.physics.mouth import Mouth
from teamrt.sim.random_streams import stream
from teamrt.world.percepts import KickerReading, VisionFrame, WheelReading


@frozen
class Placement:
    """A robot to put on the field; the pose is in our team's frame."""

    team: Side
    number: int
    pose: Pose
    platform: Platform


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
        self.chassis = Chassis(platform, hidden, placement.pose)
        self.mouth = Mouth(self.chassis, platform, hidden, stream(seed, "kicker", *self.id))
        self.camera = Camera(
            self.chassis,
            platform,
            hidden,
            stream(seed, "camera", *self.id),
            ideal=ideal,
            mirrored=placement.team == "them",
            phase=phase,
        )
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
        return KickerReading(self.mouth.has_ball, self.mouth.is_charged(self._tick()))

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
