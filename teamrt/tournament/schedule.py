"""Who plays whom on which seed."""

from collections.abc import Sequence
from functools import cache
from hashlib import sha256
from importlib.util import find_spec
from pathlib import Path

from attrs import frozen

from teamrt.config.load import Configuration

_PLAYING_PACKAGES = ("teamrt", "roles", "coach")


@frozen
class Entrant:
    """Our software with a configuration, or without one the sparring team of that name."""

    name: str
    configuration: Configuration | None = None


@frozen
class Pairing:
    """What a result belongs to. It is stored, so it holds names and no settings."""

    team: str
    opponent: str
    duration: float
    link_loss: float
    #: Whether each seed is played twice, the second time with the teams exchanged.
    both_sides: bool
    #: Digests of the code and of both teams' settings: a change to either voids old results.
    code: str
    settings: str
    conditions: str = "clean"
    #: As in `Misfortune`.
    faults: int = 0
    broken: str = ""


@frozen
class Fixture:
    pairing: Pairing
    seed: int
    swapped: bool


@frozen
class Match:
    """All that a worker needs."""

    fixture: Fixture
    team: Configuration
    opponent: str | Configuration
    team_index: int = 0


def schedule(
    teams: Sequence[tuple[str, Configuration]],
    opponents: Sequence[Entrant],
    *,
    matches: int,
    first_seed: int,
    duration: float,
    link_loss: float,
    faults: int = 0,
    broken: str = "",
) -> list[Match]:
    """Round by round, so that a tournament that is cut short has treated all pairings alike."""
    rounds: list[list[Match]] = [[] for _ in range(matches + matches % 2)]
    for opponent in opponents:
        theirs = opponent.configuration
        for team_index, (name, ours) in enumerate(teams):
            digests = _settings_digest(ours), _settings_digest(theirs)
            # Exchanging equal teams would give the same match again.
            both_sides = theirs is not None and digests[0] != digests[1]
            pairing = Pairing(
                name,
                opponent.name,
                duration,
                link_loss,
                both_sides,
                code_digest(),
                "".join(digests),
                ours.common.simulator.conditions,
                faults,
                broken,
            )
            for index in range(len(rounds) if both_sides else matches):
                offset, swapped = divmod(index, 2 if both_sides else 1)
                fixture = Fixture(pairing, first_seed + offset, bool(swapped))
                rounds[index].append(Match(fixture, ours, theirs or opponent.name, team_index))
    return [match for each in rounds for match in each]


@cache
def code_digest() -> str:
    return _digest([source for package in _PLAYING_PACKAGES for source in _sources(package)])


def _settings_digest(configuration: Configuration | None) -> str:
    """The user's own skills, roles and terms count as settings."""
    if configuration is None:
        return ""
    members = configuration.common, *configuration.robots.values()
    modules = {
        reference.partition(":")[0].partition(".")[0]
        for own in members
        for reference in (*own.tactics.skills, *own.tactics.roles, *own.tactics.terms)
    }
    sources = [source for module in sorted(modules) for source in _sources(module)]
    return _digest([repr(members).encode(), *sources])


def _sources(module: str) -> list[bytes]:
    spec = find_spec(module)
    if spec is None:
        return []
    paths = [Path(spec.origin)] if spec.origin and spec.has_location else []
    for folder in spec.submodule_search_locations or ():
        paths += sorted([*Path(folder).rglob("[!.]*.py"), *Path(folder).rglob("[!.]*.toml")])
    return [path.read_bytes().replace(b"\r\n", b"\n") for path in paths]


def _digest(parts: Sequence[bytes]) -> str:
    return sha256(b"\0".join(parts)).hexdigest()[:8]
