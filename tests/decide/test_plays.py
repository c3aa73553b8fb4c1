"""Directors that hear each other's reports, with no physics: starting, stepping and ending."""

from random import Random

import pytest
from attrs import evolve

from roles.catalogue import check_tactics
from teamrt.api import Duty, Intent, Ranking, Step, Vec, after, arrived, pass_to, run_to, shoot, use
from teamrt.config.settings import Settings
from teamrt.decide.plays.director import Director
from teamrt.decide.role import Role
from teamrt.decide.selector import Selector
from teamrt.errors import InputError
from teamrt.link.messages import CoachOrders
from teamrt.link.plays import PlayRecord
from teamrt.testing import make_world

PLACES = {2: Vec(0, 0), 3: Vec(3, 3), 4: Vec(3, -3)}


class Idle:
    def rank(self, world):
        return Ranking(parts={"base": 0.5})

    def act(self, world):
        return Intent.halt()


class Wave:
    def rank(self, world):
        return Ranking({"late enough": world.time > 0.3})

    def act(self, world):
        return Intent.go_to(Vec(9, 9))


class Trio:
    steps = (
        Step(left=run_to(PLACES[3]), right=run_to(PLACES[4])),
        Step(left=use("wave"), until=after(0.5)),
        Step(until=lambda world, cast: world.me.robot == 4),
    )

    def rank(self, world):
        return Ranking({"early": world.time < 0.1}, {"base": 0.8})

    def cast(self, world):
        return {"holder": 2, "left": 3, "right": 4}


def variant(**members):
    return type("Trio", (Trio,), members)()


class Team:
    """Each robot hears each other's newest report with the chance `heard`, every 50 ms."""

    def __init__(self, play, heard=1.0, seed=0, without=()):
        self.selectors = {robot: Selector(Settings()) for robot in PLACES}
        self.directors = {n: Director(Settings(), self.selectors[n]) for n in PLACES}
        self.roles = {
            n: Role(
                "any", (Idle(),), plays=() if n in without else (play,), repertoire={"wave": Wave()}
            )
            for n in PLACES
        }
        self.roles[2] = evolve(self.roles[2], duty=Duty.BALL_PLAYER)
        self.said, self.decisions, self.inbox = {}, {}, {}
        self.heard, self.chance, self.time, self.ends, self.ran = (
            heard,
            Random(seed),
            0.0,
            {},
            set(),
        )

    def run(self, seconds, change=lambda world: world):
        for _ in range(round(seconds / 0.05)):
            for robot in PLACES:
                world, role = change(self._world(robot)), self.roles[robot]
                self.directors[robot].follow(world, role)
                self.decisions[robot] = self.directors[robot].select(world, role)
                self.ran.add((robot, self.decisions[robot].skill))
                state = self.said[robot] = self.directors[robot].report(world, None, kicks=False)
                if state and state.outcome:
                    self.ends.setdefault(robot, (self.time, state))
            self.time += 0.05
        return self

    def _world(self, robot):
        others = {n: at for n, at in PLACES.items() if n != robot}
        ball = {"has_ball": True} if robot == 2 else {"holder": 2}
        world = make_world(robot=robot, me=PLACES[robot], mates=others, time=self.time, **ball)
        for other in others:
            if self.chance.random() < self.heard:
                self.inbox[robot, other] = self.said.get(other)
        mates = (
            evolve(m, report=evolve(m.report, play=self.inbox.get((robot, m.robot))))
            for m in world.mates
        )
        return evolve(world, mates=tuple(mates))

    def outcomes(self):
        return {robot: (state.outcome, state.reason) for robot, (_, state) in self.ends.items()}


@pytest.mark.parametrize("seed", range(10))
def test_all_go_through_every_step_although_half_the_frames_are_lost(seed):
    team = Team(Trio(), heard=0.5, seed=seed).run(2.0)
    assert team.outcomes() == dict.fromkeys(PLACES, ("completed", ""))
    assert (3, "wave") in team.ran and (4, "wave") not in team.ran
    assert {decision.skill for decision in team.decisions.values()} == {"idle"}


WAITING = (Step(left=run_to(Vec(5, 5)), within=1.5),)


def without_ball(world):
    mates = tuple(evolve(m, report=evolve(m.report, has_ball=False)) for m in world.mates)
    return evolve(world, me=evolve(world.me, has_ball=False), mates=mates)


def without_robot_3(world):
    return evolve(
        world, mates=() if world.me.robot == 3 else tuple(m for m in world.mates if m.robot != 3)
    )


