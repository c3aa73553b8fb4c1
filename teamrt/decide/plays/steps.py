"""What a play is written with."""

from collections.abc import Callable, Mapping, Sequence
from math import inf
from typing import Protocol

from attrs import frozen

from teamrt.decide.intent import Intent
from teamrt.decide.plays.cast import Cast, Condition, Reported, arrived, kicked, part_name
from teamrt.decide.skill import Ranking
from teamrt.geometry import Vec
from teamrt.world.world import World

Place = Vec | Callable[[World, Cast], Vec]


@frozen
class RunTo:
    place: Place

    def __str__(self) -> str:
        return f"runs to {_in_words(self.place)}"


@frozen
class PassTo:
    part: str
    place: Place | None

    def __str__(self) -> str:
        return f"passes to {self.part}" + (f" at {_in_words(self.place)}" if self.place else "")


@frozen
class Shoot:
    def __str__(self) -> str:
        return "shoots"


@frozen
class Use:
    skill: str

    def __str__(self) -> str:
        return f"uses {self.skill}"


Action = RunTo | PassTo | Shoot | Use | Callable[[World, Cast], Intent]


def run_to(place: Place) -> Action:
    """Drive to a place and face the ball; with the ball, dribble there.

    A place is a `Vec`, or a function of `(world, cast)` that gives one when the step begins. It
    is moved to where the rules let the robot be. The run goes on through later steps, until the
    part is given something else to do or gets the ball.
    """
    return RunTo(_checked(place))


def pass_to(part: str, place: Place | None = None) -> Action:
    """Pass to another part, whose side runs by itself. A part without the ball waits for it.

    The ball goes to `place`, or else to where the receiver is running, or else to its feet.
    """
    return PassTo(part_name(part), None if place is None else _checked(place))


def shoot() -> Action:
    """Take the best shot there is. The guard drops one whose goal would not count."""
    return Shoot()


def use(skill: str) -> Action:
    """Run the skill of this name, whatever its rank, as long as its conditions hold."""
    if not isinstance(skill, str):
        raise TypeError(f'use takes the name of a skill, such as "shoot", not {skill!r:.60}')
    return Use(skill)


_MAKERS: tuple[object, ...] = (run_to, pass_to, shoot, use)


class Step:
    """What each part does, by its name: `Step(runner=pass_to("wall"), wall=run_to(spot))`.

    An action may also be a function of `(world, cast)` that returns an `Intent` every cycle.

    The step is over when `until` holds: `has_ball`, `kicked`, `arrived`, `after`, or a function of
    `(world, cast)`. Without it, the step is over when every pass has been received, every run
    has arrived and every other action has kicked. If that takes longer than `within` seconds, the
    play fails.
    """

    def __init__(
        self, *, until: Condition | None = None, within: float = 4.0, **actions: Action
    ) -> None:
        for part, action in actions.items():
            if any(action is maker for maker in _MAKERS):
                raise TypeError(f"Step: call it, as in {part}={_in_words(action, '_')}(...)")
            if not (isinstance(action, RunTo | PassTo | Shoot | Use) or callable(action)):
                raise TypeError(
                    f"Step: {part}={action!r:.60} is no action; give run_to(...), pass_to(...), "
                    "shoot(), use(...) or a function of (world, cast)"
                )
            if isinstance(action, PassTo) and action.part == part:
                raise ValueError(f"Step: {part} cannot pass to itself")
        if not (until is None or callable(until)):
            raise TypeError(f'Step: until must be a condition such as has_ball("wall"): {until!r}')
        if not (actions or until):
            raise ValueError("Step: give a part something to do, or `until` to wait")
        if not 0 < within < inf:
            raise ValueError(f"Step: within must be a number of seconds above 0, not {within!r}")
        self.actions: Mapping[str, Action] = actions
        self.within = within
        # A receiver's run is over when it has the ball, wherever that is.
        receivers = {each.part for each in actions.values() if isinstance(each, PassTo)}
        awaited = [
            (p, a) for p, a in actions.items() if not (p in receivers and isinstance(a, RunTo))
        ]
        #: Together these end the step.
        self.conditions = (until,) if until else tuple(_done(*each) for each in awaited)

    def __str__(self) -> str:
        doing = ", ".join(f"{part} {_in_words(action)}" for part, action in self.actions.items())
        return f"{doing or 'wait'}, until {in_words(self.conditions)}"


class Play(Protocol):
    """Something that several robots do together. Its name is that of its class in snake case."""

    def rank(self, world: World) -> Ranking:
        """As a skill's. Asked of the robot at the ball, until the play is under way."""

    def cast(self, world: World) -> Mapping[str, int] | None:
        """A shirt number for each part, this robot's among them; None if the robots are lacking.

        It is asked only while the conditions of `rank` hold.
        """

    @property
    def steps(self) -> Sequence[Step]:
        """In order. A plain tuple in the class will do."""


def parts_of(step: Step) -> set[str]:
    """Every part that a step names."""
    receivers = (each.part for each in step.actions.values() if isinstance(each, PassTo))
    awaited = (each.parts for each in step.conditions if isinstance(each, Reported))
    return {*step.actions, *receivers}.union(*awaited)


def in_words(conditions: Sequence[Condition]) -> str:
    return " and ".join(map(_in_words, conditions))


def _done(part: str, action: Action) -> Condition:
    if isinstance(action, PassTo):
        return Reported((action.part,), ("has_ball", "kicked"), "has the ball")
    return arrived(part) if isinstance(action, RunTo) else kicked(part)


def _checked(place: Place) -> Place:
    if not (isinstance(place, Vec) or callable(place)):
        raise TypeError(f"a place is a Vec(x, y) or a function of (world, cast), not {place!r:.60}")
    return place


def _in_words(thing: object, space: str = " ") -> str:
    if isinstance(thing, Vec):
        return f"({thing.x:g}, {thing.y:g})"
    name = getattr(thing, "__name__", None)
    return str(thing) if name is None else name.strip("_").replace("_", space)
