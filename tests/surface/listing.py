"""Lists the public surface that docs/reference.md describes, one promise a line."""

import inspect
import json
from collections.abc import Iterator, Mapping
from enum import Enum
from importlib import import_module
from pathlib import Path
from tempfile import TemporaryDirectory
from types import SimpleNamespace
from typing import get_args, get_origin
from unittest.mock import MagicMock

import attrs
import trio
from typer.main import get_command
from typer.testing import CliRunner

from coach.dashboard.app import make_app
from coach.dashboard.live import Live
from coach.dashboard.replay import _Replay
from drivers import BUILT_IN
from roles.catalogue import PLAYS, SKILLS
from roles.fields import MU_FIELDS
from teamrt.cli.main import app
from teamrt.config.schema import alternatives, choices, is_table, keys_of
from teamrt.config.settings import Settings
from teamrt.decide.extensions import Kind
from teamrt.decide.skill import skill_name
from teamrt.sim.drill import Drill

FIXTURES = Path(__file__).with_name("fixtures")
MODULES = (
    "teamrt.api",
    "teamrt.testing",
    "teamrt.ball.flight",
    "teamrt.ball.impact",
    "teamrt.ball.interception",
    "teamrt.ball.course",
    "teamrt.ball.rolling",
    "teamrt.motion.trajectory",
    "teamrt.motion.control.cubic",
    "teamrt.rules.restrictions",
    "teamrt.agent.devices",
    "drivers.contract",
    "teamrt.config.load",
    "teamrt.cli.simulation",
    "teamrt.sim.drill",
    "teamrt.sim.lockstep",
    "teamrt.sim.statistics",
)
# Users are handed these and never make one, so only the documented members are promised.
RECEIVED = {
    "World": "time me ball mates opponents game assignment field rules platform settings present"
    " ball_place offered_pass opponents_in mate",
    "Me": "robot pose position velocity has_ball can_kick stuck localised uncertainty"
    " linear_velocity",
    "Ball": "position velocity height vertical_speed age uncertainty linear_velocity",
    "Mate": "robot pose position velocity has_ball report"
    " linear_velocity is_keeper is_field_player",
    "Opponent": "track position velocity has_ball linear_velocity",
    "Situation": "open_play restart ours started since_start barred held_for"
    " spot may_score their_ball pass_under_way",
    "Assignment": "role place mark",
    "Trajectory": "on_time duration velocity displacement",
    "Interception": "time point in_time",
    "Landscape": "top best",
    "Region": "",
    "Cast": "elapsed",
    "Configuration": "common robots of",
    "Simulation": "of_drill of_match",
    "Snapshot": "time truth calls contacts rulings outputs",
    "Software": "",
    "Statistics": "report",
    "WheelsContract": "",
    "KickerContract": "",
    "PerceptionContract": "",
}
_REACHED = {"Situation": "teamrt.world.situation", "Assignment": "teamrt.link.messages"}
_FORMATS = {
    "team.toml": "teamrt.config.load:FORMAT",
    "recording": "teamrt.record.entries:FORMAT",
    "tournament": "teamrt.tournament.results:FORMAT",
    "link": "teamrt.link.wire:VERSION",
    "vision": "drivers.vision_wire:VERSION",
    "dashboard": "coach.dashboard.state:FORMAT",
}


def surface() -> list[str]:
    parts = {
        "python": _python(),
        "command": _commands(),
        "json": _json_keys(),
        "setting": _settings(),
        "drill": _keys(Drill, ""),
        "route": trio.run(_routes),
        "driver": BUILT_IN,
        "entry-point": (f"teamrt.{kind}" for kind in get_args(Kind)),
        "format": (f"{name} {_load(*at.split(':'))}" for name, at in _FORMATS.items()),
    }
    return [f"{part} {line}" for part, lines in parts.items() for line in sorted(set(lines))]


def run_json(*arguments: object) -> dict:
    result = CliRunner().invoke(app, [*map(str, arguments), "--json"], catch_exceptions=False)
    return json.loads(result.stdout)


def _load(module: str, name: str) -> object:
    return getattr(import_module(module), name)


def _python() -> Iterator[str]:
    for module in MODULES:
        yield from _describe(module, import_module(module))
    for name, module in _REACHED.items():
        yield from _describe(name, _load(module, name))


def _describe(path: str, thing: object) -> Iterator[str]:
    if inspect.ismodule(thing):
        for name in thing.__all__:
            yield from _describe(f"{path}.{name}", getattr(thing, name))
    elif inspect.isclass(thing) and get_origin(thing) is None:
        yield from _class(path, thing)
    else:
        yield path + (_signature(thing) if inspect.isroutine(thing) else "")


