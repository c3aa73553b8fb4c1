"""Replaces a file whole or not at all, also if the power fails."""

import os
import shutil
from pathlib import Path


def replace_file(path: Path, content: bytes) -> None:
    exists = path.exists()
    if exists:
        path.open("ab").close()  # renaming over a read-only file would succeed
    draft = path.with_name(f".{path.name}.{os.getpid()}.new")
    try:
        with draft.open("wb") as file:
            if exists:
                shutil.copymode(path, draft)
            file.write(content)
            file.flush()
            os.fsync(file.fileno())
        draft.replace(path)
    finally:
        draft.unlink(missing_ok=True)
