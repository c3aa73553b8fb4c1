"""Writes a recording or a league log as MCAP with a 3D scene, for Lichtblick and Foxglove."""

from collections.abc import Iterator
from typing import Any, BinaryIO

from mcap.writer import Writer

from coach.dashboard.moment import Moment
from coach.replay.scene import FRAME, field_scene, play_scene
from coach.replay.source import Source
from teamrt.config.tables.field import Field
from teamrt.record.codec import encode
from teamrt.record.foxglove import FrameTransforms, SceneUpdate, Time
from teamrt.record.writer import register_channels

FIELD, PLAY, FRAMES = "/scene/field", "/scene/play", "/tf"

_PERIOD = 0.05  # s; the link's round, and smooth to the eye


def export(source: Source, file: BinaryIO) -> int:
    """Returns how many moments it drew."""
    mcap = Writer(file)
    mcap.start(library="teamrt")
    source.copy_to(mcap)
    topics = ((FIELD, SceneUpdate), (PLAY, SceneUpdate), (FRAMES, FrameTransforms))
    channels = register_channels(mcap, topics, "foxglove")
    count = 0
    for count, moment in enumerate(_moments(source), 1):
        stamp = source.first_stamp + round(moment.time * 1e9)
        time = Time(*divmod(stamp, 10**9))
        play, frames = play_scene(moment, source.settings, time)
        messages: dict[str, object] = {FRAMES: frames, PLAY: play}
        if count == 1:
            messages[FIELD] = field_scene(source.settings.field, time)
        for topic, message in messages.items():
            mcap.add_message(channels[topic], stamp, encode(message), stamp, count - 1)
    mcap.finish()  # type: ignore[no-untyped-call]
    return count


def layout(field: Field) -> dict[str, Any]:
    """The viewers hide each topic until it is switched on; this shows ours, on the whole field."""
    panel = {
        "followTf": FRAME,
        "cameraState": {
            "perspective": True,
            "distance": 1.3 * field.length,
            "phi": 45,
            "thetaOffset": 0,
        },
        "scene": {"transforms": {"showLabel": False, "axisScale": 0, "lineWidth": 0}},
        "topics": {topic: {"visible": True, "showOutlines": False} for topic in (FIELD, PLAY)},
    }
    return {
        "configById": {"3D!teamrt": panel},
        "layout": "3D!teamrt",
        "globalVariables": {},
        "userNodes": {},
        "playbackConfig": {"speed": 1},
    }


def _moments(source: Source) -> Iterator[Moment]:
    """It leaps over times with nothing to see, which in a league log may be hours."""
    time = 0.0
    while time <= source.duration:
        moment = source.moment(time)
        yield moment
        empty = not (moment.heard or moment.truth or moment.opponents)
        later = source.step(time, True) if empty else time
        if empty and later <= time:
            return
        time = max(round(time + _PERIOD, 6), later)
