"""The libraries that only some teams need."""

from importlib.util import find_spec

from teamrt.errors import InputError

_LIBRARIES = {
    "camera": ("cv2", "OpenCV"),
    "can": ("can", "python-can"),
    "cluster": ("distributed", "Dask"),
    "ros2": ("cyclonedds", "Cyclone DDS (on arm64, see docs/ros2.md)"),
    "serial": ("serial", "pyserial"),
}


def require(extra: str, needed_by: str) -> None:
    module, library = _LIBRARIES[extra]
    if find_spec(module) is None:
        raise InputError(
            f"{needed_by} needs {library}; in teamrt's folder, run "
            f"`.venv/bin/pip install -c constraints.txt -e '.[{extra}]'`"
        )
