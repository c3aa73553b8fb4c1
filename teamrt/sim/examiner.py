"""Checks a drill's expectations against its snapshots."""

from collections.abc import Iterator
from typing import Any

from teamrt.agent.cycle import CycleOutput
from teamrt.config.load import Configuration
from teamrt.config.settings import Settings
from teamrt.geometry import ZERO, Vec
from teamrt.record.truth import BALL_CONTACTS, RobotTruth
from teamrt.sim.drill import Drill
from teamrt.sim.expectation import Expectation
from teamrt.sim.explanation import Explainer
from teamrt.sim.judge import Foul, Goal, RestartResult
from teamrt.sim.lockstep import Simulation, Snapshot, Software


def findings(
    software: Software,
    drill: Drill,
    ours: Configuration | Settings | None = None,
    *,
    seed: int = 1,
    link_loss: float = 0.0,
    source: str = "drill",
) -> tuple[list[str], list[str]]:
    """Runs a drill. Returns each expectation unmet, explained, and each skill that raised."""
    simulation = Simulation.of_drill(
        software, drill, ours, seed=seed, link_loss=link_loss, source=source
    )
    examiner = Examiner(drill.fitted_to(simulation.settings, source))
    for snapshot in simulation:
        examiner.see(snapshot)
    return examiner.explained, simulation.failures


def examine(
    software: Software, drill: Drill, ours: Configuration | Settings | None = None, **how: Any
) -> list[str]:
    """All the `findings` in one list."""
    unmet, raised = findings(software, drill, ours, **how)
    return unmet + raised


class Examiner:
    """Give it every snapshot, then ask what is `unmet`."""

    def __init__(self, drill: Drill) -> None:
        self._always = {f"always[{i}]": each for i, each in enumerate(drill.always, 1)}
        self._awaited = {f"eventually[{i}]": each for i, each in enumerate(drill.eventually, 1)}
        self._broken: list[str] = []
        self._breaks: list[tuple[Expectation, float | None]] = []
        self._explainer = Explainer((*drill.always, *drill.eventually))
        self._latest: dict[str, str] = {}
        self._scorers: list[str] = []
        self._restarts = {"us": "none", "them": "none"}

    @property
    def unmet(self) -> list[str]:
        """In words, each with what was seen instead."""
        return self._broken + [
            f"{key} ({expected}) never held; {self._latest.get(key, 'it was never due')}"
            for key, expected in self._awaited.items()
        ]

    @property
    def explained(self) -> list[str]:
        """`unmet`, each followed by lines on what the robots did and why. None is said twice."""
        subjects = [*self._breaks, *((expected, None) for expected in self._awaited.values())]
        texts, said = [], set[str]()
        for unmet, subject in zip(self.unmet, subjects, strict=True):
            lines = [line for line in self._explainer.explain(*subject) if line not in said]
            said.update(lines)
            texts.append("\n  ".join((unmet, *lines)))
        return texts

    def see(self, snapshot: Snapshot) -> None:
        if self._always or self._awaited:
            self._explainer.see(snapshot)
        goals = (ruling for ruling in snapshot.rulings if isinstance(ruling, Goal))
        self._scorers += [goal.team for goal in goals if not goal.disallowed]
        results = (ruling for ruling in snapshot.rulings if isinstance(ruling, RestartResult))
        self._restarts.update((result.team, result.outcome) for result in results)
        when = f"at {snapshot.time:.2f} s"
        for key, expected in list(self._always.items()):
            due = expected.is_due(snapshot.time)
            if due and (found := next(filter(None, self._findings(expected, snapshot)), None)):
                self._broken.append(f"{key} ({expected}) broke {when}: {found}")
                self._breaks.append((expected, snapshot.time))
                del self._always[key]
        for key, expected in list(self._awaited.items()):
            if expected.is_due(snapshot.time):
                findings = list(self._findings(expected, snapshot))
                self._latest[key] = f"{when} {'; '.join(dict.fromkeys(findings))}"
                if "" in findings:
                    del self._awaited[key]

    def _findings(self, expected: Expectation, snapshot: Snapshot) -> Iterator[str]:
        """For each subject what is wrong, or nothing."""
        ball = snapshot.truth.ball
        at = ball.position if ball else ZERO
        if problem := next(self._of_the_game(expected, snapshot), None):
            yield problem
        elif expected.ball and ball:
            yield _named("the ball", _motion(expected, at, ball.velocity, at))
        elif not (robots := _subjects(expected, snapshot)):
            yield ""  # it speaks of the game alone
        else:
            for robot in robots:
                motion = _motion(expected, robot.pose.position, robot.velocity.linear, at)
                name = f"{robot.team} {robot.number}"
                yield _named(name, motion) or _named(name, _conduct(expected, robot, snapshot))

    def _of_the_game(self, expected: Expectation, snapshot: Snapshot) -> Iterator[str]:
        if expected.goal and expected.goal not in (self._scorers or ["none"]):
            yield f"{self._scorers[0]} had scored" if self._scorers else "no valid goal was scored"
        left = snapshot.ball_exit
        if expected.ball_out not in (None, left is not None):
            yield f"the ball had left at {left.time:.2f} s" if left else "the ball had not left"
        if expected.restart not in (None, outcome := self._restarts[expected.team]):
            yield "no restart had ended" if outcome == "none" else f'the restart was "{outcome}"'


