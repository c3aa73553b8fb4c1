"""One line of the check's report."""

from typing import Literal

from attrs import frozen


@frozen
class Finding:
    """Unless all is well, `text` ends with the remedy. Only "failed" fails the check."""

    name: str
    status: Literal["ok", "warning", "failed"]
    text: str
