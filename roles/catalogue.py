"""All skills and roles, the built-in ones and the user's, and the check of what names them."""

from collections.abc import Collection
from difflib import get_close_matches
from typing import Any, cast

import attrs

from roles.built_in import EVERY_ROLE, ROLES, SIDELINED
from roles.fields import MU_FIELDS
from roles.plays import BUILT_IN_PLAYS
from roles.skills import BUILT_IN_SKILLS
from teamrt.config.schema import nearest
from teamrt.config.settings import Settings
from teamrt.config.structure import structure
from teamrt.decide.extensions import extensions
from teamrt.decide.intent import Intent
from teamrt.decide.plays.steps import Play, Step, Use, parts_of
from teamrt.decide.role import Role, RoleSpec
from teamrt.decide.skill import Skill, skill_name
from teamrt.errors import InputError
from teamrt.rules.restrictions import Duty
from teamrt.world.world import World

_ALIKE = 0.8  # by difflib: one slip in a word of five letters

#: By the names that `team.toml` uses for them.
SKILLS = {skill_name(each): each for each in BUILT_IN_SKILLS}
PLAYS = {skill_name(each): each for each in BUILT_IN_PLAYS}


def skill_classes(settings: Settings) -> dict[str, type]:
    """A user's skill with the name of a built-in one replaces it."""
    own = extensions("skills", settings.tactics.skills)
    for each in own:
        if hasattr(each, "steps") and not hasattr(each, "act"):
            raise InputError(f"tactics.skills: {each!r} is a play; list it under tactics.plays")
        if not (isinstance(each, type) and hasattr(each, "rank") and hasattr(each, "act")):
            raise InputError(
                f"tactics.skills: {each!r} is no skill; name a class with rank and act"
            )
    return SKILLS | {skill_name(each): each for each in own}


def play_classes(settings: Settings) -> dict[str, type]:
    """A user's play with the name of a built-in one replaces it, and so does a user's skill."""
    own, skills = extensions("plays", settings.tactics.plays), skill_classes(settings)
    for each in own:
        if not (
            isinstance(each, type) and all(hasattr(each, n) for n in ("rank", "cast", "steps"))
        ):
            raise InputError(
                f"tactics.plays: {each!r} is no play; name a class with rank, cast and steps"
            )
        if skill_name(each) in skills:
            raise InputError(f"tactics.plays: a skill is called {skill_name(each)} too; rename one")
    built_in = {name: each for name, each in PLAYS.items() if name not in skills}
    return built_in | {skill_name(each): each for each in own}


def role_specs(settings: Settings) -> dict[str, RoleSpec]:
    """A user's new skill joins the roles in its `roles`, or the attacker if nothing names it."""
    own = extensions("roles", settings.tactics.roles)
    for each in own:
        if not isinstance(each, RoleSpec):
            raise InputError(f"tactics.roles: {each!r} is no role; name a RoleSpec")
    specs: dict[str, RoleSpec] = {spec.name: spec for spec in (*ROLES, *own)}
    named = {name for spec in specs.values() for name in spec.skills}
    for name, kind in skill_classes(settings).items():
        default = () if name in named or name in SKILLS else ("attacker",)
        joins = getattr(kind, "roles", default)
        for role in [joins] if isinstance(joins, str) else joins:
            _must_be(role, specs, f"tactics.skills: {kind.__name__}.roles", "role")
            specs[role] = attrs.evolve(specs[role], skills=(*specs[role].skills, name))
    return specs


def make_skill(name: str, settings: Settings) -> Skill:
    kind = skill_classes(settings)[name]
    if name in ("receive", "push") and kind is not SKILLS[name]:
        kind = _answering(kind)
    return cast(Skill, _configured(kind, name, settings))


def make_play(name: str, settings: Settings) -> Play:
    play = cast(Play, _configured(play_classes(settings)[name], name, settings))
    key = f"tactics.plays: {type(play).__name__}.steps"
    try:
        steps = play.steps
    except Exception as error:  # A property runs the user's code.
        raise InputError(f"{key}: {type(error).__name__}: {error}") from None
    if not (isinstance(steps, tuple | list) and steps and all(isinstance(s, Step) for s in steps)):
        raise InputError(f"{key}: must be a tuple of Step; a single one needs a comma after it")
    for action in (action for step in steps for action in step.actions.values()):
        if isinstance(action, Use):
            _must_be(action.skill, skill_classes(settings), key, "skill")
    _check_spelling(play, key)
    return play


