"""The coach with no clock and no socket: calls and reports in, orders out."""

from attrs import frozen

from coach.manual import MANUAL, Lease
from coach.plan import Planner
from coach.play_records import PlayRecords
from coach.releases import Releases
from teamrt.config.settings import Settings
from teamrt.game.commands import Call
from teamrt.game.state import GameState
from teamrt.game.tracker import GameTracker
from teamrt.geometry import Vec
from teamrt.link.messages import CoachOrders, Heard, RobotReport, Weight
from teamrt.world.fusion import TeamView, fuse_reports

__all__ = ["Coach"]

_STOP_ALL = "Stop all was pressed"


@frozen
class Overview:
    """All that the coach knows at one moment, for those who only look."""

    orders: CoachOrders
    #: Each live robot's newest report with its age in seconds, by shirt number.
    reports: tuple[tuple[RobotReport, float], ...]
    view: TeamView


class Coach:
    """Relays the game state, fuses the robots' views and assigns their roles."""

    def __init__(self, settings: Settings) -> None:
        self.settings = settings
        self.tracker = GameTracker(settings.rules)
        #: Why the robots must stand still, whatever the referee last said.
        self.hold: str | None = None
        self.stopped = False
        self._weights: tuple[Weight, ...] = ()
        self._detail_for: tuple[int, ...] = ()
        self._heard: dict[int, Heard] = {}
        self._leases: dict[int, Lease] = {}
        self._releases = Releases()
        self.planner = Planner(settings)
        self.play_records = PlayRecords()

    def referee(self, call: Call, now: float) -> None:
        self.tracker.apply(call, now)

    def referee_lost(self, now: float) -> None:
        self.tracker.referee_lost(now)

    def set_hold(self, reason: str | None) -> None:
        self.hold = reason

    def stop_all(self, stopped: bool) -> None:
        """A hold of the user's, which nothing else lifts."""
        self.stopped = stopped

    def release(self, robot: int, now: float) -> None:
        """A person says that a robot which is locked or out of service may move again."""
        self._releases.press(robot, now)

    def force(
        self, robot: int, role: str | None, place: Vec | None, heading: float | None = None
    ) -> None:
        self._leases.pop(robot, None)
        self.planner.force(robot, role, place, heading)

    def drive(self, lease: Lease) -> None:
        """Take a robot out of play, until `force` hands it back."""
        self._leases[lease.order.robot] = lease
        self.planner.force(lease.order.robot, MANUAL)

    def set_weights(self, weights: tuple[Weight, ...]) -> None:
        self._weights = weights

    def ask_for_detail(self, robots: tuple[int, ...]) -> None:
        self._detail_for = robots

    def start_open_play(self, now: float) -> None:
        """Play with no referee, as a drill does."""
        self.tracker.start_open_play(now)

    def hear(self, heard: Heard) -> None:
        if isinstance(heard.message, RobotReport):
            known = self._heard.get(heard.message.robot)
            if known is None or heard.time >= known.time:
                self._heard[heard.message.robot] = heard

    def orders(self, now: float) -> CoachOrders:
        """Plan afresh, if that is due. The orders are the whole state, so any one is enough."""
        live = self._live(now)
        game = self.tracker.state(now)
        reports = [each.message for each in live if isinstance(each.message, RobotReport)]
        self._releases.update(now, reports)
        if self.planner.is_due(now, game, reports):
            self.planner.update(now, game, reports, fuse_reports(live, now, self.settings))
        self.play_records.update(now, reports)
        return self._orders(game, now)

    def situation(self, now: float) -> Overview:
        """A look that changes no plan."""
        live = self._live(now)
        return Overview(
            self._orders(self.tracker.state(now), now),
            tuple(
                (each.message, max(0.0, now - each.time))
                for each in live
                if isinstance(each.message, RobotReport)
            ),
            fuse_reports(live, now, self.settings),
        )

    def _orders(self, game: GameState, now: float) -> CoachOrders:
        hold = _STOP_ALL if self.stopped else self.hold
        return CoachOrders(
            game,
            hold,
            self.planner.assignments,
            self._detail_for,
            self._weights,
            plays=self.play_records.latest,
            manual=tuple(
                lease.for_robot(self._heard.get(robot), now)
                for robot, lease in self._leases.items()
            ),
            released=self._releases.robots,
        )

    def _live(self, now: float) -> list[Heard]:
        oldest = now - self.settings.agent.mate_timeout
        return [heard for _, heard in sorted(self._heard.items()) if heard.time >= oldest]
