"""Finds settings that are possible one by one, but not together."""

from collections.abc import Iterator, Sequence
from functools import reduce
from itertools import combinations
from math import pi

from teamrt.config.settings import Settings, TeamSettings
from teamrt.config.tables.platform import Platform
from teamrt.geometry import Vec, wrap

# The first must be less than this share of the second.
_ON_THE_FIELD = (
    ("field.goal_width", 1.0, "field.width"),
    ("field.penalty_area_width", 1.0, "field.width"),
    ("field.goal_area_width", 1.0, "field.penalty_area_width"),
    ("field.penalty_area_depth", 0.5, "field.length"),
    ("field.goal_area_depth", 1.0, "field.penalty_area_depth"),
    ("field.penalty_mark", 0.5, "field.length"),
    ("field.centre_circle_radius", 0.5, "field.width"),
    ("field.centre_circle_radius", 0.5, "field.length"),
    ("field.corner_arc_radius", 0.5, "field.width"),
    ("field.restart_spot_offset", 0.5, "field.width"),
    ("field.line_width", 1.0, "field.goal_area_depth"),
    ("ball.radius", 0.5, "field.goal_width"),
    ("ball.radius", 0.5, "field.goal_height"),
)
_KEPT_FROM_THE_BALL = (
    "rules.restart_distance",
    "rules.restart_mate_distance",
    "rules.drop_ball_distance",
)
_SAME_PLACE = 0.05  # rad


def contradictions(settings: Settings) -> Iterator[str]:
    """Each as "key: problem; remedy"."""
    yield from _team(settings.team)
    yield from _wheels(settings.platform)
    yield from _wiring(settings)
    if problems := list(field_contradictions(settings)):
        yield together(problems)
    yield from _smaller(settings, "ball.radius", 1.0, "platform.hold_distance")
    yield from _body(settings.platform)
    yield from _timeouts(settings)
    yield from settings.link.contradictions(settings.team.robots)
    if settings.drivers.field_port - settings.link.base_port in (0, *settings.team.robots):
        yield (
            f"drivers.field_port: the link uses {settings.drivers.field_port} too; "
            f"choose a port below link.base_port ({settings.link.base_port})"
        )


def field_contradictions(settings: Settings) -> Iterator[str]:
    """What keeps the markings from fitting the field, each other and the ball."""
    for sizes in _ON_THE_FIELD:
        yield from _smaller(settings, *sizes)
    corner = settings.field.their_goal + Vec(0.0, settings.field.width / 2)
    for rule in _KEPT_FROM_THE_BALL if settings.scaled else ():
        if (distance := _get(settings, rule)) >= corner.length:
            yield (
                f"{rule}: {distance:g} leaves no room, since the corners are {corner.length:.2f} m "
                "from the centre; shorten it, or leave it out"
            )


def together(problems: Sequence[str]) -> str:
    """One message for all that is wrong with a field, so that it is mended in one go."""
    if len(problems) == 1:
        return problems[0]
    return "\n  ".join((f"the field has {len(problems)} problems:", *problems))


def _smaller(settings: Settings, small: str, share: float, large: str) -> Iterator[str]:
    value, limit = _get(settings, small), _get(settings, large)
    if value >= share * limit:
        part = "half of " if share < 1 else ""
        yield f"{small}: {value:g} must be less than {part}{large} ({limit:g}); change either"


def _get(settings: object, dotted: str) -> float:
    value = reduce(getattr, dotted.split("."), settings)
    assert isinstance(value, int | float)
    return value


def _team(team: TeamSettings) -> Iterator[str]:
    if not team.name.strip():
        yield "team.name: is empty; give the team a name"
    if not team.robots:
        yield "team.robots: is empty; list the shirt numbers, as in [1, 2, 3]"
    for number in team.robots:
        if team.robots.count(number) > 1:
            yield f"team.robots: {number} is listed twice; give each robot its own number"


def _wheels(platform: Platform) -> Iterator[str]:
    angles = platform.wheel_angles
    if platform.drive == "differential":
        sides = sorted(wrap(angle) for angle in angles)
        if len(sides) != 2 or max(abs(sides[0] + pi / 2), abs(sides[1] - pi / 2)) > _SAME_PLACE:
            yield (
                "platform.wheel_angles: a differential drive has one wheel on each side; "
                'write [1.5708, -1.5708], or start from preset = "scout"'
            )
    # Three different points of a circle are never in line, so such wheels span every motion.
    elif len(angles) < 3 or any(abs(wrap(a - b)) < _SAME_PLACE for a, b in combinations(angles, 2)):
        yield (
            "platform.wheel_angles: these wheels cannot drive in every direction; "
            "give three or more, each at its own angle"
        )


def _wiring(settings: Settings) -> Iterator[str]:
    wiring, wheels = settings.drivers.wiring, len(settings.platform.wheel_angles)
    for name in ("order", "signs", "scale"):
        if (count := len(getattr(wiring, name))) not in (0, wheels):
            yield f"drivers.wiring.{name}: has {count}; give one for each of {wheels} wheels"
    if settings.platform.drive == "differential" and wiring.ahead in ("+y", "-y"):
        yield "drivers.wiring.ahead: a differential drive cannot move sideways; remove the line"


def _body(platform: Platform) -> Iterator[str]:
    inside = ("wheel_distance", "face_distance") if platform.push_faces else ("wheel_distance",)
    for name in inside:
        if (distance := _get(platform, name)) > platform.radius:
            yield (
                f"platform.{name}: {distance:g} lies outside platform.radius "
                f"({platform.radius:g}); change either"
            )


def _timeouts(settings: Settings) -> Iterator[str]:
    frame = ("1 / platform.camera_rate", 1 / settings.platform.camera_rate)
    link_round = ("link.round", settings.link.round)
    for name, (source, period) in (
        ("setpoint_timeout", frame),
        ("vision_timeout", frame),
        ("coach_grace", link_round),
        ("mate_timeout", link_round),
    ):
        if _get(settings.agent, name) <= period:
            yield (
                f"agent.{name}: would run out between two frames; "
                f"make it longer than {source} ({period:.3g} s)"
            )