def _class(path: str, cls: type) -> Iterator[str]:
    if issubclass(cls, Enum):
        yield from (f"{path}.{name}" for name in cls.__members__)
        return
    if cls.__name__ in RECEIVED:
        yield path
        members = [name for name in RECEIVED[cls.__name__].split() if hasattr(cls, name)]
    else:
        yield path + ("" if getattr(cls, "_is_protocol", False) else _signature(cls))
        fields = attrs.fields_dict(cls) if attrs.has(cls) else {}
        members = [name for name in vars(cls) if name[0] != "_" and name not in fields]
    for name in members:
        member = getattr(cls, name)
        yield f"{path}.{name}" + (_signature(member) if inspect.isroutine(member) else "")


def _signature(function: object) -> str:
    """`name=` is optional, and `:name` is given by keyword only."""
    words = []
    for each in inspect.signature(function).parameters.values():
        marks = {each.KEYWORD_ONLY: ":", each.VAR_POSITIONAL: "*", each.VAR_KEYWORD: "**"}
        optional = "" if each.default is each.empty else "="
        if each.name != "self":
            words.append(f"{marks.get(each.kind, '')}{each.name}{optional}")
    return f"({', '.join(words)})"


def _commands() -> Iterator[str]:
    root = get_command(app)
    for name, command in {"": root, **root.commands}.items():
        head = f"teamrt {name}".strip()
        # On the command's own line, so that a new required flag changes a promise.
        yield head + "".join(f" needs {p.opts[0]}" for p in command.params if p.required)
        for param in command.params:
            if param.param_type_name == "argument":
                yield f"{head} ARGUMENT"
                continue
            value = "" if param.is_flag else " VALUE"
            yield from (f"{head} {flag}{value}" for flag in (*param.opts, *param.secondary_opts))


def _json_keys() -> Iterator[str]:
    """Of the commands that are quick; the tests of the others read their keys."""
    first = FIXTURES / "0.1.0"
    config = "--config", first / "team.toml"
    with TemporaryDirectory() as folder:
        trace, recording = Path(folder, "trace.jsonl"), Path(folder, "run.mcap")
        outputs = "--trace", trace, "--record", recording
        runs = {
            "check": ("check", *config),
            "sim": ("sim", "--duration", 0.1, "--opponent", "idle", *config),
            "drill": ("drill", *config),
            "drill FILE": ("drill", first / "drill.toml", *outputs, *config),
            "replay": ("replay", recording),
            "replay --verify": ("replay", recording, "--verify"),
            "calibrate": ("calibrate", recording),
            "tournament": ("tournament", "--report", "--results", first / "results.jsonl"),
        }
        reports = {name: run_json(*arguments) for name, arguments in runs.items()}
        reports["trace"] = json.loads(trace.read_text().splitlines()[-1])
    reports["trace robots[]"] = reports["trace"]["robots"][0]
    reports["tournament pairings[]"] = reports["tournament"]["pairings"][0]
    for name, report in reports.items():
        yield from (f"{name}: {key}" for key in report)


def _settings() -> Iterator[str]:
    yield from _keys(Settings, "")
    for skill in SKILLS | PLAYS:
        yield f"skills.{skill_name(skill)}"
        keys = keys_of(skill).values() if attrs.has(skill) else ()
        yield from (f"skills.{skill_name(skill)}.{key.name}" for key in keys if key.about)
    for name, field in MU_FIELDS.items():
        yield from (f"mu.{name}.{term}" for term in field.defaults)


def _keys(kind: object, path: str) -> Iterator[str]:
    for each in alternatives(kind):
        if is_table(each):
            keys = keys_of(each).values()
            if required := [key.name for key in keys if key.required]:
                yield f"{path or 'file'} needs {', '.join(required)}"
            for key in keys:
                name = f"{path}.{key.name}".lstrip(".")
                yield name
                yield from _keys(key.kind, name)
        elif get_origin(each) in (tuple, Mapping):
            for inner in get_args(each):
                yield from _keys(inner, f"{path}[]")
        else:
            yield from (f"{path} = {choice}" for choice in choices(each))


async def _routes() -> list[str]:
    live = Live(*(MagicMock() for _ in range(5)))
    routes = [*live.routes(), *_Replay.routes(object.__new__(_Replay))]
    served = make_app(SimpleNamespace(routes=lambda: routes), "localhost", MagicMock())._app.routes
    lines = [
        f"{method} {route.path}"
        for route in served
        if route.path.startswith("/api/") and "{" not in route.path
        for method in getattr(route, "methods", ["websocket"])
        if method != "HEAD"
    ]
    for name, (body, _) in live._controls.items():
        lines.append(f"POST /api/control/{name}")
        lines.extend(f"POST /api/control/{name}: {key}" for key in attrs.fields_dict(body))
    return lines
