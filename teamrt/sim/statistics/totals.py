"""The counts of one match, or of many added together."""

from collections import Counter
from typing import Any

from attrs import Factory, define, fields

from teamrt.game.commands import Side
from teamrt.link.safety import SafetyState
from teamrt.record.truth import SIDES
from teamrt.sim.judge import FoulKind
from teamrt.sim.statistics.hazards import HAZARDS

_NOT_FREE = [state.value for state in SafetyState if state is not SafetyState.FREE]


@define
class Statistics:
    """Counters are by team; plain numbers are about ours. `sum(many, Statistics())` adds up."""

    duration: float = 0.0
    goals: Counter[Side] = Factory(Counter)
    shootout_goals: Counter[Side] = Factory(Counter)
    disallowed_goals: Counter[Side] = Factory(Counter)
    shots: Counter[Side] = Factory(Counter)
    fouls: Counter[tuple[Side, FoulKind]] = Factory(Counter)
    calls: Counter[str] = Factory(Counter)
    passes_attempted: int = 0
    passes_completed: int = 0
    #: By outcome: taken, expired or foul.
    restarts: Counter[str] = Factory(Counter)
    role_changes_undone: int = 0
    #: Seconds with the ball in play, and those of them with several or none of ours after it.
    open_play: float = 0.0
    crowded: float = 0.0
    abandoned: float = 0.0
    longest_stall: float = 0.0
    #: Each fault that has struck our robots, and each hazard or long stall, in words.
    faults: list[str] = Factory(list)
    incidents: list[str] = Factory(list)
    hazards: Counter[str] = Factory(Counter)
    #: Those of 10 s, while two of our field players were healthy.
    stalls: int = 0
    #: Each time that one of ours locked, in words.
    locks: list[str] = Factory(list)
    #: Milliseconds that our robots were not free, by "state reason". STOP is left out.
    held_back: Counter[str] = Factory(Counter)
    #: Each run of the `push` skill that met the ball.
    pushes: int = 0
    #: The same of `push_off`, which goes for a ball that an opponent holds.
    pushes_off: int = 0
    #: Balls that went out from a touch of ours with no opponent within 2 m, other than a save.
    unforced_outs: int = 0

    def __add__(self, other: "Statistics") -> "Statistics":
        names = (field.name for field in fields(Statistics))
        total = Statistics(**{name: getattr(self, name) + getattr(other, name) for name in names})
        total.longest_stall = max(self.longest_stall, other.longest_stall)
        return total

    def foul_kinds(self, side: Side) -> dict[str, int]:
        return {kind: count for (team, kind), count in sorted(self.fouls.items()) if team == side}

    def report(self) -> dict[str, Any]:
        """For JSON. A share of nothing is None."""
        taken, awarded = self.restarts["taken"], self.restarts.total()
        return {
            "score": _by_side(self.goals),
            "shootout": _by_side(self.shootout_goals) if self.shootout_goals else None,
            "disallowed_goals": _by_side(self.disallowed_goals),
            "shots": _by_side(self.shots),
            "fouls": {side: sum(self.foul_kinds(side).values()) for side in SIDES},
            "foul_kinds": {side: self.foul_kinds(side) for side in SIDES},
            "passes": {
                "attempted": self.passes_attempted,
                "completed": self.passes_completed,
                "share": _share(self.passes_completed, self.passes_attempted),
            },
            "pushes": self.pushes,
            "pushes_off": self.pushes_off,
            "unforced_outs": self.unforced_outs,
            "restarts": {
                "awarded": awarded,
                **{outcome: self.restarts[outcome] for outcome in ("taken", "expired", "foul")},
                "share": _share(taken, awarded),
            },
            "role_changes_undone_per_minute": _share(60 * self.role_changes_undone, self.duration),
            "open_play": {
                "seconds": round(self.open_play, 2),
                "crowded_share": _share(self.crowded, self.open_play),
                "abandoned_share": _share(self.abandoned, self.open_play),
                "longest_stall": round(self.longest_stall, 2),
            },
            "calls": dict(self.calls),
            "faults": self.faults,
            "hazards": {kind: self.hazards[kind] for kind in HAZARDS},
            "stalls": self.stalls,
            "safety": {
                "locks": len(self.locks),
                "causes": self.locks,
                "seconds": {state: self.seconds_in(state) for state in _NOT_FREE},
                "reasons": {
                    key.partition(" ")[2]: self.seconds_in(key.partition(" ")[2])
                    for key in sorted(self.held_back)
                },
            },
        }

    def lines(self) -> list[str]:
        def both(counts: Counter[Side]) -> str:
            return ", ".join(f"{side} {counts[side]}" for side in SIDES)

        def fouls(side: Side) -> str:
            kinds = self.foul_kinds(side)
            detail = ", ".join(f"{kind} {count}" for kind, count in kinds.items())
            return f"{side} {sum(kinds.values())}" + f" ({detail})" * bool(kinds)

        return [
            *[f"Shoot-out: {both(self.shootout_goals)}"] * bool(self.shootout_goals),
            f"Shots: {both(self.shots)}. Disallowed goals: {both(self.disallowed_goals)}",
            f"Fouls: {fouls('us')}, {fouls('them')}",
            f"Our passes: {self.passes_completed} of {self.passes_attempted} completed",
            f"Our pushes: {self.pushes}, and {self.pushes_off} at an opponent's ball",
            f"Balls that we put out with no opponent near: {self.unforced_outs}",
            f"Our restarts: {self.restarts['taken']} of {self.restarts.total()} legal and in time",
            f"Our role changes undone within a second: {self.role_changes_undone}",
            f"Open play: {self.open_play:.0f} s, with several of ours after the ball for "
            f"{self.crowded:.1f} s and none for {self.abandoned:.1f} s; "
            f"longest stall {self.longest_stall:.1f} s",
            "Calls: " + ", ".join(f"{name} {count}" for name, count in self.calls.items()),
            *(f"Fault: {fault}" for fault in self.faults),
            f"Safety: {self.safety_in_words()}",
            *(f"Locked: {lock}" for lock in self.locks),
            f"Hazards: {self.hazards_in_words()}. Stalls of 10 s: {self.stalls}",
        ]

    def seconds_in(self, state_or_reason: str) -> float:
        """Added up over our robots."""
        spells = (time for key, time in self.held_back.items() if state_or_reason in key.split())
        return round(sum(spells) / 1000, 2)

    def safety_in_words(self) -> str:
        times = (f"{state.replace('_', ' ')} {self.seconds_in(state):.1f} s" for state in _NOT_FREE)
        return f"{len(self.locks)} locks; {', '.join(times)}"

    def hazards_in_words(self) -> str:
        return ", ".join(f"{kind} {count}" for kind, count in self.hazards.items()) or "none"


def _by_side(counts: Counter[Side]) -> dict[Side, int]:
    return {side: counts[side] for side in SIDES}


def _share(part: float, whole: float) -> float | None:
    return round(part / whole, 4) if whole else None
