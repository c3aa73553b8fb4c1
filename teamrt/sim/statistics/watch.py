"""Counts what happens in a simulation's snapshots."""

from collections.abc import Mapping
from copy import deepcopy
from math import inf

from teamrt.agent.cycle import CycleOutput
from teamrt.config.settings import Settings
from teamrt.game.commands import Call, Command, Side
from teamrt.geometry import Vec
from teamrt.link.messages import PassPlan
from teamrt.motion.moves import FetchBall
from teamrt.record.truth import BALL_CONTACTS, RESTARTS, BallTruth, Contact, RobotId
from teamrt.sim.faults.kinds import DrillFault
from teamrt.sim.judge import Foul, Goal, Ruling
from teamrt.sim.judge.observation import forward
from teamrt.sim.lockstep import Snapshot
from teamrt.sim.statistics.hazards import STALL, HazardWatch
from teamrt.sim.statistics.safety import SafetyWatch
from teamrt.sim.statistics.totals import Statistics

_BRIEF = 1.0  # s; a role held for less was a mistake, and a muddle that lasts longer is one
_PLAN_LASTS = 0.3  # s from the report of a played pass until the kicker has fired
_SETTLING = 0.3  # s after its kick in which the passer's own touches decide nothing
_PROGRESS = 0.5  # m that the ball must move to end a stall
_NEAR_MISS = 0.5  # m beside a post within which a kick is still a shot
_SHOT_SPEED = 3.0
_UNPRESSED = 2.0  # m from the ball to the nearest opponent
_PARRY = 1.5  # s after their kick in which a ball that bounces off us is their doing
_AFTER_AN_OUT = (Command.THROWIN, Command.GOALKICK, Command.CORNER)


