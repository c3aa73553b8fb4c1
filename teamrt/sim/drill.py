"""A drill: one scenario, as a value and as a file. Everything in it is in our team's frame."""

import logging
from collections.abc import Iterator, Mapping, Sequence
from math import radians
from pathlib import Path
from typing import Any, Literal

from attrs import Factory, asdict, evolve, frozen

from teamrt.config.consistency import contradictions
from teamrt.config.lab_field import (
    LAB_SCALE,
    on_league_field,
)
from teamrt.config.schema import nearest
from teamrt.config.settings import Settings
from teamrt.config.structure import structure
from teamrt.config.tables.field import Field
from teamrt.config.tables.platform import PlatformName
from teamrt.config.tables.rough import Conditions
from teamrt.config.toml_file import read_toml
from teamrt.errors import InputError
from teamrt.sim.drill_entries import FASTEST, DrillBall, DrillCall, DrillMove, DrillRobot, SpareBall
from teamrt.sim.drill_fitting import fit_drill, headings_in_degrees
from teamrt.sim.drill_settings import changed_by
from teamrt.sim.expectation import Expectation
from teamrt.sim.faults.kinds import OF_SOFTWARE, DrillFault
from teamrt.sim.physics.obstacle import Obstacle

__all__ = [
    "Drill",
    "DrillBall",
    "DrillCall",
    "DrillFault",
    "DrillMove",
    "DrillRobot",
    "Obstacle",
    "SpareBall",
    "load_drill",
]

_log = logging.getLogger(__name__)

_BUILT_IN = Path(__file__).parent / "drills"


