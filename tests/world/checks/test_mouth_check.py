from random import Random

from teamrt.config.settings import Settings
from teamrt.geometry import ORIGIN, STILL, Vec
from teamrt.link.defects import Defect
from teamrt.link.messages import SeenBall
from teamrt.world.ball.fusion import held_view
from teamrt.world.checks.mouth import MouthCheck
from tests.worlds import mate

MOUTH = held_view(2, ORIGIN, STILL, 0.0, Settings())
SEATED, FAR = SeenBall(Vec(MOUTH.x, 0.0)), SeenBall(Vec(3.0, 1.0))


def believed(check, start, end, sensor, ball, mates=()):
    return [
        check.believed(tick / 30, sensor(), ORIGIN, MOUTH, ball, mates, sighted=True)
        for tick in range(round(30 * start), round(30 * end))
    ]


def test_a_sensor_stuck_on_is_never_believed_against_a_camera_and_recovers():
    for ball, mates in ((FAR, ()), (None, [mate(3, 5, 0, ball=FAR)])):
        check = MouthCheck(Settings())
        assert set(believed(check, 0, 1, lambda: True, ball, mates)) == {None}
        assert check.defect is Defect.MOUTH_ON
        believed(check, 1, 1.5, lambda: False, FAR)
        assert believed(check, 1.5, 2, lambda: True, SEATED)[0] is True


def test_a_sensor_stuck_off_gives_way_to_vision_and_recovers():
    check = MouthCheck(Settings())
    assert believed(check, 0, 1, lambda: False, SEATED)[-1] is None
    assert check.defect is Defect.MOUTH_OFF
    assert believed(check, 1, 1.1, lambda: True, SEATED)[0] is True and check.defect is None


def test_dropouts_and_a_camera_that_cannot_see_into_the_mouth_are_no_defect():
    check, chance = MouthCheck(Settings()), Random(1)
    assert None not in believed(check, 0, 60, lambda: chance.random() > 0.1, SEATED)
    assert set(believed(MouthCheck(Settings()), 0, 10, lambda: True, None)) == {True}
