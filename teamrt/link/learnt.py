"""The settings that a robot has learnt in play."""

from attrs import fields, frozen

from teamrt.config.settings import Settings


@frozen
class Learnt:
    """Each is the value for the setting of its name; None until there is evidence."""

    range_scale: float | None = None
    camera_skew: float | None = None
    lasting_noise: float | None = None
    obstacle_offset: float | None = None
    delay: float | None = None
    deceleration: float | None = None
    roll_share: float | None = None
    slide_deceleration: float | None = None
    kick_gain: float | None = None
    kick_aim: float | None = None

    def tables(self, settings: Settings) -> dict[str, dict[str, float]]:
        """As tables of `team.toml`, for a robot with these settings."""
        tables: dict[str, dict[str, float]] = {}
        for name, table in TABLES.items():
            if (value := getattr(self, name)) is not None:
                tables.setdefault(table, {})[name] = value
        if self.delay:  # all of the difference is the wheels'
            share = min(settings.platform.camera_delay / self.delay, 1.0)
            tables["platform"]["camera_share"] = round(share, 4)
        return tables


#: The table that each setting is in.
TABLES = dict(
    zip(
        (field.name for field in fields(Learnt)),
        ("world",) * 4 + ("platform",) + ("ball",) * 3 + ("platform",) * 2,
        strict=True,
    )
)