@frozen
class Drill:
    duration: float
    description: str = ""
    #: None keeps the configuration's platform, which is `msl` unless it says otherwise.
    platform: PlatformName | None = None
    sensors: Literal["realistic", "ideal"] = "realistic"
    ball: DrillBall | None = None
    robots: tuple[DrillRobot, ...] = ()
    obstacles: tuple[Obstacle, ...] = ()
    referee: tuple[DrillCall, ...] = ()
    faults: tuple[DrillFault, ...] = ()
    always: tuple[Expectation, ...] = ()
    eventually: tuple[Expectation, ...] = ()
    #: Keys of the configuration's [field], and whole tables of it, that this drill replaces.
    field: Mapping[str, Any] = Factory(dict)
    settings: Mapping[str, Mapping[str, Any]] = Factory(dict)
    #: The sparring team that drives their robots; without one they run our software.
    opponent: Literal["idle", "chaser", "wall", "rusher"] | None = None
    moves: tuple[DrillMove, ...] = ()
    spare_balls: tuple[SpareBall, ...] = ()
    #: None keeps the configuration's, which are clean unless it says otherwise.
    conditions: Conditions | None = None
    #: Drawn for the league's field and keeper, and moved to the team's, as built-in drills are.
    fit_to_field: bool = False
    #: It cannot be passed in a lab, so it is then played on the league's field instead.
    needs_room: bool = False

    def __attrs_post_init__(self) -> None:
        if not 0 < self.duration <= 86400:
            raise ValueError(
                f"duration: {self.duration} is impossible; "
                "give more than 0 seconds and at most 86400, which is one day"
            )
        ids = [(robot.team, robot.id) for robot in self.robots]
        for index, (team, number) in enumerate(ids):
            if (team, number) in ids[:index]:
                raise ValueError(
                    f'robots[{index + 1}].id: team "{team}" already has a {number}; use another'
                )
        if problem := next(self._loose_ends(), None):
            raise ValueError(problem)
        for table, entries in (("always", self.always), ("eventually", self.eventually)):
            for index, expected in enumerate(entries, 1):
                if problem := self._uncheckable(expected):
                    raise ValueError(f"{table}[{index}]: {problem}")

    def _loose_ends(self) -> Iterator[str]:
        ids = [(robot.team, robot.id) for robot in self.robots]
        tables: dict[str, Sequence[DrillFault | DrillMove]] = {
            "faults": self.faults,
            "moves": self.moves,
        }
        for table, entries in tables.items():
            for index, entry in enumerate(entries, 1):
                if entry.robot is not None and (entry.team, entry.robot) not in ids:
                    lack = f'team "{entry.team}" has no {entry.robot}'
                    yield f"{table}[{index}].robot: {lack}; name one of [[robots]]"
        for index, move in enumerate(self.moves, 1):
            if move.ball is not None and self.ball is None:
                yield f"moves[{index}].ball: there is no ball to move; add [ball]"
        if self.opponent is None:
            return
        if all(robot.team == "us" for robot in self.robots):
            yield 'opponent: has no robots; add [[robots]] with team = "them"'
        for index, robot in enumerate(self.robots, 1):
            if robot.team == "them" and robot.task != "play":
                yield f"robots[{index}].task: a sparring robot takes none; leave this out"
        for index, fault in enumerate(self.faults, 1):
            if fault.team == "them" and fault.kind in OF_SOFTWARE:
                yield f'faults[{index}].kind: a sparring robot has no agent and no radio; use "off"'

    def _uncheckable(self, expected: Expectation) -> str | None:
        numbers = [robot.id for robot in self.robots if robot.team == expected.team]
        if expected.robot is not None and expected.robot not in numbers:
            return f'team "{expected.team}" has no robot {expected.robot}; name one of [[robots]]'
        if expected.needs_robot and not numbers:
            return f'team "{expected.team}" has no robots; add one, or write ball = true'
        if expected.needs_ball and self.ball is None:
            return "speaks of the ball; add [ball]"
        if expected.after > self.duration:
            return f"begins after the drill's end; keep `after` within {self.duration:g} s"
        return None

    def applied_to(self, settings: Settings, source: str = "drill") -> Settings:
        """The settings as this drill changes them."""
        drill = self.fitted_to(settings, source)
        settings = changed_by(drill, settings, source)
        numbers = dict.fromkeys((*settings.team.robots, *(robot.id for robot in drill.robots)))
        problems = (*contradictions(settings), *drill._impossibilities(settings))
        if problems:
            raise InputError(f"{source}: {problems[0]}")
        return evolve(settings, team=evolve(settings.team, robots=tuple(numbers)))

    def fitted_to(self, settings: Settings, source: str = "drill") -> "Drill":
        """The drill as it is played with these settings; see `fit_to_field`."""
        if not self.fit_to_field:
            return self
        tables = dict(self.settings)
        if settings.team.keeper_number != 1:
            team = {"robots": list(dict.fromkeys((1, *settings.team.robots))), "keeper": True}
            tables["team"] = {**team, **tables.get("team", {})}
        drill = evolve(self, fit_to_field=False, settings=tables)
        if self.leaves(settings.field):
            league = on_league_field(settings)
            tables["rules"] = asdict(league.rules) | dict(tables.get("rules", {}))
            return evolve(drill, field=asdict(league.field) | dict(self.field), settings=tables)
        if self._sizes_the_field:
            return drill
        return fit_drill(drill, changed_by(drill, settings, source))

    def leaves(self, field: Field) -> bool:
        """Whether it is played on the league's field, for want of room on this one."""
        return self.fit_to_field and self.needs_room and field.scale < LAB_SCALE

    @property
    def _sizes_the_field(self) -> bool:
        return bool({"length", "width"} & {*self.field, *self.settings.get("field", ())})

    def _impossibilities(self, settings: Settings) -> Iterator[str]:
        field = settings.field
        for index, fault in enumerate(self.faults, 1):
            if misfit := fault.misfit(len(settings.platform.wheel_angles)):
                yield f"faults[{index}].{misfit}"
        places = {f"robots[{i}].pose": r.pose.position for i, r in enumerate(self.robots, 1)}
        speeds = {f"obstacles[{i}]": o.velocity for i, o in enumerate(self.obstacles, 1)}
        if self.ball is not None:
            places["ball.position"], speeds["ball"] = self.ball.position, self.ball.velocity
        for index, move in enumerate(self.moves, 1):
            if move.pose is not None:
                places[f"moves[{index}].pose"] = move.pose.position
            elif move.ball is not None:
                places[f"moves[{index}].ball"], speeds[f"moves[{index}]"] = move.ball, move.velocity
        for key, place in places.items():
            if not field.contains(place, field.border):
                x, y = field.length / 2 + field.border, field.width / 2 + field.border
                yield f"{key}: is beyond the barrier; keep x within ±{x:g} m and y within ±{y:g} m"
        for key, velocity in speeds.items():
            if velocity.length > FASTEST:
                yield f"{key}.velocity: is too fast; give at most {FASTEST:g} m/s"


def built_in_drills() -> dict[str, Path]:
    return {path.stem: path for path in sorted(_BUILT_IN.glob("*.toml"))}


def load_drill(name: str | Path) -> Drill:
    """A drill file, or the built-in drill of that name."""
    path, known = Path(name), built_in_drills()
    if not path.is_file() and str(name).lower() in known:
        path = known[str(name).lower()]
    elif not path.exists() and not path.suffix:
        raise InputError(
            f"{name}: no such drill or file; did you mean {nearest(str(name), known)}? "
            "`teamrt drill` lists the built-in ones"
        )
    built_in = {"fit_to_field": True} if path.parent == _BUILT_IN else {}
    drill = structure(built_in | read_toml(path), Drill, str(path))
    for key, heading in headings_in_degrees(drill):
        _log.warning(
            f"{path}: {key}: a heading of {heading:g} is more than a turn. "
            f"Headings are in radians; for {heading:g} degrees write {radians(heading):.2f}"
        )
    return drill
