"""The page's Learnt tab: what each robot has learnt, beside its settings, and saving that."""

from collections.abc import Sequence
from statistics import median
from typing import Any

from attrs import fields_dict

from coach.dashboard.settings_file import Tables, save_tables
from coach.dashboard.weights import WeightBook
from coach.plain import Exact
from teamrt.config.settings import Settings
from teamrt.config.structure import structure
from teamrt.config.tunable import about
from teamrt.errors import InputError
from teamrt.link.learnt import TABLES, Learnt
from teamrt.link.messages import RobotReport

_DIGITS = 3


def learnt_state(report: RobotReport, settings: Settings) -> list[dict[str, Any]] | None:
    """None while the robot tells of nothing that it has learnt."""
    if report.learnt is None:
        return None
    rows = []
    for name, table in TABLES.items():
        given, value = getattr(settings, table), getattr(report.learnt, name)
        meaning = about(fields_dict(type(given))[name])
        rows.append(
            {
                "key": f"{table}.{name}",
                "unit": meaning.unit if meaning else "",
                "setting": Exact(getattr(given, name)),
                "learnt": None if value is None else Exact(round(value, _DIGITS)),
            }
        )
    return rows


def save_learnt(reports: Sequence[RobotReport], book: WeightBook) -> str:
    """Each robot's own figures go under its number, and the team's view of the carpet in [ball]."""
    learnt = {report.robot: report.learnt for report in reports if report.learnt}
    if not (tables := _tables(learnt, book)):
        raise InputError("No robot has learnt anything yet, so there is nothing to save.")
    for (*_, table), keys in tables.items():
        structure({table: keys}, Settings, "Nothing was saved. A robot has sent")
    save_tables(book.path, tables)
    book.has_file = True
    return f"Saved to {book.path.absolute()}. Copy it to the robots."


def _tables(learnt: dict[int, Learnt], book: WeightBook) -> Tables:
    team = book.settings.team.robots
    own = {n: each.tables(book.settings_of(n)) for n, each in learnt.items() if n in team}
    balls = [each["ball"] for each in own.values() if "ball" in each]
    names = dict.fromkeys(name for ball in balls for name in ball)
    carpet = {name: median(ball[name] for ball in balls if name in ball) for name in names}
    tables: dict[tuple[str, ...], dict[str, float]] = {("ball",): carpet} if carpet else {}
    for robot, each in sorted(own.items()):
        share, platform = each.pop("ball", {}).get("roll_share"), each.get("platform", {})
        if share and carpet["roll_share"] and "kick_gain" in platform:
            # A robot knows the product of these two far better than either.
            platform["kick_gain"] *= share / carpet["roll_share"]
        tables |= {("robot", str(robot), table): keys for table, keys in each.items()}
    return {at: {k: round(v, _DIGITS) for k, v in keys.items()} for at, keys in tables.items()}
