"""What team members tell each other: whole states, repeated every round, in the field frame."""

from attrs import Factory, frozen

from teamrt.game.state import GameState
from teamrt.geometry import STILL, ZERO, Pose, Twist, Vec
from teamrt.link.defects import Capability, lost
from teamrt.link.detail import Detail
from teamrt.link.learnt import Learnt
from teamrt.link.manual import ManualOrder
from teamrt.link.plays import PlayRecord, PlayState
from teamrt.link.safety import SafetyStatus
from teamrt.value import quick

COACH = 0
"""The coach's member number; robots go by their shirt numbers."""

BENCH = "bench"
"""The role of a robot that must be off the field."""

_FREE = SafetyStatus()


@quick
@frozen
class SeenBall:
    """The ball as the sender's own camera has it, at the moment of the report."""

    position: Vec
    velocity: Vec = ZERO
    height: float = 0.0
    #: One standard deviation of the position, in metres.
    uncertainty: float = 0.1
    #: Seconds since it was last in a frame.
    age: float = 0.0
    vertical_speed: float = 0.0
    #: The part of its velocity that it will lose by sliding.
    slip: Vec = ZERO


@quick
@frozen
class SeenOpponent:
    position: Vec
    velocity: Vec = ZERO
    #: One standard deviation of the position, in metres.
    uncertainty: float = 0.125


@frozen
class PushTarget:
    """Where the receiver of a pass is to push the ball, instead of catching it."""

    target: Vec
    speed: float
    #: The robot that is to have it there; 0 for a shot.
    receiver: int = 0


@frozen
class PassPlan:
    """A pass that the sender is about to play, or has just played."""

    receiver: int
    target: Vec
    #: At the kick; the ball slides, and arrives much slower.
    speed: float
    kicked: bool = False
    onward: PushTarget | None = None
    #: The sender has pushed the ball without holding it; with receiver 0, at the goal.
    pushed: bool = False


@quick
@frozen
class Health:
    battery: float | None = None
    can_kick: bool = True
    stuck: bool = False
    #: Why this robot cannot play, in plain words; empty when it can.
    faults: tuple[str, ...] = ()
    safety: SafetyStatus = _FREE
    #: What it has found to be wrong with itself: names from `teamrt.link.defects`.
    defects: tuple[str, ...] = ()
    #: The skills that have failed and wait to be tried again: "name: error", or the name alone.
    suspended: tuple[str, ...] = ()

    @property
    def can_drive(self) -> bool:
        return self._can(Capability.DRIVE)

    @property
    def can_see(self) -> bool:
        return self._can(Capability.SEE)

    @property
    def can_localise(self) -> bool:
        return self._can(Capability.LOCALISE)

    @property
    def can_grip(self) -> bool:
        return self._can(Capability.GRIP)

    def _can(self, capability: Capability) -> bool:
        return not self.defects or capability not in lost(self.defects)


@quick
@frozen
class Relay:
    """The heart of the newest orders that the sender had from the coach itself."""

    game: GameState
    hold: str | None
    #: Seconds since the coach gave them.
    age: float


@frozen
class SharedValue:
    """A value of the team's own type."""

    name: str
    #: The value, packed by the same rules as a message.
    data: bytes
    #: Seconds since a skill shared it.
    age: float = 0.0


@frozen
class Assignment:
    robot: int
    role: str
    #: Where the formation or the set play wants the robot.
    place: Vec | None = None
    #: Where the opponent stands that it is to mark.
    mark: Vec | None = None
    #: Given by hand, so not to be swapped with whoever is sooner at the ball.
    forced: bool = False
    #: Keeps goal while the real keeper is still on the field, so the rules see a field player.
    stand_in: bool = False
    #: Which way a robot that was sent by hand is to face there.
    heading: float | None = None


@frozen
class Weight:
    """A mu-field's weight, changed while the team runs."""

    field: str
    term: str
    value: float


@quick
@frozen
class RobotReport:
    robot: int
    #: None until the robot has found itself.
    pose: Pose | None = None
    velocity: Twist = STILL
    ball: SeenBall | None = None
    opponents: tuple[SeenOpponent, ...] = ()
    has_ball: bool = False
    role: str = ""
    skill: str = ""
    target: Pose | None = None
    #: Seconds in which the sender could have the ball; None if it will not go for it.
    time_to_ball: float | None = None
    pass_plan: PassPlan | None = None
    health: Health = Factory(Health)
    #: A few corners of the way to the target.
    path: tuple[Vec, ...] = ()
    #: Seconds that the slowest of the latest cycles took; only a live agent measures it.
    cycle_time: float | None = None
    #: Sent only while the coach's `detail_for` names this robot.
    detail: Detail | None = None
    relay: Relay | None = None
    shared: tuple[SharedValue, ...] = ()
    #: Everybody's roles, from the robot that stands in for a silent coach.
    assignments: tuple[Assignment, ...] = ()
    #: A checksum of the mu-field weights in use, by which the coach sees who has its changes.
    weights_mark: int = 0
    #: The sender has answered the pass that is offered to it.
    receiving: bool = False
    #: The sender keeps the goal.
    keeper: bool = False
    #: The sender takes no part in play: it is on the bench, driven by hand, or without a role.
    sidelined: bool = False
    #: The play that the sender has a part in, and for a moment the one that has just ended.
    play: PlayState | None = None
    #: Milliseconds on the sender's clock; sent only while it has a manual order.
    clock: int | None = None
    #: The settings that the sender has learnt in play.
    learnt: Learnt | None = None


@quick
@frozen
class CoachOrders:
    game: GameState = Factory(GameState)
    #: Why every robot must stand still whatever the game state says; None in normal play.
    hold: str | None = None
    assignments: tuple[Assignment, ...] = ()
    #: The robots whose reasons somebody is looking at.
    detail_for: tuple[int, ...] = ()
    weights: tuple[Weight, ...] = ()
    #: The plays that have been tried in this match.
    plays: tuple[PlayRecord, ...] = ()
    #: One for each robot that a person has taken over.
    manual: tuple[ManualOrder, ...] = ()
    #: The robots that a person has just released. A robot acts when its number appears.
    released: tuple[int, ...] = ()


Message = RobotReport | CoachOrders


@frozen
class Heard:
    """A message, and the moment on the receiver's clock that it describes."""

    message: Message
    time: float
