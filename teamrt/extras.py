"""The libraries that only some robots need."""

from importlib.util import find_spec

from teamrt.errors import InputError


def require(module: str, package: str, extra: str) -> None:
    if find_spec(module) is None:
        raise InputError(
            f"drivers: the chosen driver needs {package}; in teamrt's folder, run "
            f"`.venv/bin/pip install -c constraints.txt -e '.[{extra}]'`"
        )
