"""`teamrt init`: starts a team's configuration."""

import os
import secrets
from pathlib import Path
from typing import Annotated

import typer

from teamrt.cli.options import DEFAULT_CONFIG, described_tables
from teamrt.config.describe import template
from teamrt.errors import InputError

_KEY_BYTES = 32


def init(
    folder: Annotated[
        Path, typer.Argument(metavar="[DIR]", help="Where to write; made if missing.")
    ] = Path(),
) -> None:
    """Write a commented team.toml and a random team key. Never overwrites a file."""
    config = folder / DEFAULT_CONFIG
    try:
        folder.mkdir(parents=True, exist_ok=True)
        written = [
            _create(config, template(described_tables()), 0o666),
            _create(folder / "team.key", secrets.token_hex(_KEY_BYTES) + "\n", 0o600),
        ]
    except OSError as error:
        raise InputError(
            f"{error.filename or folder}: {error.strerror}; name a folder that you can write to"
        ) from None
    if not any(written):
        raise InputError(
            f"{config}: exists already, as does team.key; edit it, or name another folder"
        )
    typer.echo(f"Edit {config}, then run: teamrt check --config {config}")
    typer.echo("Keep team.key secret, and out of version control.")


def _create(path: Path, text: str, mode: int) -> bool:
    """Whether the file is new. It has its mode from the start, so a key is never readable."""
    try:
        descriptor = os.open(path, os.O_WRONLY | os.O_CREAT | os.O_EXCL, mode)
    except FileExistsError:
        typer.echo(f"Kept {path}")
        return False
    try:
        with os.fdopen(descriptor, "w", encoding="utf-8") as file:
            file.write(text)
    except OSError:
        path.unlink()  # The next run would keep half a file.
        raise
    typer.echo(f"Wrote {path}")
    return True
