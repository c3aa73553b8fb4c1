"""What the danger zone and the arc's radius are worth to the scout, as Lausen swept them."""

from typing import TYPE_CHECKING

from teamrt.studies.keeper import shots
from teamrt.studies.keeper.keeper_report import fire
from teamrt.studies.study import Experiment, Figure, Findings, Study

if TYPE_CHECKING:
    from matplotlib.figure import Figure as Canvas

#: Each setting's values, and what the other is meanwhile.
_SWEEPS = {
    "danger_zone": ((2.0, 3.0, 4.5, 6.0, 7.0), {"radius": 1.2}),
    "radius": ((0.4, 0.6, 0.8, 1.0, 1.2), {"danger_zone": 4.5}),
}


def _saved(experiment: Experiment, keys: dict[str, float]) -> dict[str, float]:
    methods = {
        name: {"keeper": {**method.get("keeper", {}), **keys}}
        for name, method in shots.POLICIES.items()
    }
    found = fire(experiment, "scout", methods)
    return {name: shots.saved_share(each, reachable_only=False) for name, each in found.items()}


def _run(experiment: Experiment) -> Findings:
    swept = {
        key: {value: _saved(experiment, {**others, key: value}) for value in values}
        for key, (values, others) in _SWEEPS.items()
    }

    def draw(canvas: "Canvas") -> None:
        for axes, (key, shares) in zip(canvas.subplots(2), swept.items(), strict=True):
            for name in shots.POLICIES:
                axes.plot(list(shares), [each[name] for each in shares.values()], "o-", label=name)
            axes.set(xlabel=f"keeper.{key} (m)", ylabel="saved, of all shots (%)")
            axes.legend()

    figures = tuple(
        Figure(f"saved with keeper.{key} = {value:g}", "%", saved)
        for key, shares in swept.items()
        for value, saved in shares.items()
    )
    return Findings(figures, draw)


STUDY = Study("Sweep the keeper's danger zone and radius over Lausen's shots", _run, runs=125)
