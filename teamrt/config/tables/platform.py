"""What a robot's body can do, and the built-in presets."""

from math import pi, pow
from typing import Literal

from attrs import evolve, frozen

from teamrt.config.tunable import tunable

PlatformName = Literal["msl", "omni4", "cambada", "isocrob", "scout"]


@frozen
class Platform:
    """The robot's body. A preset supplies every figure that is not given."""

    preset: PlatformName = tunable("msl", "", "built-in robot to start from")
    drive: Literal["omni", "differential"] = tunable("omni", "", "kind of wheels")
    wheel_angles: tuple[float, ...] = tunable(
        (pi / 3, pi, -pi / 3),
        "rad",
        "where each wheel sits, from straight ahead; positive speed turns the robot anticlockwise",
        minimum=-2 * pi,
        maximum=2 * pi,
    )
    wheel_radius: float = tunable(0.05, "m", "of each wheel", above=0, maximum=0.5)
    wheel_distance: float = tunable(0.2, "m", "from the centre to each wheel", above=0, maximum=1)
    max_wheel_speed: float = tunable(90.0, "rad/s", "limit of each wheel", above=0)
    max_wheel_acceleration: float = tunable(90.0, "rad/s²", "limit of each wheel", above=0)
    max_speed: float = tunable(4.0, "m/s", "limit of the body", above=0, maximum=10)
    max_acceleration: float = tunable(3.0, "m/s²", "limit of the body", above=0, maximum=20)
    max_turn_rate: float = tunable(6.0, "rad/s", "limit of the body", above=0)
    max_turn_acceleration: float = tunable(12.0, "rad/s²", "limit of the body", above=0)
    motor_lag: float = tunable(0.02, "s", "time constant of a wheel", minimum=0, maximum=0.5)
    mass: float = tunable(35.0, "kg", "of the whole robot", above=0, maximum=200)
    radius: float = tunable(0.25, "m", "of a circle round the body", above=0, maximum=1)
    height: float = tunable(0.8, "m", "of the body", above=0, maximum=2)
    camera_rate: float = tunable(50.0, "Hz", "frames, and so cycles", minimum=15, maximum=200)
    camera_range: float = tunable(9.0, "m", "within which the ball is seen", above=0)
    delay: float = tunable(0.06, "s", "from a camera frame to the wheels", minimum=0, maximum=0.5)
    camera_share: float = tunable(
        0.5, "", "part of the delay that passes before a frame arrives", minimum=0, maximum=1
    )
    handler: Literal["active", "passive"] = tunable(
        "active", "", "active wheels grip the ball; passive flippers only guide it"
    )
    hold_distance: float = tunable(0.3, "m", "from the centre to a held ball's centre", above=0)
    max_kick_speed: float = tunable(10.0, "m/s", "of the hardest kick", minimum=0, maximum=30)
    kick_gain: float = tunable(
        1.0, "", "share of that speed which full power really gives", minimum=0.1, maximum=3
    )
    kick_exponent: float = tunable(
        1.0, "", "bend of the kicker's curve; 1 is straight", minimum=0.2, maximum=5
    )
    lob_angle: float = tunable(
        0.6, "rad", "elevation of a lob; 0 if the kicker has none", minimum=0, maximum=1.3
    )
    push_faces: tuple[float, ...] = tunable(
        (2 * pi / 3, -2 * pi / 3),
        "rad",
        "outward direction of each flat face, from straight ahead",
        minimum=-2 * pi,
        maximum=2 * pi,
    )
    face_distance: float = tunable(0.19, "m", "from the centre to a flat face", above=0)
    kick_aim: float = tunable(
        0.0, "rad", "by which kicks leave to the left of straight ahead", minimum=-0.3, maximum=0.3
    )
    camera_height: float = tunable(
        0.7,
        "m",
        "from which a ball is seen; tells a lob if vision gives no height",
        minimum=0.2,
        maximum=3,
    )

    @property
    def camera_delay(self) -> float:
        """From the capture of a frame to its arrival."""
        return self.delay * self.camera_share

    @property
    def drive_delay(self) -> float:
        """From a command to the wheels or the kicker starting to obey it."""
        return self.delay - self.camera_delay

    @property
    def hardest_kick(self) -> float:
        """The speed that the ball really gains at full power."""
        return self.max_kick_speed * self.kick_gain

    def kick_command(self, speed: float) -> float:
        """What to ask of the kicker so that the ball gains `speed`, or as much as it can."""
        if speed <= 0 or speed >= self.hardest_kick:
            return self.max_kick_speed if speed > 0 else 0.0
        return self.max_kick_speed * pow(speed / self.hardest_kick, 1 / self.kick_exponent)


_MSL = Platform()
_PLAIN = evolve(_MSL, push_faces=(), lob_angle=0.0, camera_rate=25.0)

PLATFORMS: dict[PlatformName, Platform] = {
    "msl": _MSL,
    "omni4": evolve(_MSL, preset="omni4", wheel_angles=(pi / 4, 3 * pi / 4, -3 * pi / 4, -pi / 4)),
    "cambada": evolve(_PLAIN, preset="cambada", max_speed=2.2, max_wheel_speed=56.0, delay=0.165),
    # Only the wheels limit this robot: its body figures are the most that they can give.
    "isocrob": evolve(
        _PLAIN,
        preset="isocrob",
        wheel_radius=0.1,
        max_wheel_speed=30.0,
        max_wheel_acceleration=22.0,
        max_speed=3.47,
        max_acceleration=2.55,
        max_turn_rate=15.0,
        max_turn_acceleration=11.0,
        mass=22.8,
        delay=0.04,
        handler="passive",
        max_kick_speed=6.0,
    ),
    "scout": evolve(
        _PLAIN,
        preset="scout",
        drive="differential",
        wheel_angles=(pi / 2, -pi / 2),
        wheel_radius=0.1,
        wheel_distance=0.17,
        max_wheel_speed=10.0,
        max_wheel_acceleration=15.0,
        max_speed=0.8,
        max_acceleration=1.0,
        max_turn_rate=4.0,
        max_turn_acceleration=6.0,
        mass=25.0,
        radius=0.21,
        hold_distance=0.28,
        handler="passive",
        max_kick_speed=4.0,
    ),
}