def _check_spelling(play: Play, key: str) -> None:
    """A cast exists only in play, so a slip in a part's name is sought in the text of `cast`."""
    constants = getattr(getattr(play.cast, "__code__", None), "co_consts", ())
    flat = (word for each in constants for word in (each if isinstance(each, tuple) else (each,)))
    written = {word for word in flat if isinstance(word, str)}
    parts = set[str]().union(*map(parts_of, play.steps))
    for part in sorted(parts - written) if parts & written else ():
        letters = part.rstrip("0123456789")  # numbered parts may be made in a loop
        if letters == part and (meant := get_close_matches(part, written, 1, _ALIKE)):
            raise InputError(f"{key}: cast has no part {part!r}; did you mean {meant[0]}?")


def _configured(kind: type, name: str, settings: Settings) -> object:
    values = settings.skills.get(name, {})
    if attrs.has(kind):
        return structure(values, kind, "", f"skills.{name}")
    if values:
        raise InputError(f"skills.{name}: has no settings; declare them with attrs and tunable")
    return kind()


def _answering(kind: Any) -> type:
    """A user's skill that replaces a receiving one answers the passer by running at all."""

    def act(self: Any, world: World) -> Any:
        intent = kind.act(self, world)
        return intent.answering() if isinstance(intent, Intent) else intent

    return type(kind.__name__, (kind,), {"act": act, "__module__": kind.__module__})


def make_roles(settings: Settings) -> dict[str, Role]:
    """One robot's roles. They share its skills, so a skill runs on through a change of role."""
    skills = {name: make_skill(name, settings) for name in skill_classes(settings)}
    plays = tuple(make_play(name, settings) for name in play_classes(settings))
    roles = {}
    for spec in role_specs(settings).values():
        sidelined = spec.name in SIDELINED
        names = dict.fromkeys((*spec.skills, *(() if sidelined else ("receive",)), *EVERY_ROLE))
        for name in names:
            _must_be(name, skills, f"tactics.roles: {spec.name}", "skill")
        chosen = tuple(skills[name] for name in names)
        its_plays = () if sidelined or spec.duty is Duty.KEEPER else plays
        calm = all(map(_is_calm, (*chosen, *its_plays)))
        roles[spec.name] = Role(
            spec.name, chosen, spec.duty, False, sidelined, its_plays, skills, calm
        )
    return roles


def _is_calm(skill: object) -> bool:
    """A user's own is asked in every cycle, unless it says `calm = True`."""
    built_in = type(skill) in (*BUILT_IN_SKILLS, *BUILT_IN_PLAYS)
    return built_in or getattr(skill, "calm", False) is True


def check_tactics(settings: Settings) -> None:
    """Raises InputError for the first name or value that the football cannot use."""
    skills, roles = skill_classes(settings) | play_classes(settings), make_roles(settings)
    for table, names in (
        ("skills", settings.skills),
        ("tactics.weights", settings.tactics.weights),
    ):
        for name in names:
            _must_be(name, skills, f"{table}.{name}", "skill")
    own_terms = [_term_name(each) for each in extensions("terms", settings.tactics.terms)]
    for name, weights in settings.mu.items():
        _must_be(name, MU_FIELDS, f"mu.{name}", "mu-field")
        for term in weights:
            _must_be(term, [*MU_FIELDS[name].defaults, *own_terms], f"mu.{name}.{term}", "term")
    placed = roles.keys() - {"keeper", "attacker", "bench", "manual"}
    for name, formation in settings.formations.items():
        for place in formation.places:
            _must_be(place.role, sorted(placed), f"formations.{name}.places", "role")


def _term_name(make: Any) -> str:
    if not callable(make) or not hasattr(make, "__name__"):
        raise InputError(f"tactics.terms: {make!r} is no term; name a function of the world")
    return str(make.__name__)


def _must_be(name: str, known: Collection[str], key: str, kind: str) -> None:
    if name not in known:
        raise InputError(
            f"{key}: unknown {kind} {name!r}; did you mean {nearest(name, known)}? "
            f"The {kind}s are {', '.join(known)}"
        )
