import pytest

from teamrt.config.settings import Settings
from teamrt.game.state import GameState, Period, Phase
from teamrt.geometry import ORIGIN, Pose, Vec
from teamrt.link.defects import Defect
from teamrt.link.messages import SeenBall
from teamrt.world.checks.pose import PoseCheck, Trust
from teamrt.world.percepts import BallSighting, VisionFrame
from tests.worlds import mate

HERE, SHIFTED, BALL = Pose(-3, 1, 0.4), Pose(-1.5, -0.5, 0.4), Vec(-1, 3)
MATES = [mate(n, x, y, ball=SeenBall(BALL)) for n, x, y in ((3, -5, 3), (4, -4, -2), (5, 0, 1))]
PLAYING = GameState(Phase.STARTED)


class Robot:
    def __init__(self):
        self.check, self.frame = PoseCheck(Settings()), 0
        self.opponents = []

    def sees(self, seconds, said, *, at=HERE, mates=MATES, game=PLAYING, robots=True, ball=True):
        """It stands `at` one pose while vision has `said` another. The trust in each frame."""
        obstacles = tuple(at.to_local(each.position) for each in MATES) * robots
        obstacles += tuple(map(at.to_local, self.opponents))
        balls, found = (BallSighting(at.to_local(BALL)),) * ball, []
        for _ in range(round(30 * seconds)):
            self.frame += 1
            now = self.frame / 30
            self.check.attend(now, game, [(each, 0.05) for each in mates], hears=True)
            self.check.admits(VisionFrame(now, said, balls, obstacles), said, ORIGIN)
            found.append(self.check.trust)
        return found


def settled():
    robot = Robot()
    assert set(robot.sees(1, HERE)) == {Trust.TRUSTED}
    return robot


def test_a_slip_of_a_second_is_sat_out_and_is_no_defect():
    robot = settled()
    assert set(robot.sees(1, SHIFTED)) == {Trust.DOUBTED}
    assert set(robot.sees(1, HERE)) == {Trust.TRUSTED}


def test_a_lasting_jump_is_refuted_until_it_is_undone():
    robot = settled()
    assert Trust.TRUSTED not in robot.sees(5, HERE.mirrored())
    assert robot.check.defects == (Defect.WRONG_POSE,)
    assert robot.sees(0.1, HERE)[0] is Trust.TRUSTED


def test_a_robot_that_is_carried_is_believed():
    assert set(settled().sees(1, SHIFTED, at=SHIFTED)) == {Trust.TRUSTED}


def test_a_pose_that_was_wrong_from_the_start_is_refuted_and_its_correction_confirmed():
    robot = Robot()
    assert robot.sees(1, SHIFTED)[-1] is Trust.REFUTED
    assert robot.sees(0.6, HERE)[-1] is Trust.TRUSTED


def test_an_opponent_where_a_team_mate_is_expected_confirms_no_jump():
    robot, far = Robot(), [mate(3, 8, -5), mate(4, 9, 5)]
    jumped = Pose(5, -4, HERE.heading)
    robot.opponents = [HERE.to_field(jumped.to_local(far[0].position))]
    alone = {"mates": far, "robots": False, "ball": False}
    robot.sees(1, HERE, **alone)
    assert Trust.TRUSTED not in robot.sees(5, jumped, **alone)


def test_opponents_that_line_up_as_our_mirror_image_confirm_no_mirrored_pose():
    robot, corner, team = Robot(), Pose(9, 5, 0), [mate(3, -6, -3), mate(4, -7, -1)]
    robot.opponents = [-each.position for each in team]
    scene = {"at": corner, "mates": team, "robots": False, "ball": False}
    robot.sees(0.3, corner, **scene)
    assert Trust.TRUSTED not in robot.sees(5, corner.mirrored(), **scene)


def test_one_team_mate_that_errs_refutes_nobody():
    wrong = mate(3, -2, -1, ball=SeenBall(Vec(2, -1)))
    assert set(Robot().sees(3, HERE, mates=[wrong])) == {Trust.TRUSTED}


def test_a_camera_that_reports_no_robots_is_not_taken_for_lost():
    assert set(Robot().sees(3, HERE, robots=False, ball=False)) == {Trust.TRUSTED}


def test_a_lone_robot_and_a_change_of_ends_leave_no_doubt():
    alone = Robot()
    alone.sees(1, HERE, mates=[])
    assert set(alone.sees(1, SHIFTED, mates=[])) == {Trust.TRUSTED}
    half_time = GameState(period=Period.HALF_TIME)
    assert set(settled().sees(0.3, HERE.mirrored(), game=half_time)) == {Trust.TRUSTED}


def test_a_jump_just_after_half_time_is_doubted_like_any_other():
    robot = settled()
    robot.sees(1, HERE, game=GameState(period=Period.HALF_TIME))
    robot.sees(0.2, HERE)
    assert Trust.TRUSTED not in robot.sees(3, SHIFTED)


def test_vision_may_change_ends_a_few_frames_after_the_robot():
    robot = settled()
    robot.check.turn_field()
    robot.sees(0.1, HERE)
    assert set(robot.sees(0.2, HERE.mirrored())) == {Trust.TRUSTED}


def test_a_camera_that_misses_the_ball_is_found_out_and_forgiven():
    robot = settled()
    robot.sees(4.5, HERE, ball=False)
    assert robot.check.defects == (Defect.BALL_UNSEEN,)
    robot.sees(0.2, HERE)
    assert robot.check.defects == ()


def test_the_end_of_a_slip_that_began_in_a_gap_raises_no_doubt():
    robot = settled()
    robot.frame += 15
    robot.sees(0.3, SHIFTED)
    assert set(robot.sees(1, HERE)) == {Trust.TRUSTED}


@pytest.mark.parametrize("slips_first", [True, False])
def test_a_slip_that_spans_the_change_of_ends_is_seen_to_end(slips_first):
    robot, half_time = settled(), GameState(period=Period.HALF_TIME)
    robot.sees(0.3, SHIFTED if slips_first else HERE, game=half_time)
    robot.sees(0.1, (SHIFTED if slips_first else HERE).mirrored(), game=half_time)
    assert robot.sees(0.5, SHIFTED.mirrored(), game=half_time)[-1] is Trust.DOUBTED
    assert robot.sees(0.1, HERE.mirrored())[0] is Trust.TRUSTED


def test_a_mirrored_pose_is_still_wrong_after_the_change_of_ends():
    robot = settled()
    robot.sees(2, HERE.mirrored())
    assert Trust.TRUSTED not in robot.sees(1, HERE, game=GameState(period=Period.HALF_TIME))


def test_a_robot_whose_pose_alone_changes_ends_crawls():
    robot, team = settled(), MATES[:2]
    robot.sees(0.3, HERE.mirrored(), mates=team, game=GameState(period=Period.HALF_TIME))
    assert set(robot.sees(0.3, HERE.mirrored(), mates=team)) == {Trust.TRUSTED}
    assert robot.check.is_ambiguous