def _subjects(expected: Expectation, snapshot: Snapshot) -> list[RobotTruth]:
    team = (robot for robot in snapshot.truth.robots if robot.team == expected.team)
    return [robot for robot in team if expected.robot in (None, robot.number)]


def _safety_state(output: CycleOutput | None) -> str:
    return "stopped" if output is None else output.report.health.safety.state.value


def _named(subject: str, problems: Iterator[str]) -> str:
    problem = next(problems, "")
    return problem and f"{subject} {problem}"


def _motion(expected: Expectation, position: Vec, velocity: Vec, ball: Vec) -> Iterator[str]:
    distance = expected.distance(position, ball)
    too_far = expected.within is not None and distance > expected.within
    if too_far or (expected.beyond is not None and distance <= expected.beyond):
        yield f"was {distance:.2f} m from it, at ({position.x:.2f}, {position.y:.2f})"
    if expected.speed_below is not None and velocity.length >= expected.speed_below:
        yield f"moved at {velocity.length:.2f} m/s"


def _conduct(expected: Expectation, robot: RobotTruth, snapshot: Snapshot) -> Iterator[str]:
    if expected.has_ball not in (None, robot.has_ball):
        yield "had the ball" if robot.has_ball else "did not have the ball"
    output = snapshot.outputs.get(robot.id)
    for name in ("skill", "role"):
        running = getattr(output.report, name) if output else ""
        if getattr(expected, name) not in (None, running):
            yield f'had the {name} "{running}"'
    play = output.report.play if output else None
    if expected.play not in (None, name := play.name if play and not play.outcome else ""):
        yield f'was in the play "{name}"' if name else "was in no play"
    if expected.completed not in (None, play and play.outcome == "completed" and play.name):
        yield "had not completed it"
    states = (expected.safety,) if isinstance(expected.safety, str) else expected.safety
    if states is not None and (state := _safety_state(output)) not in states:
        yield f'was "{state}"'
    kicked = any(each.kind == "kick" and each.robot == robot.id for each in snapshot.contacts)
    if expected.kick not in (None, kicked):
        yield "kicked" if kicked else "did not kick"
    fouls = [
        ruling.kind
        for ruling in snapshot.rulings
        if isinstance(ruling, Foul) and (ruling.team, ruling.robot) == robot.id
    ]
    if expected.foul not in (None, bool(fouls)):
        yield f"fouled: {fouls[0]}" if fouls else "did not foul"
    hits = [
        contact.kind
        for contact in snapshot.contacts
        if contact.kind not in BALL_CONTACTS and robot.id in (contact.robot, contact.other)
    ]
    if expected.contact not in (None, bool(hits)):
        yield f"made contact: {hits[0]}" if hits else "made no contact"
