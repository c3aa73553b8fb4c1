"""Pictures from a device or a video file, each with its time on `time.monotonic`. These block."""

import logging
import time
from collections.abc import Iterator
from pathlib import Path
from threading import Event

import cv2

from drivers.camera.mirror import Array
from teamrt.config.settings import Settings
from teamrt.errors import InputError

_log = logging.getLogger(__name__)

_RETRY = 0.5  # s
_OLDEST_STAMP = 2.0  # s; a device's time that is further off is on another clock

Pictures = Iterator[tuple[float, Array]]


def pictures(settings: Settings, closing: Event) -> Pictures:
    """Ends with the file, or when `closing` is set. A lost device is waited for."""
    path = Path(settings.drivers.camera.source)
    if path.is_char_device():
        return _from_device(settings, closing)
    if path.is_file():
        return _from_file(path, settings.platform.camera_rate, closing)
    raise InputError(
        f"drivers.camera.source: there is no device or file {path}; "
        "plug the camera in, and look for it in /dev/v4l/by-id/"
    )


def _from_file(path: Path, usual_rate: float, closing: Event) -> Pictures:
    """In real time, so a slow computer skips frames as it would a camera's."""
    video = cv2.VideoCapture(str(path.absolute()))
    try:
        if not video.grab():
            raise InputError(f"drivers.camera.source: {path} is no video that OpenCV can read")
        rate = video.get(cv2.CAP_PROP_FPS)
        period, due = 1 / (rate if 1 <= rate <= 1000 else usual_rate), time.monotonic()
        while not closing.wait(max(0.0, due - time.monotonic())):
            if time.monotonic() < due + period:
                read, image = video.retrieve()
                if read:
                    yield due, image
            if not video.grab():
                _log.warning("camera: %s has ended", path)
                return
            due += period
    finally:
        video.release()


def _set_up(device: cv2.VideoCapture, settings: Settings) -> None:
    """The format comes first, since the sizes and rates on offer depend on it."""
    camera, rate = settings.drivers.camera, settings.platform.camera_rate
    if camera.format == "mjpeg":
        device.set(cv2.CAP_PROP_FOURCC, cv2.VideoWriter.fourcc(*"MJPG"))
    device.set(cv2.CAP_PROP_FRAME_WIDTH, camera.size[0])
    device.set(cv2.CAP_PROP_FRAME_HEIGHT, camera.size[1])
    device.set(cv2.CAP_PROP_FPS, rate)
    device.set(cv2.CAP_PROP_BUFFERSIZE, 2)  # one being filled, one being read
    if 0 < (granted := device.get(cv2.CAP_PROP_FPS)) < 0.9 * rate:
        other = 'drivers.camera.format = "mjpeg"' if camera.format == "any" else "a smaller size"
        _log.warning("camera: it gives %g Hz, not %g; try %s", granted, rate, other)


def _from_device(settings: Settings, closing: Event) -> Pictures:
    camera, said = settings.drivers.camera, False
    while not closing.is_set():
        device = cv2.VideoCapture(camera.source, cv2.CAP_V4L2)
        try:
            _set_up(device, settings)
            our_clock = False
            while not closing.is_set() and device.grab():
                now, stamp = time.monotonic(), device.get(cv2.CAP_PROP_POS_MSEC) / 1000
                read, image = device.retrieve()
                if read:
                    said = False
                    # Once it is known to be ours, an old stamp means an old picture.
                    our_clock = our_clock or 0 <= now - stamp < _OLDEST_STAMP
                    yield min(stamp, now) if our_clock else now - camera.latency, image
        finally:
            device.release()
        if not (said or closing.is_set()):
            said = True
            _log.warning("camera: no picture from %s; is it unplugged or in use?", camera.source)
        closing.wait(_RETRY)
