"""`teamrt camera`: what the camera driver sees in a still picture."""

from math import degrees, isfinite
from pathlib import Path
from typing import TYPE_CHECKING, Annotated, Any

import typer

from teamrt.cli.options import ConfigOption, JsonOption, checked_settings
from teamrt.cli.output import print_json
from teamrt.config.settings import Settings
from teamrt.errors import InputError
from teamrt.geometry import Pose

if TYPE_CHECKING:
    from drivers.camera.mirror import Array


def _option(metavar: str, text: str) -> Any:
    return typer.Option(metavar=metavar, help=text, show_default=False)


def camera(
    image: Annotated[
        Path,
        typer.Argument(metavar="IMAGE", help="A picture, or a video or device to take one from."),
    ],
    out: Annotated[Path | None, _option("FILE", "Draw what was seen (PNG or JPEG).")] = None,
    pixel: Annotated[
        list[str] | None, _option("X,Y", "Tell this pixel's colour; may be repeated.")
    ] = None,
    tapes: Annotated[
        str | None, _option("M,M,...", "Calibrate by the nearest white strips ahead.")
    ] = None,
    render: Annotated[
        str | None, _option("X,Y,HEADING", "First render IMAGE from this pose (m, m, rad).")
    ] = None,
    robot: Annotated[int | None, _option("N", "Use this robot's own settings.")] = None,
    config: ConfigOption = None,
    json: JsonOption = False,
) -> None:
    """Show what the camera driver sees in a picture, to tune and calibrate it."""
    from drivers.camera.detector import Detector
    from drivers.camera.still import annotated, read_picture, unmatched_share, write_picture
    from teamrt.world.localisation.matching import LineScan
    from teamrt.world.localisation.search import search

    settings = checked_settings(config, robot)
    distances = None if tapes is None else _distances(tapes)
    if out and out.exists() and image.exists() and out.samefile(image):
        raise InputError(f"--out: {out} is the picture itself; name another file")
    if render is not None:
        _render(image, Pose(*_numbers(render, "--render", "X,Y,HEADING", 3)), distances, settings)
    picture, detector = read_picture(image, settings.drivers.camera), Detector(settings)
    seen = detector.look(picture)
    match = search(settings, LineScan(settings, seen.line_points))
    report: dict[str, Any] = {
        "balls": [{"position": b.position, "confidence": b.confidence} for b in seen.balls],
        "obstacles": seen.obstacles,
        "line_points": seen.line_points,
        "lines": match and {"poses": [match.pose, match.pose.mirrored()], "score": match.score},
        "goals": {name: goal._asdict() for name, goal in seen.goals.items()},
        "unmatched": unmatched_share(picture, detector),
        "pixels": [_colour(picture, each) for each in pixel or ()],
    }
    if out:
        write_picture(out, annotated(picture, detector, seen, settings))
    if distances:
        from drivers.camera.still import tape_radii

        radii = tape_radii(picture, detector, settings)
        if len(radii) < len(distances):
            raise InputError(
                f"--tapes: {len(distances)} distances, but {image} shows {len(radii)} white strips "
                f"straight ahead, at {radii} px; check "
                "drivers.camera.centre, .ahead and .colours with --out"
            )
        report["calibration"] = {"distances": distances, "radii": radii[: len(distances)]}
    if json:
        print_json(report)
    else:
        _print_report(report, robot)


def _numbers(text: str, flag: str, shape: str, count: int | None = None) -> list[float]:
    try:
        numbers = [float(each) for each in text.split(",")]
    except ValueError:
        numbers = []
    if not numbers or not isfinite(sum(numbers)) or len(numbers) != (count or len(numbers)):
        raise InputError(f"{flag}: cannot read {text!r}; give numbers as {shape}")
    return numbers


def _distances(text: str) -> list[float]:
    distances = sorted(set(_numbers(text, "--tapes", "0.5,1,2")))
    if len(distances) < 3 or distances[0] <= 0:
        raise InputError("--tapes: give three or more different distances, in metres above 0")
    return distances


def _render(path: Path, pose: Pose, tapes: list[float] | None, settings: Settings) -> None:
    from drivers.camera.rendering import Renderer, Scene, crowded
    from drivers.camera.still import write_picture

    field = settings.field
    if path.exists():
        raise InputError(f"--render: {path} exists; name a new file, or leave this out")
    if not field.contains(pose.position, field.border):
        raise InputError("--render: that pose is off the field; give metres from the centre mark")
    scene = crowded(pose, field, 1, coloured_goals=settings.drivers.camera.goal_posts)
    write_picture(path, Renderer(field).render(Scene(pose, tapes=tapes) if tapes else scene, 1))


def _colour(picture: "Array", text: str) -> dict[str, Any]:
    from drivers.camera.colours import hue_saturation_value

    across, down = map(round, _numbers(text, "--pixel", "X,Y", 2))
    height, width = picture.shape[:2]
    if not (0 <= across < width and 0 <= down < height):
        raise InputError(f"--pixel: {text} is outside the picture of {width} x {height}")
    return {"at": [across, down], "colour": hue_saturation_value(picture, across, down)}


def _pose_text(pose: Pose) -> str:
    return f"({pose.x:z.2f}, {pose.y:z.2f}) m, heading {degrees(pose.heading):z.0f}°"


def _print_report(report: dict[str, Any], robot: int | None) -> None:
    def say(name: str, text: str) -> None:
        typer.echo(f"{name:11} {text}")

    for ball in report["balls"]:
        place = ball["position"]
        say("ball", f"({place.x:.2f}, {place.y:.2f}) m, confidence {ball['confidence']:.2f}")
    if not report["balls"]:
        say("ball", "none")
    say("obstacles", ", ".join(f"({o.x:.2f}, {o.y:.2f})" for o in report["obstacles"]) or "none")
    verdict = "too few, or they fit no place or several"
    if lines := report["lines"]:
        verdict = f"score {lines['score']:.2f} at {' or '.join(map(_pose_text, lines['poses']))}"
    say("lines", f"{len(report['line_points'])} points; {verdict}")
    for name, goal in report["goals"].items():
        say(name, _pose_text(goal["pose"]) if goal["pose"] else f"no pose: {goal['doubt']}")
    say("colours", f"{report['unmatched']:.0%} of the view has none of them")
    for each in report["pixels"]:
        colour = "hue {}, saturation {}, value {}".format(*each["colour"])
        say("pixel", f"{each['at'][0]},{each['at'][1]}: {colour}")
    if table := report.get("calibration"):
        heading = "drivers.camera" if robot is None else f"robot.{robot}.drivers.camera"
        typer.echo(f"\n[{heading}]\ndistances = {table['distances']}\nradii = {table['radii']}")
