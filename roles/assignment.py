"""Who plays which role, and where. The coach calls this, and so does its deputy on a robot."""

from collections.abc import Collection, Mapping, Sequence
from itertools import permutations

from attrs import Factory, frozen

from roles.formations import formation_place, set_play_place
from teamrt.config.settings import Settings
from teamrt.config.tables.tactics import Formation, Place, SetPlay
from teamrt.game.state import GameState, Phase
from teamrt.geometry import Vec
from teamrt.link.messages import BENCH as BENCH
from teamrt.link.messages import Assignment, RobotReport
from teamrt.link.safety import SafetyState

KEEPER, ATTACKER, DEFENDER = "keeper", "attacker", "defender"

_MOST_ROBOTS = 5  # on the field, by the rules
_UNSETTLED_COST = 100.0  # m; so soon after a change, only a vacancy moves anybody
_MISCAST = 300.0  # m; a robot that cannot play the ball defends, whoever must make room
_SPARE_PLACE = Place()
_CARRIED_OFF = 0.3  # m beyond the lines, where no robot goes in play


@frozen
class Plan:
    """What the coach wants, before it is shared out."""

    formation: Formation
    ball: Vec
    attacking: bool = True
    set_play: SetPlay | None = None
    #: Robots whose role is too new to be changed for a mere gain in distance.
    unsettled: Collection[int] = ()
    #: Given by hand, by shirt number.
    forced: Mapping[int, Assignment] = Factory(dict)
    #: How many robots the team has brought; None takes its whole list.
    squad: int | None = None
    #: No opponent waits behind the ball, so the defender is of more use in attack.
    all_forward: bool = False


def assign_roles(
    reports: Sequence[RobotReport],
    game: GameState,
    plan: Plan,
    previous: Sequence[Assignment],
    settings: Settings,
) -> tuple[Assignment, ...]:
    """Bench, keeper and attacker first; then the formation's places, for the least driving."""
    held = {each.robot: each.role for each in previous}
    out = [r.robot for r in reports if r.health.safety.state is SafetyState.OUT_OF_SERVICE]
    fit = {r.robot: r for r in reports if r.pose and not r.health.faults and r.robot not in out}
    assigned = [plan.forced[robot] for robot in fit if robot in plan.forced]
    free = {robot: report for robot, report in fit.items() if robot not in plan.forced}
    taken = {each.role for each in assigned}

    def give(robot: int | None, role: str, place: Vec | None = None) -> None:
        if robot is not None:
            stand_in = role == KEEPER and _keeper_stays(reports, robot, game, settings)
            assigned.append(Assignment(robot, role, place, stand_in=stand_in))
            free.pop(robot, None)

    allowed = min(plan.squad or len(settings.team.robots), _MOST_ROBOTS) - game.our_robots_off
    by_hand = [each for each in plan.forced.values() if each.robot in out and each.role == BENCH]
    assigned += by_hand
    out = [robot for robot in out if all(each.robot != robot for each in by_hand)]
    # One that is out of service and no longer benched has no role, until it is back.
    for robot in _benched(free, out, len(fit) + len(out) - allowed, game, held, settings):
        give(robot, BENCH)
    if settings.team.keeper and KEEPER not in taken:
        give(_keeper(free, held, settings), KEEPER)
    if ATTACKER not in taken and free:
        give(_attacker(free, held, plan.ball), ATTACKER, plan.ball)
    assigned += _fill(list(free.values()), plan, taken, held, settings)
    return tuple(sorted(assigned, key=lambda each: each.robot))


def can_play(report: RobotReport) -> bool:
    """Whether the robot could do anything with the ball."""
    return report.health.can_kick and report.health.can_grip


def _keeper_stays(
    reports: Sequence[RobotReport], deputy: int, game: GameState, settings: Settings
) -> bool:
    """Whether a broken keeper still stands on the field, where only it may enter the goal area."""
    number = settings.team.keeper_number
    keeper = next((report for report in reports if report.robot == number), None)
    if keeper is None or deputy == number or game.our_robots_off or number in game.substituted:
        return False
    return keeper.pose is None or settings.field.contains(keeper.pose.position, _CARRIED_OFF)


