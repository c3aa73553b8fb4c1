"""Follows the referee's calls and the truth, and rules on fouls, goals and restarts."""

from collections.abc import Iterable, Mapping, Sequence
from math import inf

from teamrt.config.settings import Settings
from teamrt.config.tables.platform import Platform
from teamrt.game.commands import Call, Command
from teamrt.record.truth import RESTARTS, STOPPAGES, BallExit, Contact, RobotId, Truth
from teamrt.sim.judge.areas import AreaWatch, excuse_those_inside
from teamrt.sim.judge.ball_handling import DribbleWatch, LobWatch
from teamrt.sim.judge.collisions import collision_fouls
from teamrt.sim.judge.observation import Observation
from teamrt.sim.judge.possession import Possession
from teamrt.sim.judge.restart import RestartWatch
from teamrt.sim.judge.rulings import Foul, Goal, Ruling

_SAME_OFFENCE = 1.0  # s within which a robot's foul of one kind is still the one before


class Judge:
    """A pure core that gives no commands. It judges from START until a stoppage or a ball out."""

    def __init__(
        self, settings: Settings, platforms: Mapping[RobotId, Platform], truth: Truth
    ) -> None:
        self.rulings: list[Ruling] = []
        self.running = False
        self._scene = Observation(settings, platforms, truth)
        self._restart: RestartWatch | None = None
        self._shootout = False
        self._offences: dict[tuple[str, str, int], float] = {}
        self._new_spell()

    @property
    def fouls(self) -> list[Foul]:
        return [ruling for ruling in self.rulings if isinstance(ruling, Foul)]

    @property
    def ball_in_play(self) -> bool:
        return self.running and (self._restart is None or self._restart.played)

    @property
    def plays(self) -> tuple[RobotId, ...]:
        """The robots that touched the ball on purpose in the latest look."""
        return tuple(self._scene.plays)

    def is_lined_up(self) -> bool:
        """Whether every robot stands where the announced restart allows."""
        return self._restart is None or not any(self._restart.misplaced(at_start=True))

    def hear(self, call: Call) -> None:
        """A call made at the moment of the latest look."""
        command = call.command
        if command is Command.START and not self.running:
            self._start()
        elif command in RESTARTS:
            self._stop()
            shootout = self._shootout and command is Command.PENALTY
            if self._scene.truth.ball is not None:
                self._restart = RestartWatch(self._scene, call, shootout=shootout)
            excuse_those_inside(self._scene)
        elif command in STOPPAGES:
            self._stop()
            self._shootout = self._shootout or command is Command.END_GAME
        elif command in (Command.FIRST_HALF, Command.FIRST_HALF_OVERTIME):
            self._shootout = False

    def look(self, truth: Truth, contacts: Sequence[Contact], left: BallExit | None = None) -> None:
        """`contacts` are those since the look before; `left` is given once the ball is out."""
        self._scene.update(truth, contacts)
        if not self.running:
            return
        self._book(collision_fouls(self._scene))
        self._follow_restart()
        self._possession.look()
        self._book(self._areas.look(ball_in_play=self.ball_in_play))
        self._book(self._dribbles.look())
        self._book(self._lobs.look())
        if left is not None:
            self._stop()
            if left.scorer:
                objection = self._possession.objection(left.scorer)
                self.rulings.append(
                    Goal(round(left.time, 3), left.scorer, objection, self._shootout)
                )

    def _new_spell(self) -> None:
        scene, restart = self._scene, self._restart
        command, taker = (restart.command, restart.team) if restart else (None, None)
        self._possession = Possession(scene, command, taker)
        self._areas = AreaWatch(scene)
        self._dribbles, self._lobs = DribbleWatch(scene), LobWatch(scene)

    def _start(self) -> None:
        self.running = True
        self._new_spell()
        if self._restart is None:
            excuse_those_inside(self._scene)
        else:
            self._book(self._restart.start())

    def _stop(self) -> None:
        self._close_restart()
        self.running = False

    def _follow_restart(self) -> None:
        if (restart := self._restart) is None:
            return
        if not restart.over:
            self._book(restart.look())
        if restart.expired:
            self._possession.restart_expired()
        if restart.over:
            self._close_restart()

    def _close_restart(self) -> None:
        if self._restart and (result := self._restart.result()):
            self.rulings.append(result)
        self._restart = None

    def _book(self, fouls: Iterable[Foul]) -> None:
        for foul in fouls:
            offence = foul.kind, foul.team, foul.robot
            if foul.time - self._offences.get(offence, -inf) > _SAME_OFFENCE:
                self.rulings.append(foul)
            self._offences[offence] = foul.time
