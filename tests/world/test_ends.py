from math import pi

import pytest

from teamrt.config.tables.ends import EndSettings
from teamrt.game.state import Period
from teamrt.geometry import Pose, Vec
from teamrt.world.ends import Ends, attacks_minus_x
from teamrt.world.percepts import VisionFrame


def test_each_break_changes_ends_and_overtime_has_its_own_toss():
    ends = EndSettings(first_half="+x", overtime="-x", shootout="-x")
    assert "".join("-" if attacks_minus_x(ends, period) else "+" for period in Period) == (
        "++" "--" "--" "++" "-" "-"
    )  # fmt: skip


def test_only_what_is_in_the_venues_frame_turns():
    ends, points = Ends(EndSettings()), (Vec(1, 2),)
    simulated = VisionFrame(0.0, Pose(3, 1, 0.5))
    real = VisionFrame(0.0, Pose(3, 1, 0.5), line_points=points, compass=0.4, in_venue=True)
    assert not ends.change(Period.SECOND_HALF)
    assert ends.orient(simulated) == simulated
    turned = ends.orient(real)
    assert (turned.pose.position, turned.line_points) == (Vec(-3, -1), points)
    assert (turned.pose.heading, turned.compass) == pytest.approx((0.5 - pi, 0.4 - pi))
    assert ends.change(Period.PRE_GAME)
    assert ends.orient(real) == real
