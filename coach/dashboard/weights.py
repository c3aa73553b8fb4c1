"""Which mu-field weights are in the file, and which the robots should have."""

import os
from collections.abc import Mapping, Sequence
from pathlib import Path

from coach.dashboard.settings_file import save_weights
from roles.fields import MU_FIELDS
from teamrt.agent.explain import weights_mark
from teamrt.config.schema import nearest
from teamrt.config.settings import Settings
from teamrt.errors import InputError
from teamrt.link.messages import CoachOrders, RobotReport, Weight

_HEAVIEST = 1000.0


class WeightBook:
    """`robots` has the settings of those with overrides; `path` is where weights are saved."""

    def __init__(
        self,
        settings: Settings,
        robots: Mapping[int, Settings] | None = None,
        path: Path = Path("team.toml"),
    ) -> None:
        self.settings, self._robots, self.path = settings, robots or {}, path
        #: False while the weights are the defaults, for want of a file.
        self.has_file = os.access(path, os.F_OK)
        self._saved: dict[str, Mapping[str, float]] = {}

    def settings_of(self, robot: int) -> Settings:
        return self._robots.get(robot, self.settings)

    def saved(self, field: str) -> dict[str, float]:
        """Every weight of a field, as a robot would have it that started now."""
        return {**self._at_start(field), **self._saved.get(field, {})}

    def in_force(self, field: str, robot: int, orders: CoachOrders) -> dict[str, float]:
        own = self.settings_of(robot).mu.get(field, {})
        return {**self._at_start(field), **own, **_sent(field, orders)}

    def has_them(self, report: RobotReport, orders: CoachOrders) -> bool:
        """False too for a robot whose own copy of the file has other weights."""
        return report.weights_mark == weights_mark(self.settings_of(report.robot), orders.weights)

    def check(self, field: str, weights: Mapping[str, float]) -> None:
        known = self._at_start(field)
        for term, value in weights.items():
            if term not in known:
                raise InputError(f"{field} has no term {term!r}; try {nearest(term, known)}.")
            if abs(value) > _HEAVIEST:
                raise InputError(f"The weight of {term} must lie within ±{_HEAVIEST:g}.")

    def sending(
        self,
        field: str,
        draft: Mapping[str, float],
        orders: CoachOrders,
        reports: Sequence[RobotReport],
    ) -> tuple[Weight, ...]:
        """The orders' weights with these, and as few as will do: every round repeats them."""
        self.check(field, draft)
        wanted = {**_sent(field, orders), **draft}
        common = {t: v for t, v in self._at_start(field).items() if not self._overridden(field, t)}
        if all(self.has_them(report, orders) for report in reports):
            wanted = {term: value for term, value in wanted.items() if value != common.get(term)}
        else:  # some robot's own file may lack what ours has
            ours = self.settings.mu.get(field, {})
            wanted |= {term: ours[term] for term in ours if term in common and term not in wanted}
        others = (weight for weight in orders.weights if weight.field != field)
        return (*(Weight(field, *each) for each in wanted.items()), *others)

    def save(self, field: str, draft: Mapping[str, float], orders: CoachOrders) -> str:
        """Write what differs from the file, and say what was done."""
        self.check(field, draft)
        saved, wanted = self.saved(field), {**_sent(field, orders), **draft}
        changed = {term: value for term, value in wanted.items() if value != saved[term]}
        if not changed and not self.has_file:
            return "These are the defaults, so there is nothing to save."
        if not changed:
            return f"{self.path.name} needs no change."
        save_weights(self.path, field, changed)
        self.has_file = True
        self._saved[field] = {**self._saved.get(field, {}), **changed}
        shadowed = ", ".join(term for term in changed if self._overridden(field, term))
        caveat = f" A robot's own table there still overrides {shadowed}." if shadowed else ""
        return f"Saved to {self.path.absolute()}.{caveat}"

    def _at_start(self, field: str) -> dict[str, float]:
        if field not in MU_FIELDS:
            raise InputError(f"There is no mu-field {field!r}; try {nearest(field, MU_FIELDS)}.")
        return {**MU_FIELDS[field].defaults, **self.settings.mu.get(field, {})}

    def _overridden(self, field: str, term: str) -> bool:
        common = self.settings.mu.get(field, {}).get(term)
        return any(own.mu.get(field, {}).get(term) != common for own in self._robots.values())


def _sent(field: str, orders: CoachOrders) -> dict[str, float]:
    return {weight.term: weight.value for weight in orders.weights if weight.field == field}
