"""The lasting errors of one robot and of the carpet, drawn from the seed in rough conditions."""

from math import pi
from random import Random

from attrs import evolve, frozen

from teamrt.config.tables.platform import Platform
from teamrt.config.tables.simulator import SimulatorSettings
from teamrt.geometry import ZERO, Vec


@frozen
class RobotErrors:
    """How one robot differs from its settings. The defaults are a perfect robot."""

    #: Share by which far things look too far.
    range_error: float = 0.0
    mirror_offset: Vec = ZERO
    camera_skew: float = 0.0
    late_stamps: float = 0.0
    extra_delay: float = 0.0
    #: Each wheel's size as a share of the stated one; none if all are right.
    wheel_sizes: tuple[float, ...] = ()
    kick_gain: float = 1.0
    kick_aim: float = 0.0
    mouth_misses: float = 0.0

    @classmethod
    def drawn(cls, hidden: SimulatorSettings, platform: Platform, chance: Random) -> "RobotErrors":
        rough = hidden.rough

        def up_to(most: float) -> float:
            return chance.uniform(-most, most)

        return cls(
            range_error=up_to(rough.range_error),
            mirror_offset=Vec.polar(rough.mirror_offset, up_to(pi)),
            camera_skew=up_to(rough.camera_skew),
            # No stamp can be later than the frame's arrival.
            late_stamps=min(chance.uniform(0.0, rough.late_stamps), platform.camera_delay),
            extra_delay=chance.uniform(*rough.extra_delay),
            kick_gain=chance.uniform(*rough.kick_gain),
            kick_aim=up_to(rough.kick_aim),
            wheel_sizes=tuple(1 + up_to(rough.wheel_error) for _ in platform.wheel_angles),
            mouth_misses=rough.mouth_misses,
        )

    def applied_to(self, hidden: SimulatorSettings) -> SimulatorSettings:
        """The simulator's figures for this robot."""
        return evolve(
            hidden,
            extra_delay=hidden.extra_delay + self.extra_delay,
            kick_gain=hidden.kick_gain * self.kick_gain,
        )


def with_carpet(hidden: SimulatorSettings, chance: Random) -> SimulatorSettings:
    """The simulator's figures on the carpet of this match."""
    if hidden.conditions == "clean":
        return hidden
    return evolve(
        hidden,
        ball_deceleration=chance.uniform(*hidden.rough.ball_deceleration),
        ball_roll_share=chance.uniform(*hidden.rough.ball_roll_share),
    )
