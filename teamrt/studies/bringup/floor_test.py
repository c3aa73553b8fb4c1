"""Whether the floor test's lines put a miswired robot right, and how far the robot strays."""

from collections.abc import Iterator
from itertools import permutations, product
from math import pi
from random import Random
from typing import TYPE_CHECKING, Any

from attrs import evolve

from teamrt.config.settings import Settings
from teamrt.config.tables.corrections import Conventions, Wiring
from teamrt.config.tables.platform import PLATFORMS, PlatformName
from teamrt.geometry import Pose
from teamrt.sim.random_streams import stream
from teamrt.studies.bringup.lab import START, Lab, flaws
from teamrt.studies.bringup.miswired import Mistakes
from teamrt.studies.study import Experiment, Figure, Findings, Study

if TYPE_CHECKING:
    from matplotlib.figure import Figure as Canvas

CONVENTIONS = (
    Mistakes(degrees=True),
    Mistakes(clockwise=True),
    Mistakes(north=pi / 2),
    Mistakes(field_quarters=1),
    Mistakes(field_mirrored=True),
    Mistakes(field_quarters=1, field_mirrored=True),
    Mistakes(robot_quarters=-1),
    Mistakes(robot_mirrored=True),
    Mistakes(field_quarters=-1, robot_quarters=-1),
    Mistakes(clockwise=True, field_mirrored=True, robot_mirrored=True),
    *(Mistakes(camera=angle) for angle in (0.5, pi / 2, 2 * pi / 3, pi)),
    *(Mistakes(drive_quarters=quarters) for quarters in (-1, 2)),
    *(Mistakes(gains=(gain,) * 3) for gain in (0.05, 0.2, 0.7, 2.0, 2 * pi, 20.0)),
)


def wirings(wheels: int) -> list[Mistakes]:
    """Every order and sign."""
    signs = [*product((1.0, -1.0), repeat=wheels)]
    return [Mistakes(plugs, gains) for plugs in permutations(range(wheels)) for gains in signs]


def any_mistakes(chance: Random, wheels: int) -> Mistakes:
    wiring, gain = chance.choice(wirings(wheels)), chance.choice((1.0, 1.0, 0.25, 0.8, 3.0))
    return Mistakes(
        wiring.plugs,
        tuple(gain * sign for sign in wiring.gains),
        drive_quarters=chance.choice((0, 0, 0, -1, 2)) if wheels > 2 else 0,
        degrees=chance.random() < 0.5,
        clockwise=chance.random() < 0.5,
        north=chance.randrange(4) * pi / 2,
        field_quarters=chance.randrange(4),
        field_mirrored=chance.random() < 0.5,
        camera=chance.choice((0.0, 0.0, pi / 2, pi, chance.uniform(-pi, pi))),
        robot_quarters=chance.randrange(4),
        robot_mirrored=chance.random() < 0.5,
    )


def _on(settings: Settings, preset: PlatformName) -> Settings:
    return evolve(settings, platform=PLATFORMS[preset])


def _cases(settings: Settings, chance: Random) -> Iterator[tuple[str, Settings, Mistakes]]:
    three, four = _on(settings, "msl"), _on(settings, "omni4")
    wrong = evolve(
        settings.drivers,
        wiring=Wiring((3, 1, 2), (1, -1, 1), (2.0,) * 3),
        conventions=Conventions("deg", True, 1.0, ("-y", "-x"), ("+y", "-x"), 0.3),
    )
    lines = evolve(three, simulator=evolve(settings.simulator, vision="lines"))
    yield from (("three wheels, every order and sign", three, each) for each in wirings(3))
    yield from (("four wheels, a sample", four, each) for each in chance.sample(wirings(4), 16))
    yield from (("each convention and scale", three, each) for each in CONVENTIONS)
    for name, own, count in (
        ("all at once, three wheels", three, 12),
        ("all at once, four wheels", four, 8),
        ("all at once, two wheels", _on(settings, "scout"), 4),
        ("all at once, wrong corrections set", evolve(three, drivers=wrong), 8),
        ("all at once, line points", lines, 4),
    ):
        for _ in range(count):
            yield name, own, any_mistakes(chance, len(own.platform.wheel_angles))


def _run(experiment: Experiment) -> Findings:
    trials: list[dict[str, Any]] = []
    for seed in experiment.seeds():
        chance = stream(seed, "floor test")
        for name, settings, mistakes in _cases(experiment.settings, chance):
            start = Pose(START.x, START.y, chance.uniform(-0.4, 0.4))
            lab = Lab(settings, mistakes, chance.getrandbits(32), start)
            result = lab.run()
            stops = [each.text for each in result.findings if each.name == "floor test"]
            left = flaws(result.settings, mistakes)
            trials.append(
                {"group": name, "mistakes": repr(mistakes), "stops": stops, "flaws": left}
                | {"misled": bool(left) and (bool(result.lines) or not stops)}
                | {"furthest": lab.furthest, "fastest": lab.fastest}
            )

    def figure(name: str, unit: str, value: float, **goal: float) -> Figure:
        return Figure(name, unit, {"default": value}, **goal)

    def draw(canvas: "Canvas") -> None:
        axes = canvas.subplots()
        axes.plot([t["furthest"] for t in trials], [t["fastest"] for t in trials], ".")
        axes.set(xlabel="furthest from the start, m", ylabel="top speed, m/s")

    figures = []
    for name in dict.fromkeys(trial["group"] for trial in trials):
        right = [not trial["flaws"] for trial in trials if trial["group"] == name]
        figures.append(figure(f"{name}: put right", "", sum(right), at_least=len(right)))
    figures += [
        figure("wrong results", "", sum(trial["misled"] for trial in trials), at_most=0),
        figure("furthest from the start", "m", max(t["furthest"] for t in trials), at_most=0.5),
        figure("top speed", "m/s", max(trial["fastest"] for trial in trials), at_most=1.0),
    ]
    unsound = [trial for trial in trials if trial["flaws"] or trial["stops"]]
    return Findings(tuple(figures), draw, {"unsound": unsound})


STUDY = Study("Find every order, sign and convention of a miswired robot by the floor test", _run)
