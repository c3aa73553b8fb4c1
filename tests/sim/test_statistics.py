from types import SimpleNamespace

from pytest import approx

from teamrt.config.settings import Settings
from teamrt.geometry import ZERO, Vec
from teamrt.link.messages import PassPlan, RobotReport
from teamrt.motion.moves import Halt
from teamrt.record.truth import BallTruth, Contact, Truth
from teamrt.sim.judge import Foul, Goal
from teamrt.sim.lockstep import Snapshot
from teamrt.sim.statistics import MatchWatch, Statistics


class Feed:
    def __init__(self):
        self.watch, self.time = MatchWatch(Settings()), 0.0

    def show(self, seconds=0.1, roles=("attacker", "defender"), *, plan=None, kick=None, **more):
        rebounds = tuple(Contact(self.time, robot, "ball", 4.0) for robot in more.pop("hits", ()))
        decision = SimpleNamespace(intent=SimpleNamespace(move=Halt()))
        outputs = {
            ("us", n): SimpleNamespace(
                report=RobotReport(n, role=role, pass_plan=plan), decision=decision
            )
            for n, role in enumerate(roles, 2)
        }
        for _ in range(round(seconds / 0.1)):
            self.time += 0.1
            truth = Truth(self.time, BallTruth(Vec(5, 0), kick or ZERO), (), ())
            contacts = (Contact(self.time, ("us", 2), "kick", 4.0),) if kick else rebounds
            self.watch.see(Snapshot(truth, (), contacts, outputs, ball_in_play=True, **more))
        return self


def test_a_pass_is_completed_only_if_a_team_mate_plays_it_next():
    feed = Feed()
    for player in (("us", 3), ("them", 2), ("us", 2)):
        feed.show(plan=PassPlan(3, ZERO, 4.0, kicked=True), kick=Vec(4, 0), plays=(("us", 2),))
        feed.show(1.0).show(plays=(player,)).show(plays=(("us", 3),))
    totals = feed.show(kick=Vec(9, 1)).show(kick=Vec(9, 5)).watch.statistics()
    assert (totals.passes_attempted, totals.passes_completed, totals.shots["us"]) == (3, 1, 1)


def test_a_shot_is_no_pass_although_one_was_offered_just_before():
    feed = Feed().show(plan=PassPlan(3, ZERO, 4.0)).show(kick=Vec(9, 1))
    totals = feed.watch.statistics()
    assert (totals.passes_attempted, totals.shots["us"]) == (0, 1)


def test_a_rebound_off_the_receiver_completes_only_a_pass_that_it_was_to_push():
    for onward, completed in ((SimpleNamespace(), 1), (None, 0)):
        feed = Feed().show(plan=PassPlan(3, ZERO, 4.0, True, onward), kick=Vec(4, 0))
        feed.show(1.0).show(hits=[("us", 3)]).show(plays=(("them", 1),))
        assert feed.watch.statistics().passes_completed == completed


def test_only_long_muddles_and_brief_role_changes_count():
    both, nobody = ("attacker", "attacker"), ("defender", "defender")
    feed = Feed().show(2).show(0.8, both).show(2).show(1.5, both).show(2).show(3, nobody)
    totals = feed.watch.statistics()
    assert (totals.crowded, totals.abandoned, totals.open_play) == approx((1.5, 3, 11.3))
    assert (totals.role_changes_undone, totals.longest_stall) == (1, approx(11.2))


def test_matches_add_up():
    rulings = (Goal(0, "us"), Goal(0, "us", "no pass"), Foul(0, "pushing", "them", 2, ZERO))
    matches = [Feed().show(rulings=rulings).show(s).watch.statistics() for s in (1, 2)]
    report = sum(matches, Statistics()).report()
    assert report["score"] == report["disallowed_goals"] == {"us": 2, "them": 0}
    assert (report["fouls"]["them"], report["foul_kinds"]["them"]) == (2, {"pushing": 2})
    assert report["open_play"]["longest_stall"] == 2
