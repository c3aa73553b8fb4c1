"""Still pictures, for tuning: reading and writing them, tape marks, and drawing what was seen."""

import os
from math import pi
from pathlib import Path

import cv2
import numpy as np

from drivers.camera.colours import Label
from drivers.camera.detector import Detections, Detector
from drivers.camera.features import crossings
from drivers.camera.mirror import Array, pixels
from teamrt.config.settings import Settings
from teamrt.config.tables.camera import CameraSettings
from teamrt.errors import InputError
from teamrt.geometry import Vec
from teamrt.limits import PICTURE

_ZOOM = 2
_SETTLING_FRAMES = 20  # in which a device finds its exposure
_TAPE_STEP = 0.5  # px
_TAPE_FAN = np.radians(np.linspace(-1.0, 1.0, 5))
#: BGR, in the order of Label.
_PAINT = np.array(
    [(130, 0, 130), (0, 110, 0), (255,) * 3, (255, 90, 0), (0, 230, 230), (0, 120, 255), (0,) * 3],
    np.uint8,
)
_RED, _CYAN, _PINK, _GREY = (0, 0, 255), (255, 255, 0), (255, 80, 255), (200, 200, 200)


def read_picture(path: Path, camera: CameraSettings) -> Array:
    """An image, the first frame of a video, or a frame from a device."""
    if not (path.is_file() or path.is_char_device()):
        raise InputError(f"{path}: there is no such file; name an image, a video or a device")
    if path.is_file() and cv2.haveImageReader(str(path)):
        try:
            image = cv2.imread(str(path))
        except cv2.error:
            raise InputError(
                f"{path}: has more pixels than the limit of {PICTURE:,}; make it smaller"
            ) from None
    else:
        os.environ.setdefault("OPENCV_FFMPEG_LOGLEVEL", "0")  # our message says it better
        video = cv2.VideoCapture(str(path.absolute()))
        if path.is_char_device():
            video.set(cv2.CAP_PROP_FRAME_WIDTH, camera.size[0])
            video.set(cv2.CAP_PROP_FRAME_HEIGHT, camera.size[1])
            for _ in range(_SETTLING_FRAMES):
                video.grab()
        image = video.read()[1]
        video.release()
    if image is None:
        raise InputError(f"{path}: OpenCV finds no picture in it; try a PNG or JPEG file")
    return image


def write_picture(path: Path, image: Array) -> None:
    if not cv2.haveImageWriter(path.name):
        raise InputError(f"{path} names no image format; end it in .png or .jpg")
    try:
        path.write_bytes(cv2.imencode(path.suffix, image)[1].tobytes())
    except OSError as error:
        raise InputError(f"cannot write {path} ({error.strerror}); name another file") from None


def tape_radii(image: Array, detector: Detector, settings: Settings) -> list[float]:
    """Pixels from the centre to each white strip straight ahead. It needs no radial calibration."""
    radii = np.arange(0, max(image.shape), _TAPE_STEP)
    across, down = pixels(settings.drivers.camera, _TAPE_FAN[:, None], radii)
    fan = cv2.remap(image, across.astype("f4"), down.astype("f4"), cv2.INTER_LINEAR)
    ray = fan.mean(axis=0, keepdims=True).astype(np.uint8)
    _, first, end = crossings(detector.segmenter.labels(ray))
    return [round(radius, 1) for radius in ((first + end - 1) / 2 * _TAPE_STEP).tolist()]


def annotated(image: Array, detector: Detector, seen: Detections, settings: Settings) -> Array:
    """The picture with all that was found, and beside it the colour that each pixel counts as."""
    size = image.shape[1] * _ZOOM, image.shape[0] * _ZOOM
    canvas = cv2.resize(image, size)
    camera, mirror = settings.drivers.camera, detector.mirror

    def at(pixel: tuple[float, ...]) -> tuple[int, int]:
        return round((pixel[0] + 0.5) * _ZOOM), round((pixel[1] + 0.5) * _ZOOM)

    def write(text: str, point: Vec, colour: tuple[int, int, int]) -> None:
        across, down = at(mirror.pixel(point))
        for ink, weight in (((0, 0, 0), 3), (colour, 1)):
            cv2.putText(canvas, text, (across + 8, down - 4), 0, 0.5, ink, weight, cv2.LINE_AA)

    def ray(bearing: float, colour: tuple[int, int, int]) -> None:
        end = at(mirror.pixel(Vec.polar(camera.distances[-1], bearing)))
        cv2.line(canvas, at(camera.centre), end, colour, 1, cv2.LINE_AA)

    for distance, radius in zip(camera.distances, camera.radii, strict=True):
        cv2.circle(canvas, at(camera.centre), round(radius * _ZOOM), _GREY, 1, cv2.LINE_AA)
        write(f"{distance:g} m", Vec.polar(distance, 0.0), _GREY)
    ray(0.0, _GREY)
    write("left", Vec.polar(camera.distances[1], pi / 2), _GREY)
    for point in seen.line_points:
        cv2.circle(canvas, at(mirror.pixel(point)), 3, _RED, -1)
    for point in seen.obstacles:
        cv2.drawMarker(canvas, at(mirror.pixel(point)), _CYAN, cv2.MARKER_TILTED_CROSS, 14, 2)
        write(f"{point.length:.1f}", point, _CYAN)
    for ball in seen.balls:
        cv2.drawMarker(canvas, at(mirror.pixel(ball.position)), _CYAN, cv2.MARKER_CROSS, 14, 2)
        write(f"ball {ball.position.length:.1f}", ball.position, _CYAN)
    for goal in seen.goals.values():
        for bearing in goal.posts:
            ray(bearing, _PINK)
    labels = _PAINT[detector.segmenter.labels(image)]
    return np.hstack([canvas, cv2.resize(labels, size, interpolation=cv2.INTER_NEAREST)])


def unmatched_share(image: Array, detector: Detector) -> float:
    """Of the ground in view, how much has none of the colours."""
    labels = detector.segmenter.labels(detector.mirror.unwrap(image))[detector.mirror.clear]
    return float((labels == Label.NOTHING.value).mean()) if labels.size else 1.0
