"""The robots of a play, and the conditions that a step can wait for."""

from collections.abc import Callable, Iterator, Mapping

from attrs import frozen

from teamrt.link.plays import PlayState
from teamrt.world.entities import Mate, Me
from teamrt.world.world import World


@frozen(eq=False)
class Cast(Mapping[str, Me | Mate]):
    """The robots of a play by their parts: `cast["wall"].position`.

    Every robot of the play runs the same functions, so use this and not `world.me`.
    """

    _robots: Mapping[str, Me | Mate]
    #: Seconds since the step began; at a restart, since START at the most.
    elapsed: float = 0.0
    #: What each part has said of this step.
    progress: Mapping[str, PlayState] = {}

    def __getitem__(self, part: str) -> Me | Mate:
        if part not in self._robots:
            raise KeyError(f"{part} is no part of this play, whose parts are {', '.join(self)}")
        return self._robots[part]

    def __iter__(self) -> Iterator[str]:
        return iter(self._robots)

    def __len__(self) -> int:
        return len(self._robots)


Condition = Callable[[World, Cast], bool]


@frozen
class Reported:
    """Each robot is the judge of what it has done itself, so all agree whatever they see."""

    parts: tuple[str, ...]
    #: Fields of `PlayState`, of which one must be true.
    any_of: tuple[str, ...]
    words: str

    def __call__(self, world: World, cast: Cast) -> bool:
        said = (cast.progress.get(part) for part in self.parts)
        return all(each and any(getattr(each, name) for name in self.any_of) for each in said)

    def __str__(self) -> str:
        return " and ".join(f"{part} {self.words}" for part in self.parts)


@frozen
class _After:
    seconds: float

    def __call__(self, world: World, cast: Cast) -> bool:
        return cast.elapsed >= self.seconds

    def __str__(self) -> str:
        return f"{self.seconds:g} s have passed"


def has_ball(part: str) -> Condition:
    """Holds once this part has had the ball during the step."""
    return Reported((part_name(part),), ("has_ball",), "has the ball")


def kicked(part: str) -> Condition:
    """Holds once this part has kicked or pushed the ball during the step."""
    return Reported((part_name(part),), ("kicked",), "has played the ball")


def arrived(part: str, *others: str) -> Condition:
    """Holds once each of these parts has reached the place that it runs to."""
    return Reported(tuple(map(part_name, (part, *others))), ("arrived",), "has arrived")


def after(seconds: float) -> Condition:
    """Holds once the step has lasted this long."""
    return _After(float(seconds))


def part_name(part: object) -> str:
    if not isinstance(part, str):
        raise TypeError(f'a part goes by its name in the cast, such as "wall", not {part!r:.60}')
    return part
