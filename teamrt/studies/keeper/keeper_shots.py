"""Hard shots and lobs at the keeper of a full field."""

from math import cos, sin
from random import Random
from typing import TYPE_CHECKING

from teamrt.config.settings import Settings
from teamrt.errors import InputError
from teamrt.geometry import ZERO, Vec
from teamrt.record.truth import BallTruth
from teamrt.sim.drill import Drill, DrillBall
from teamrt.studies.keeper import shots
from teamrt.studies.study import Experiment, Figure, Findings, Study

if TYPE_CHECKING:
    from matplotlib.figure import Figure as Canvas

_PITCH = Drill(1.0, platform="msl", ball=DrillBall(ZERO))
_WATCHED = 0.7  # s that the keeper has to take its stance
_MOST_DRAWS = 2000
_LOB_EVERY = 5
_WIDEST = 1.0  # rad from straight in front of the goal


def _shot(settings: Settings, seed: int) -> tuple[BallTruth, list[BallTruth]]:
    """Drawn until it is one that would go in."""
    chance, goal = Random(seed), settings.field.our_goal
    inside = settings.field.goal_width / 2 - settings.ball.radius
    elevation = 0.0 if seed % _LOB_EVERY else settings.platform.lob_angle
    for _ in range(_MOST_DRAWS):
        origin = goal + Vec.polar(chance.uniform(3.0, 9.0), chance.uniform(-_WIDEST, _WIDEST))
        way = (goal + Vec(0.0, chance.uniform(-inside, inside)) - origin).unit()
        speed = chance.uniform(4.0, 10.0)
        shot = BallTruth(origin, way * (speed * cos(elevation)), 0.0, speed * sin(elevation))
        if settings.field.contains(origin) and (
            flight := shots.free_flight(settings, shot, seed, slides=True)
        ):
            return shot, flight
    raise InputError(
        "no shot from 3 to 9 m goes into this goal; use the default [field] and [ball]"
    )


def _run(experiment: Experiment) -> Findings:
    settings = _PITCH.applied_to(experiment.settings)
    found: dict[str, list[shots.ShotOutcome]] = {name: [] for name in shots.POLICIES}
    keepers = {
        name: shots.Keeper(experiment, _PITCH, each) for name, each in shots.POLICIES.items()
    }
    let_in = []
    for seed in experiment.seeds():
        shot, flight = _shot(settings, seed)
        runs = {
            name: each.watch(each.on_the_arc(shot.position), shot.position, _WATCHED, seed)
            for name, each in keepers.items()
        }
        stances = [shots.keeper_pose(run).position for run in runs.values()]
        reachable = any(shots.is_reachable(settings, at, flight) for at in stances)
        for name, run in runs.items():
            found[name].append(
                shots.ShotOutcome(shot, shots.is_saved(run, shot, slides=True), reachable)
            )
        if reachable and not found[shots.OURS][-1].saved:
            let_in.append(seed)

    def share(*, reachable_only: bool, lobs_only: bool = False) -> dict[str, float]:
        return {
            name: shots.saved_share(
                [each for each in outcomes if each.shot.climb or not lobs_only],
                reachable_only=reachable_only,
            )
            for name, outcomes in found.items()
        }

    def draw(canvas: "Canvas") -> None:
        for axes, (name, outcomes) in zip(canvas.subplots(2), found.items(), strict=True):
            shots.draw_shots(axes, outcomes, settings.field.our_goal.x, name)

    figures = (
        Figure("saved, of the shots in reach", "%", share(reachable_only=True), at_least=90),
        Figure("saved, of the lobs in reach", "%", share(reachable_only=True, lobs_only=True)),
        Figure("saved, of all shots", "%", share(reachable_only=False)),
    )
    in_reach = sum(each.reachable for each in found[shots.OURS])
    return Findings(figures, draw, {"in_reach": in_reach, "seeds_let_in": let_in})


STUDY = Study("Keep goal against shots at 4 to 10 m/s, a fifth of them lobs", _run, runs=500)
