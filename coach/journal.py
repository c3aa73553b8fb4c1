"""Notes all that a coach is told, so that its plans can be recorded and made again.

A coach is told things by setting its public attributes to plain values, and by calling those
public methods, its own or its parts', that return nothing.
"""

from collections.abc import Callable
from inspect import getmembers, isfunction, signature
from types import NoneType
from typing import Any, get_type_hints

from coach.core import Coach
from teamrt.config.settings import Settings
from teamrt.link.messages import CoachOrders, Heard
from teamrt.record.codec import revive
from teamrt.record.entries import Action, CoachInput

__all__ = ["JournalledCoach", "Replanner"]

_SET = "set"


def _actions(coach: Coach) -> dict[str, tuple[object, str]]:
    """Each one's owner and method, by a name such as `tracker.referee_lost`."""
    parts = {f"{name}.": part for name, part in vars(coach).items() if not name.startswith("_")}
    return {
        prefix + name: (owner, name)
        for prefix, owner in {"": coach, **parts}.items()
        for name, method in getmembers(type(owner), isfunction)
        if not name.startswith("_") and name != "hear"
        if method.__annotations__.get("return", "") in (None, "None", NoneType)
    }


class JournalledCoach(Coach):
    """Hands each plan to `on_orders`, with everything that it was told since the one before."""

    _busy = True

    def __init__(self, settings: Settings) -> None:
        super().__init__(settings)
        self._record: Callable[[CoachInput, CoachOrders], None] | None = None
        self._news: list[Heard] = []
        self._told: list[Action] = []
        for action, (owner, name) in _actions(self).items():
            setattr(owner, name, self._noting(action, getattr(owner, name)))
        self._busy = False

    def on_orders(self, record: Callable[[CoachInput, CoachOrders], None]) -> "JournalledCoach":
        self._record = record
        return self

    def __setattr__(self, name: str, value: object) -> None:
        if not self._busy and not name.startswith("_"):
            self._told.append(Action(_SET, {name: value}))
        super().__setattr__(name, value)

    def hear(self, heard: Heard) -> None:
        self._news.append(heard)
        self._unnoted(super().hear, heard)

    def orders(self, now: float) -> CoachOrders:
        orders: CoachOrders = self._unnoted(super().orders, now)
        if self._record:
            self._record(CoachInput(now, tuple(self._news), tuple(self._told)), orders)
        self._news, self._told = [], []
        return orders

    def _noting(self, action: str, method: Callable[..., None]) -> Callable[..., None]:
        parameters = signature(method)

        def noted(*given: Any, **named: Any) -> None:
            self._unnoted(method, *given, **named)
            if not self._busy:
                self._told.append(Action(action, parameters.bind(*given, **named).arguments))

        return noted

    def _unnoted(self, method: Callable[..., Any], *given: Any, **named: Any) -> Any:
        """What the coach tells itself meanwhile, it will tell itself again."""
        busy, self._busy = self._busy, True
        try:
            return method(*given, **named)
        finally:
            self._busy = busy


class Replanner:
    """A fresh coach that is told the same. What today's coach does not know is left out."""

    def __init__(self, settings: Settings) -> None:
        self._coach = Coach(settings)
        self._methods = {name: getattr(*place) for name, place in _actions(self._coach).items()}

    def __call__(self, given: CoachInput) -> CoachOrders:
        for heard in given.heard:
            self._coach.hear(heard)
        for action in given.actions:
            if action.name == _SET:
                self._set(action)
            elif method := self._methods.get(action.name):
                kinds, arguments = get_type_hints(method), action.arguments.items()
                method(
                    **{name: revive(each, kinds[name]) for name, each in arguments if name in kinds}
                )
        return self._coach.orders(given.now)

    def _set(self, action: Action) -> None:
        for name, value in action.arguments.items():
            if name in vars(self._coach):
                setattr(self._coach, name, tuple(value) if isinstance(value, list) else value)
