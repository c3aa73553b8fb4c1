from teamrt.agent.attempts import GripCheck, KickCheck
from teamrt.config.settings import Settings
from teamrt.link.defects import Defect
from teamrt.motion.commands import Kick
from teamrt.world.percepts import KickerReading
from tests.worlds import world

READY, CHARGING = KickerReading(), KickerReading(ready=False)
HOLDS, GONE = world(has_ball=True).present, world(ball=(2, 0)).present
BLOCKED = world(has_ball=True, opponents=[(0.65, 0)]).present


def kick(check, time, result):
    check.update(time, READY, HOLDS)
    check.fired(time, Kick(4.0))
    check.update(time + 0.6, READY, result)
    return check.defect


def test_a_kick_that_leaves_the_ball_where_it_was_is_tried_again_ever_later():
    check = KickCheck(Settings())
    assert (kick(check, 0, GONE), kick(check, 2, BLOCKED)) == (None, None)
    for start, wait in ((4, 20), (30, 40)):
        assert kick(check, start, HOLDS) is Defect.MISFIRES
        for later, defect in ((wait, Defect.MISFIRES), (wait + 1, None)):
            check.update(start + later, READY, GONE)
            assert check.defect is defect


def test_a_kicker_has_time_to_recharge_but_not_for_ever():
    check = KickCheck(Settings())
    check.fired(0, Kick(4.0))
    for time, reading, defect in (
        (4, CHARGING, None),
        (6, CHARGING, Defect.UNCHARGED),
        (7, READY, None),
    ):
        check.update(time, reading, GONE)
        assert check.defect is defect


def test_only_balls_lost_with_nobody_near_count_against_the_handler():
    robbed = world(ball=(0.6, 0), opponents=[(0.9, 0)]).present
    for after, defect in ((robbed, None), (GONE, Defect.FUMBLES)):
        check = GripCheck(Settings())
        for time in range(3):
            check.update(time, HOLDS)
            check.update(time + 0.5, after)
        assert check.defect is defect