class MatchWatch:
    """Give it every snapshot. In its statistics "us" is the team that plays as `side`."""

    def __init__(self, settings: Settings, side: Side = "us") -> None:
        self._side = side
        self.fouls: list[Foul] = []
        self._field = settings.field
        self._totals = Statistics()
        self._safety = SafetyWatch()
        self._hazards = HazardWatch(settings, side)
        self._faults: tuple[DrillFault, ...] = ()
        self._full_time = False
        #: Whether the last touch was ours, with no opponent near.
        self._unforced = False
        self._their_kick = -inf
        self._planned: dict[RobotId, tuple[float, PassPlan]] = {}
        self._pass: Contact | None = None
        self._pusher: RobotId | None = None
        #: Those that are pushing, and have met the ball.
        self._pushed: set[RobotId] = set()
        #: Each robot's role, since when it has had it, and the one before.
        self._roles: dict[RobotId, tuple[str, float, str]] = {}
        #: How many of ours go for the ball (2 stands for more), and for how long so far.
        self._pursuers, self._spell = 1, 0.0
        self._stall: tuple[Vec, float] | None = None

    def statistics(self) -> Statistics:
        return deepcopy(self._totals)

    def see(self, snapshot: Snapshot) -> None:
        totals = self._totals
        step, totals.duration = snapshot.time - totals.duration, snapshot.time
        for call in snapshot.calls:
            self._hear(call)
        for ruling in snapshot.rulings:
            self._count(ruling)
        self._follow_trouble(snapshot)
        ours = {
            robot: output for robot, output in snapshot.outputs.items() if robot[0] == self._side
        }
        self._safety.see(snapshot.time, step, ours, totals)
        for robot, output in ours.items():
            self._follow_role(robot, output.report.role, snapshot.time)
            plan = output.report.pass_plan
            if plan and plan.kicked and plan.receiver != robot[1]:
                self._planned[robot] = snapshot.time, plan
        ball = snapshot.truth.ball
        if ball is None:
            return
        self._follow_pass(snapshot)
        self._count_pushes(snapshot, ours)
        self._follow_touches(snapshot, ball.position)
        for contact in snapshot.contacts:
            if contact.kind == "kick":
                self._kicked(contact, ball)
        if snapshot.ball_in_play:
            totals.open_play += step
            self._follow_pursuit(sum(map(_goes_for_ball, ours.values())), step)
            self._follow_stall(ball.position, snapshot.time)
        else:
            self._pursuers, self._stall = 1, None

    def _named(self, team: Side) -> Side:
        return "us" if team == self._side else "them"

    def _hear(self, call: Call) -> None:
        self._totals.calls[call.command.value] += 1
        if call.command in RESTARTS:
            lost = call.command in _AFTER_AN_OUT and call.team != self._side
            self._totals.unforced_outs += lost and self._unforced
            self._unforced = False
        if call.command in (Command.END_GAME, Command.FIRST_HALF_OVERTIME):
            self._full_time = call.command is Command.END_GAME
        elif self._full_time and call.command is Command.PENALTY:
            self._totals.shootout_goals["us"] += 0  # a shoot-out without goals is still one

    def _count(self, ruling: Ruling) -> None:
        totals = self._totals
        if isinstance(ruling, Foul):
            self.fouls.append(ruling)
            totals.fouls[self._named(ruling.team), ruling.kind] += 1
        elif isinstance(ruling, Goal):
            goals = totals.shootout_goals if ruling.shootout else totals.goals
            (totals.disallowed_goals if ruling.disallowed else goals)[self._named(ruling.team)] += 1
        elif ruling.team == self._side:
            totals.restarts[ruling.outcome] += 1

    def _follow_trouble(self, snapshot: Snapshot) -> None:
        totals = self._totals
        new = (fault for fault in snapshot.faults if fault not in self._faults)
        totals.faults += [str(fault) for fault in new if fault.team == self._side]
        self._faults = snapshot.faults
        for incident in self._hazards.see(snapshot):
            totals.incidents.append(str(incident))
            if incident.kind == STALL:
                totals.stalls += 1
            else:
                totals.hazards[incident.kind] += 1

    def _follow_role(self, robot: RobotId, role: str, now: float) -> None:
        held, since, before = self._roles.setdefault(robot, (role, now, ""))
        if role != held:
            undone = role == before and now - since <= _BRIEF
            self._totals.role_changes_undone += undone
            self._roles[robot] = role, now, held

    def _kicked(self, kick: Contact, ball: BallTruth) -> None:
        reported, plan = self._planned.get(kick.robot, (-inf, None))
        if plan and kick.time - reported <= _PLAN_LASTS:
            self._totals.passes_attempted += 1
            self._pass, self._pusher = kick, (self._side, plan.receiver) if plan.onward else None
        elif self._is_shot(forward(kick.robot[0]), ball):
            self._totals.shots[self._named(kick.robot[0])] += 1

    def _is_shot(self, end: float, ball: BallTruth) -> bool:
        at, velocity = ball.position, ball.velocity
        if end * at.x <= 0 or end * velocity.x <= 0 or velocity.length < _SHOT_SPEED:
            return False
        crossing = at.y + velocity.y * (end * self._field.length / 2 - at.x) / velocity.x
        return abs(crossing) < self._field.goal_width / 2 + _NEAR_MISS

    def _follow_pass(self, snapshot: Snapshot) -> None:
        if (kick := self._pass) is None:
            return
        fresh = snapshot.time - kick.time < _SETTLING
        players = [robot for robot in snapshot.plays if not (fresh and robot == kick.robot)]
        # A pusher only lets the ball rebound, which the judge does not take for playing it.
        players += [
            c.robot for c in snapshot.contacts if (c.robot, c.kind) == (self._pusher, "ball")
        ]
        if players or not (fresh or snapshot.ball_in_play):
            received = any(robot[0] == self._side and robot != kick.robot for robot in players)
            self._totals.passes_completed += received
            self._pass = None

    def _count_pushes(self, snapshot: Snapshot, ours: Mapping[RobotId, CycleOutput]) -> None:
        skills = {robot: output.report.skill for robot, output in ours.items()}
        pushing = {robot for robot, skill in skills.items() if skill in ("push", "push_off")}
        met = {contact.robot for contact in snapshot.contacts if contact.kind == "ball"} & pushing
        for robot in met - self._pushed:
            self._totals.pushes += skills[robot] == "push"
            self._totals.pushes_off += skills[robot] == "push_off"
        self._pushed = self._pushed & pushing | met

    def _follow_touches(self, snapshot: Snapshot, ball: Vec) -> None:
        """Only until play stops: the referee then names the restart."""
        robots = snapshot.truth.robots
        touches = [c.robot for c in snapshot.contacts if c.kind in BALL_CONTACTS]
        touches += [robot.id for robot in robots if robot.has_ball]
        if any(c.kind == "kick" and c.robot[0] != self._side for c in snapshot.contacts):
            self._their_kick = snapshot.time
        elif any(robot.has_ball and robot.team == self._side for robot in robots):
            self._their_kick = -inf
        if touches and snapshot.ball_in_play:
            parried = snapshot.time - self._their_kick < _PARRY
            theirs = (robot.pose.position for robot in robots if robot.team != self._side)
            free = all(ball.distance_to(at) > _UNPRESSED for at in theirs)
            self._unforced = free and not parried and touches[-1][0] == self._side

    def _follow_pursuit(self, pursuers: int, step: float) -> None:
        """A spell counts in full once it has lasted too long."""
        if min(pursuers, 2) != self._pursuers:
            self._pursuers, self._spell = min(pursuers, 2), 0.0
        before, self._spell = self._spell, self._spell + step
        if pursuers != 1 and self._spell > _BRIEF:
            lost = step if before > _BRIEF else self._spell
            if pursuers:
                self._totals.crowded += lost
            else:
                self._totals.abandoned += lost

    def _follow_stall(self, ball: Vec, now: float) -> None:
        if self._stall is None or ball.distance_to(self._stall[0]) > _PROGRESS:
            self._stall = ball, now
        self._totals.longest_stall = max(self._totals.longest_stall, now - self._stall[1])


def _goes_for_ball(output: CycleOutput) -> bool:
    fetches = isinstance(output.decision.intent.move, FetchBall)
    return output.report.role == "attacker" or fetches or output.report.has_ball