@pytest.mark.parametrize(
    ("change", "outcome", "reason"),
    [
        (lambda w: w, "failed", "1.5 s were not enough for: left has arrived"),
        (without_ball, "failed", "the ball bounced off"),
        (
            lambda w: evolve(without_ball(w), ball=evolve(w.ball, position=Vec(8, 0))),
            "failed",
            "lost",
        ),
        (without_robot_3, "failed", "has dropped out"),
        (lambda w: evolve(w, game=evolve(w.game, halt="STOP")), "called off", "STOP"),
        (lambda w: evolve(w, game=evolve(w.game, restart="corner")), "called off", "referee"),
    ],
)
def test_whatever_ends_it_all_play_on_within_a_second(change, outcome, reason):
    team = Team(variant(steps=WAITING), heard=0.7).run(0.55)
    assert not team.ends
    team.run(1.0, change)
    if reason.startswith("1.5"):
        team.run(0.5)
    assert len(team.ends) == 3
    assert all(got == outcome and reason in why for got, why in team.outcomes().values())
    assert {decision.skill for decision in team.decisions.values()} == {"idle"}


def test_before_start_it_is_called_off_for_good_once_its_conditions_fail():
    def lining_up(world):
        game = evolve(world.game, restart="corner", ours=True, started=False, since_start=0.0)
        return evolve(world, game=game)

    play = variant(rank=lambda _, w: Ranking({"open": not 0.5 < w.time < 0.6}, {"base": 0.8}))
    team = Team(play).run(2.0, lining_up)
    assert team.outcomes() == dict.fromkeys(PLACES, ("called off", '"open" no longer holds'))
    assert team.decisions[2].skill == "idle"


def test_a_robot_without_the_play_makes_it_fail_and_rest():
    eager = variant(steps=WAITING, rank=lambda self, world: Ranking(parts={"base": 0.8}))
    team = Team(eager, without=(4,)).run(1.4)
    assert team.outcomes()[2] == ("failed", "right, robot 4, does not take part")
    assert team.decisions[2].verdicts[-1].blocked_by.startswith("has just failed")
    assert team.run(0.6).decisions[2].skill == "trio"


def test_code_that_raises_on_one_robot_ends_it_for_all():
    def place(world, cast):
        return cast["rihgt" if world.me.robot == 3 else "right"].position

    team = Team(variant(steps=(Step(left=run_to(place)),))).run(0.3)
    assert "rihgt is no part of this play" in team.selectors[3].failures.errors["trio"]
    assert [outcome for outcome, _ in team.outcomes().values()] == ["failed"] * 3


@pytest.mark.parametrize(
    ("cast", "message"),
    [
        ({"holder": 2, "left": 3}, "the steps name 'right'"),
        ({"holder": 2, "left": 3, "right": 3}, "two parts"),
        ({"left": 3, "right": 4}, "world.me.robot"),
        ({"holder": 2, "left": Vec(0, 0), "right": 4}, "shirt numbers"),
    ],
)
def test_a_wrong_cast_is_named(cast, message):
    team = Team(variant(cast=lambda self, world: cast)).run(0.05)
    assert message in team.selectors[2].failures.errors["trio"]


def test_a_robot_that_is_not_there_only_keeps_it_from_starting():
    team = Team(variant(cast=lambda self, world: {"holder": 2, "left": 3, "right": 9})).run(0.05)
    assert team.decisions[2].verdicts[-1].blocked_by == "right, robot 9, can play"


def test_one_that_keeps_failing_ranks_lower_and_one_that_works_does_not():
    def score(tried, completed):
        orders = CoachOrders(plays=(PlayRecord("trio", tried, completed),))
        return (
            Team(Trio())
            .run(0.05, lambda w: evolve(w, orders=orders))
            .decisions[2]
            .verdicts[-1]
            .score
        )

    assert score(4, 3) == score(0, 0) == 0.8 > score(1, 0) > score(5, 0) > 0.8 * 0.85


@pytest.mark.parametrize(
    "make",
    [
        lambda: Step(),
        lambda: Step(a=shoot),
        lambda: Step(a=Vec(0, 0)),
        lambda: Step(a=pass_to("a")),
        lambda: Step(a=shoot(), until=True),
        lambda: Step(a=shoot(), within=0),
        lambda: run_to((1, 2)),
        lambda: pass_to(3),
        lambda: arrived(3),
    ],
)
def test_a_bad_step_is_refused_where_it_is_written(make):
    with pytest.raises((TypeError, ValueError)):
        make()


@pytest.mark.parametrize(
    ("kind", "message"),
    [
        (Idle, "is no play"),
        (type("Slip", (Trio,), {"steps": (Step(left=pass_to("rigt")),)}), "did you mean right"),
        (type("Shoot", (Trio,), {}), "a skill is called shoot too"),
        (type("One", (Trio,), {"steps": WAITING[0]}), "needs a comma"),
        (type("Typo", (Trio,), {"steps": (Step(a=use("shot")),)}), "did you mean shoot"),
    ],
)
def test_a_bad_play_is_refused_with_the_settings(kind, message, monkeypatch):
    monkeypatch.setattr("roles.catalogue.extensions", lambda of, _: (kind,) * (of == "plays"))
    with pytest.raises(InputError, match=message):
        check_tactics(Settings())
