"""How closely the calibration routine and its fits recover figures that the simulator hides."""

from math import inf
from typing import TYPE_CHECKING

from teamrt.agent.cycle import CycleInput
from teamrt.calibrate import Series, calibrate
from teamrt.record.entries import Outcome
from teamrt.record.truth import TICK
from teamrt.sim.drill import load_drill
from teamrt.sim.random_streams import stream
from teamrt.studies.study import Experiment, Figure, Findings, Study

if TYPE_CHECKING:
    from matplotlib.figure import Figure as Canvas

_DELAY = "platform.delay"
#: Each fitted setting, the simulator's figure behind it, and the range that this is drawn from.
_HIDDEN = {
    _DELAY: ("extra_delay", -0.02, 0.06),
    "ball.deceleration": ("ball_deceleration", 0.2, 0.7),
    "ball.roll_share": ("ball_roll_share", 0.55, 0.75),
    "ball.slide_deceleration": ("ball_slide_deceleration", 3.5, 6.5),
    "ball.normal_restitution": ("normal_restitution", 0.45, 0.85),
    "ball.tangential_restitution": ("tangential_restitution", 0.6, 0.9),
    "platform.kick_gain": ("kick_gain", 0.7, 1.15),
    "platform.kick_exponent": ("kick_exponent", 0.8, 1.25),
}
#: In ms or %, where it is not 10 %. The slide is short, so its friction shows least.
_GOALS = {_DELAY: 5, "ball.slide_deceleration": 25}


def _trial(experiment: Experiment, seed: int) -> dict[str, dict[str, float | None]]:
    chance = stream(seed, "calibration")
    hidden = {name: chance.uniform(low, high) for name, low, high in _HIDDEN.values()}
    hidden["extra_delay"] = TICK * round(hidden["extra_delay"] / TICK)
    simulation = experiment.simulation(load_drill("calibrate"), seed, {"simulator": hidden})
    cycles: list[tuple[CycleInput, Outcome]] = []
    simulation.observers.append(lambda _, given, output: cycles.append((given, Outcome.of(output))))
    simulation.finish()
    fitted = {each.key: each for each in calibrate([Series.of(experiment.settings, cycles)])}
    truth = {key: hidden[name] for key, (name, _, _) in _HIDDEN.items()}
    truth[_DELAY] += experiment.settings.platform.delay
    return {
        key: {"true": true, "fitted": fitted[key].value, "uncertainty": fitted[key].uncertainty}
        for key, true in truth.items()
    }


def _error(key: str, result: dict[str, float | None]) -> float:
    """Infinite where the data could not tell."""
    true, fitted = result["true"], result["fitted"]
    if true is None or fitted is None:
        return inf
    return abs(fitted - true) * (1000 if key == _DELAY else 100 / true)


def _run(experiment: Experiment) -> Findings:
    trials = [_trial(experiment, seed) for seed in experiment.seeds()]

    def draw(canvas: "Canvas") -> None:
        for axes, key in zip(canvas.subplots(4, 2).flat, _HIDDEN, strict=True):
            told = [trial[key].values() for trial in trials if trial[key]["fitted"] is not None]
            for true, fitted, uncertainty in told:
                axes.errorbar(true, fitted, uncertainty, fmt=".", color="tab:blue")
                axes.plot(true, true, "_", color="black")
            axes.set(title=key, xlabel="hidden", ylabel="fitted")

    figures = tuple(
        Figure(
            f"{key}, worst error",
            "ms" if key == _DELAY else "%",
            {"default": max(_error(key, trial[key]) for trial in trials)},
            at_most=_GOALS.get(key, 10),
        )
        for key in _HIDDEN
    )
    return Findings(figures, draw, {"trials": trials})


STUDY = Study("Recover hidden delay, carpet, bounce and kicker by calibrating", _run, runs=8)
