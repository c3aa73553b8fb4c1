"""The 625 shots of Lausen, Nielsen and Nielsen's *SocRob goalkeeper*, with dynamics and delay."""

from collections.abc import Mapping
from itertools import product
from typing import TYPE_CHECKING

from attrs import evolve

from teamrt.config.tables.platform import PlatformName
from teamrt.geometry import ZERO, Pose, Vec
from teamrt.record.truth import BallTruth
from teamrt.sim.drill import Drill, DrillBall
from teamrt.studies.keeper import shots
from teamrt.studies.study import Experiment, Figure, Findings, Method, Study

if TYPE_CHECKING:
    from matplotlib.figure import Figure as Canvas

_GOAL_LINE = -5.0
_PITCH = Drill(
    1.0,
    # The carpet of that team's lab, by Messias; on ours the slow shots would stop short.
    ball=DrillBall(ZERO, deceleration=0.035),
    field={
        "length": 10.0,
        "width": 5.0,
        "goal_width": 2.0,
        "goal_area_width": 3.0,
        "goal_area_depth": 0.5,
        "penalty_area_width": 4.0,
        "penalty_area_depth": 1.25,
        "penalty_mark": 2.0,
        "centre_circle_radius": 0.5,
        "corner_arc_radius": 0.4,
        "restart_spot_offset": 1.25,
    },
)
_LINES = (2.0, 4.0, 6.0, 8.0, 9.75)  # m out; the last lies just clear of the far posts
_ACROSS = (-2.5, -1.25, 0.0, 1.25, 2.5)
_AIMS = (-0.8, -0.4, 0.0, 0.4, 0.8)
_SPEEDS = (2.0, 2.5, 3.0, 3.5, 4.0)
_SHOTS = tuple(product(_LINES, _ACROSS, _AIMS, _SPEEDS))
_STRIDE = 157  # has no factor in common with 625, so that a few runs are a fair sample
_SETTLING, _WATCHED = 2.0, 0.3  # s to find the stance for an origin, and before each kick
_PLATFORMS: tuple[PlatformName, ...] = ("scout", "msl")


def shot_for(seed: int) -> BallTruth:
    out, across, aim, speed = _SHOTS[seed * _STRIDE % len(_SHOTS)]
    origin = Vec(_GOAL_LINE + out, across)
    return BallTruth(origin, (Vec(_GOAL_LINE, aim) - origin).unit() * speed)


def fire(
    experiment: Experiment, platform: PlatformName, methods: Mapping[str, Method]
) -> dict[str, list[shots.ShotOutcome]]:
    """Every method faces the same shots. One is in reach if it is from any of their stances."""
    pitch = evolve(_PITCH, platform=platform)
    settings = pitch.applied_to(experiment.settings)
    keepers = {name: shots.Keeper(experiment, pitch, method) for name, method in methods.items()}
    stances: dict[Vec, dict[str, Pose]] = {}
    found: dict[str, list[shots.ShotOutcome]] = {name: [] for name in methods}
    for seed in experiment.seeds():
        shot = shot_for(seed)
        at, flight = shot.position, shots.free_flight(settings, shot)
        if flight is None:
            continue  # it comes back off a post
        if at not in stances:
            stances[at] = {
                name: shots.keeper_pose(each.watch(each.on_the_arc(at), at, _SETTLING, seed))
                for name, each in keepers.items()
            }
        runs = {n: each.watch(stances[at][n], at, _WATCHED, seed) for n, each in keepers.items()}
        places = [shots.keeper_pose(run).position for run in runs.values()]
        reachable = any(shots.is_reachable(settings, place, flight) for place in places)
        for name, run in runs.items():
            found[name].append(shots.ShotOutcome(shot, shots.is_saved(run, shot), reachable))
    return found


def _run(experiment: Experiment) -> Findings:
    found = {platform: fire(experiment, platform, shots.POLICIES) for platform in _PLATFORMS}
    figures, details = [], {}
    for platform, outcomes in found.items():
        in_reach, of_all = (
            {name: shots.saved_share(each, reachable_only=only) for name, each in outcomes.items()}
            for only in (True, False)
        )
        saves = {name: sum(shot.saved for shot in each) for name, each in outcomes.items()}
        more = {shots.OURS: float(saves[shots.OURS] - saves[shots.REPORT])}
        figures += [
            Figure(f"{platform}: saved, of the shots in reach", "%", in_reach, at_least=95),
            Figure(f"{platform}: saved, of all shots", "%", of_all),
            Figure(f"{platform}: saves more than Lausen's policy", "", more, at_least=1),
        ]
        ours = outcomes[shots.OURS]
        details[str(platform)] = {
            "on_target": len(ours),
            "in_reach": sum(s.reachable for s in ours),
        }

    def draw(canvas: "Canvas") -> None:
        for row, (platform, outcomes) in zip(canvas.subplots(2, 2), found.items(), strict=True):
            for axes, (name, each) in zip(row, outcomes.items(), strict=True):
                shots.draw_shots(axes, each, _GOAL_LINE, f"{platform}: {name}")

    return Findings(tuple(figures), draw, details)


STUDY = Study(
    "Keep goal against the 625 shots of Lausen's SocRob goalkeeper", _run, runs=len(_SHOTS)
)
