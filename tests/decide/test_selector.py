from math import nan

import pytest

from teamrt.config.settings import Settings
from teamrt.decide.intent import Intent
from teamrt.decide.role import Role
from teamrt.decide.selector import Selector
from teamrt.decide.skill import Ranking
from tests.worlds import world


class Scripted:
    def __init__(self, score, **ranking):
        self.set(score, **ranking)
        self.intent = Intent.halt()
        self.beginnings = 0

    def set(self, score, **ranking):
        self.ranking = Ranking(parts={"base": score}, **ranking)

    def begin(self, world):
        self.beginnings += 1

    def rank(self, world):
        return self.ranking

    def act(self, world):
        return self.intent


class First(Scripted):
    pass


class SecondBest(Scripted):
    pass


def choose(selector, *skills):
    return selector.select(world(), Role("any", skills))


def test_the_best_skill_whose_conditions_hold_runs_and_the_reason_is_kept():
    first = First(0.9, requires={"ball known": True, "has ball": False})
    decision = choose(Selector(Settings()), first, SecondBest(0.2))
    assert decision.skill == "second_best"
    assert [verdict.blocked_by for verdict in decision.verdicts] == ["has ball", None]


def test_a_running_skill_gives_way_only_to_a_clearly_better_one():
    selector, first, second = Selector(Settings()), First(0.5), SecondBest(0.4)
    choose(selector, first, second)
    second.set(0.53)
    assert choose(selector, first, second).skill == "first"
    assert first.beginnings == 1
    second.set(0.7)
    assert choose(selector, first, second).skill == "second_best"


@pytest.mark.parametrize("ending", [{"finished": True}, {"requires": {"ball near": False}}])
def test_a_committed_skill_runs_until_it_finishes_or_aborts(ending):
    selector, first, second = Selector(Settings()), First(0.5), SecondBest(0.1)
    choose(selector, first, second)
    first.set(0.5, committed=True, to_start={"lined up": False})
    second.set(1.0)
    assert choose(selector, first, second).skill == "first"
    first.set(0.5, committed=True, **ending)
    assert choose(selector, first, second).skill == "second_best"


@pytest.mark.parametrize(
    ("attribute", "nonsense"),
    [
        ("ranking", None),
        ("ranking", Ranking(parts={"a": 0.7, "b": 0.7})),
        ("ranking", Ranking(parts={"a": nan})),
        ("ranking", Ranking(parts={"a": 1.0, "b": -0.1})),
        ("intent", None),
        ("intent", "north"),
    ],
)
def test_a_skill_that_returns_nonsense_is_suspended_and_the_next_runs(attribute, nonsense, caplog):
    selector, first = Selector(Settings()), First(0.9)
    setattr(first, attribute, nonsense)
    assert choose(selector, first, SecondBest(0.1)).skill == "second_best"
    assert list(selector.failures.errors) == ["first"]
    assert "first is suspended" in caplog.text
