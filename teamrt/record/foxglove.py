"""Foxglove's standard messages for a 3D scene, as far as we draw with them.

Classes and fields bear the standard's names, since viewers know a message by those alone.
"""

from math import cos, sin
from typing import Any

from attrs import frozen

LINE_STRIP = 0


@frozen
class Time:
    sec: int = 0
    nsec: int = 0


@frozen
class Vector3:
    x: float = 0.0
    y: float = 0.0
    z: float = 0.0


@frozen
class Quaternion:
    x: float = 0.0
    y: float = 0.0
    z: float = 0.0
    w: float = 1.0

    @staticmethod
    def of_heading(heading: float) -> "Quaternion":
        return Quaternion(z=sin(heading / 2), w=cos(heading / 2))


@frozen
class Pose:
    position: Vector3 = Vector3()
    orientation: Quaternion = Quaternion()


@frozen
class Color:
    r: float
    g: float
    b: float
    a: float = 1.0


@frozen
class Solid:
    """A CubePrimitive or a SpherePrimitive."""

    pose: Pose
    size: Vector3
    color: Color


@frozen
class CylinderPrimitive:
    pose: Pose
    size: Vector3
    color: Color
    bottom_scale: float = 1.0
    top_scale: float = 1.0


@frozen
class LinePrimitive:
    type: int
    points: tuple[Vector3, ...]
    thickness: float
    color: Color
    pose: Pose = Pose()
    scale_invariant: bool = False
    colors: tuple[Color, ...] = ()
    indices: tuple[int, ...] = ()


@frozen
class TextPrimitive:
    pose: Pose
    text: str
    font_size: float
    color: Color
    billboard: bool = True
    scale_invariant: bool = False


@frozen
class SceneEntity:
    timestamp: Time
    frame_id: str
    id: str
    cubes: tuple[Solid, ...] = ()
    spheres: tuple[Solid, ...] = ()
    cylinders: tuple[CylinderPrimitive, ...] = ()
    lines: tuple[LinePrimitive, ...] = ()
    texts: tuple[TextPrimitive, ...] = ()
    #: Zero is for ever.
    lifetime: Time = Time()
    frame_locked: bool = True
    metadata: tuple[Any, ...] = ()
    arrows: tuple[Any, ...] = ()
    triangles: tuple[Any, ...] = ()
    models: tuple[Any, ...] = ()


@frozen
class SceneUpdate:
    """An entity replaces the one before with its id."""

    entities: tuple[SceneEntity, ...]
    deletions: tuple[Any, ...] = ()


@frozen
class FrameTransform:
    timestamp: Time
    parent_frame_id: str
    child_frame_id: str
    translation: Vector3
    rotation: Quaternion


@frozen
class FrameTransforms:
    transforms: tuple[FrameTransform, ...]
