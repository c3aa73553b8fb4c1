"""What the agent believes and plans, on topics that RViz draws."""

from collections.abc import Iterator
from contextlib import closing, contextmanager
from math import inf

from drivers.ros2 import messages
from drivers.ros2.conventions import header, pose_message
from drivers.ros2.dds import Participant
from teamrt.agent.cycle import CycleInput, CycleOutput
from teamrt.agent.tasks import Observer
from teamrt.config.settings import Settings
from teamrt.geometry import Pose, Vec
from teamrt.world.ends import attacks_minus_x

_PERIOD = 0.1  # s
_TOPICS: dict[str, type] = {
    "pose": messages.PoseStamped,
    "ball": messages.PoseArray,
    "opponents": messages.PoseArray,
    "path": messages.Path,
}


class _Publisher:
    def __init__(self, settings: Settings, robot: int, participant: Participant) -> None:
        self._settings, self._now = settings, participant.now
        self._publish = {
            name: participant.writer(settings.drivers.ros2.resolve(f"teamrt/{name}", robot), kind)
            for name, kind in _TOPICS.items()
        }
        self._due = -inf
        self._in_venue = False

    def __call__(self, given: CycleInput, output: CycleOutput) -> None:
        if given.frames:
            self._in_venue = given.frames[-1].in_venue
        if given.now < self._due:
            return
        self._due = given.now + _PERIOD
        settings, seen = self._settings, output.world.present
        # The map stays where it is when the team's frame turns at half-time.
        turned = self._in_venue and attacks_minus_x(settings.ends, output.world.orders.game.period)
        stamp = header(self._now(), settings.drivers.ros2.map_frame)

        def placed(position: Vec, heading: float, height: float = 0.0) -> messages.Pose:
            pose = Pose(position.x, position.y, heading)
            return pose_message(pose.mirrored() if turned else pose, height)

        me, radius = placed(seen.me.position, seen.me.pose.heading), settings.ball.radius
        balls = [placed(b.position, b.velocity.angle, radius + b.height) for b in [seen.ball] if b]
        opponents = [placed(each.position, each.velocity.angle) for each in seen.opponents]
        route = (seen.me.position, *output.steering.path) if output.steering.path else ()
        path = [messages.PoseStamped(stamp, placed(at, 0.0)) for at in route]
        if seen.me.localised:
            self._publish["pose"](messages.PoseStamped(stamp, me))
        self._publish["ball"](messages.PoseArray(stamp, balls))
        self._publish["opponents"](messages.PoseArray(stamp, opponents))
        self._publish["path"](messages.Path(stamp, path))


@contextmanager
def publishing(settings: Settings, robot: int) -> Iterator[Observer]:
    """An observer of the agent's cycles, which publishes ten of them a second."""
    with closing(Participant(settings.drivers.ros2)) as participant:
        yield _Publisher(settings, robot, participant)
