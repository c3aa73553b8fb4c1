"""All settings of one robot or of the coach: the tables of `team.toml`."""

from collections.abc import Mapping
from typing import Any

from attrs import Factory, frozen

from teamrt.config.tables.agent import AgentSettings
from teamrt.config.tables.coach import DashboardSettings, RefboxSettings
from teamrt.config.tables.drivers import DriverSettings
from teamrt.config.tables.ends import EndSettings
from teamrt.config.tables.field import BallModel, Field
from teamrt.config.tables.handling import HandlingSettings
from teamrt.config.tables.keeper import KeeperSettings
from teamrt.config.tables.link import LinkSettings
from teamrt.config.tables.localisation import LocalisationSettings
from teamrt.config.tables.manual import ManualSettings
from teamrt.config.tables.motion import MotionSettings
from teamrt.config.tables.platform import Platform
from teamrt.config.tables.push import PushSettings
from teamrt.config.tables.record import RecordSettings
from teamrt.config.tables.rules import Rules
from teamrt.config.tables.safety import SafetySettings
from teamrt.config.tables.simulator import SimulatorSettings
from teamrt.config.tables.tactics import Formation, SetPlay, TacticsSettings
from teamrt.config.tables.world import WorldSettings
from teamrt.config.tunable import derived, tunable


@frozen
class TeamSettings:
    """Who we are."""

    name: str = tunable("teamrt", "", "shown to the referee box and used to find team-mates")
    robots: tuple[int, ...] = tunable(
        (1, 2, 3, 4, 5), "", "shirt numbers; the first is the keeper", minimum=1, maximum=99
    )
    keeper: bool = tunable(True, "", "false for a team in which every robot is a field player")

    @property
    def keeper_number(self) -> int | None:
        return self.robots[0] if self.keeper else None


@frozen
class Settings:
    """One member's settings, with that robot's overrides already applied."""

    team: TeamSettings = Factory(TeamSettings)
    platform: Platform = Factory(Platform)
    field: Field = Factory(Field)
    ends: EndSettings = Factory(EndSettings)
    ball: BallModel = Factory(BallModel)
    motion: MotionSettings = Factory(MotionSettings)
    handling: HandlingSettings = Factory(HandlingSettings)
    push: PushSettings = Factory(PushSettings)
    rules: Rules = Factory(Rules)
    agent: AgentSettings = Factory(AgentSettings)
    safety: SafetySettings = Factory(SafetySettings)
    world: WorldSettings = Factory(WorldSettings)
    localisation: LocalisationSettings = Factory(LocalisationSettings)
    drivers: DriverSettings = Factory(DriverSettings)
    link: LinkSettings = Factory(LinkSettings)
    refbox: RefboxSettings = Factory(RefboxSettings)
    dashboard: DashboardSettings = Factory(DashboardSettings)
    record: RecordSettings = Factory(RecordSettings)
    simulator: SimulatorSettings = Factory(SimulatorSettings)
    tactics: TacticsSettings = Factory(TacticsSettings)
    keeper: KeeperSettings = Factory(KeeperSettings)
    formations: Mapping[str, Formation] = Factory(dict)
    set_plays: Mapping[str, SetPlay] = Factory(dict)
    # The runtime knows no mu-field and no skill, so their tables wait here for the playbook.
    mu: Mapping[str, Mapping[str, float]] = Factory(dict)
    skills: Mapping[str, Mapping[str, Any]] = Factory(dict)
    manual: ManualSettings = Factory(ManualSettings)
    #: The markings and rule distances that were scaled to a small field, as "table.key".
    scaled: tuple[str, ...] = derived(())