def _position(report: RobotReport) -> Vec:
    assert report.pose is not None
    return report.pose.position


def _benched(
    free: Mapping[int, RobotReport],
    out: Sequence[int],
    surplus: int,
    game: GameState,
    held: Mapping[int, str],
    settings: Settings,
) -> list[int]:
    """The referee box says how many must be off but not which, so take the likeliest."""
    named = [robot for robot in (*out, *free) if robot in game.substituted]

    def dispensability(robot: int) -> tuple[bool, ...]:
        report = free[robot]
        fetching = report.role == ATTACKER and game.phase is not Phase.STOPPED
        carried_off = not (fetching or settings.field.contains(_position(report), _CARRIED_OFF))
        in_goal = held.get(robot) == KEEPER or robot == settings.team.keeper_number
        return (
            carried_off,
            held.get(robot) == BENCH,
            not in_goal,
            bool(report.health.defects) or not can_play(report),
        )

    others = [robot for robot in out if robot not in named]
    others += sorted(free.keys() - named, key=lambda r: (dispensability(r), r), reverse=True)
    return named + others[: max(0, surplus - len(named))]


def _keeper(
    free: Mapping[int, RobotReport], held: Mapping[int, str], settings: Settings
) -> int | None:
    if settings.team.robots[0] in free:
        return settings.team.robots[0]
    # Two robots that never had a keeper need each other for the pass before a goal.
    if len(free) < (2 if KEEPER in held.values() else 3):
        return None
    goal = settings.field.our_goal
    return min(
        free,
        key=lambda r: (
            held.get(r) != KEEPER,
            free[r].has_ball,
            can_play(free[r]),
            goal.distance_to(_position(free[r])),
        ),
    )


def _attacker(free: Mapping[int, RobotReport], held: Mapping[int, str], ball: Vec) -> int:
    """The robots settle this among themselves; the coach follows them, and fills a vacancy."""

    def precedence(robot: int) -> tuple[bool, bool, bool, float]:
        report = free[robot]
        soon = report.time_to_ball or _position(report).distance_to(ball)
        return (
            report.role != ATTACKER,
            held.get(robot) != ATTACKER,
            not can_play(report),
            soon,
        )

    return min(free, key=precedence)


def _fill(
    robots: Sequence[RobotReport],
    plan: Plan,
    taken: set[str],
    held: Mapping[int, str],
    settings: Settings,
) -> list[Assignment]:
    if not robots:
        return []
    wanted = [place for place in plan.formation.places if place.role not in taken]
    if plan.all_forward and len(wanted) > len(robots) and all(map(can_play, robots)):
        wanted = [place for place in wanted if place.role != DEFENDER]
    wanted = (wanted + [_SPARE_PLACE] * len(robots))[: len(robots)]
    offsets = plan.set_play.offsets if plan.set_play else ()
    spots = [
        set_play_place(offsets[index], plan.ball, settings.field)
        if index < len(offsets)
        else formation_place(place, plan.ball, settings.field, attacking=plan.attacking)
        for index, place in enumerate(wanted)
    ]

    def cost(report: RobotReport, role: str, spot: Vec) -> float:
        unsettled = report.robot in plan.unsettled
        switch = _UNSETTLED_COST if unsettled else settings.tactics.switch_cost
        switch *= held.get(report.robot) != role
        miscast = role != DEFENDER and not can_play(report)
        return _position(report).distance_to(spot) + switch + _MISCAST * miscast

    costs = [
        [cost(report, place.role, spot) for place, spot in zip(wanted, spots, strict=True)]
        for report in robots
    ]
    return [
        Assignment(report.robot, wanted[column].role, spots[column])
        for report, column in zip(robots, cheapest_pairing(costs), strict=True)
    ]


def cheapest_pairing(costs: Sequence[Sequence[float]]) -> tuple[int, ...]:
    """A different column for each row, for the least cost in all."""
    # Five robots at most, so try every order: loading scipy would stall a deputy for half a second.
    orders = permutations(range(len(costs[0]) if costs else 0), len(costs))
    return min(orders, key=lambda order: sum(row[at] for row, at in zip(costs, order, strict=True)))
