"""Settings of the recordings that agents and the coach keep."""

from os.path import expanduser
from pathlib import Path

from attrs import frozen

from teamrt.config.tunable import tunable


@frozen
class RecordSettings:
    """What agents and the coach keep on disk."""

    enabled: bool = tunable(True, "", "whether agents and the coach record")
    # Not from the configuration's own folder, which a service may not write to.
    folder: str = tunable("recordings", "", "where they go, relative to the working directory")
    max_size: float = tunable(
        2000.0, "MB", "of all recordings in the folder; the oldest are deleted", minimum=1
    )
    min_free: float = tunable(200.0, "MB", "left on the disk, at which recording stops", minimum=0)

    @property
    def path(self) -> Path:
        return Path(expanduser(self.folder))  # noqa: PTH111 - Path's own raises for an unknown user
