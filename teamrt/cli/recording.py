"""The switch with which the live commands overrule `record.enabled`."""

from typing import Annotated

import typer
from attrs import evolve

from teamrt.config.settings import Settings

RecordSwitch = Annotated[
    bool | None, typer.Option("--record/--no-record", help="Overrides record.enabled.")
]


def with_recording(settings: Settings, enabled: bool | None) -> Settings:
    if enabled is None:
        return settings
    return evolve(settings, record=evolve(settings.record, enabled=enabled))
