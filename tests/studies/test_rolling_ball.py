import pytest

from teamrt.studies.ball.rolling_ball import time_to_stand


@pytest.mark.parametrize(
    ("distance", "speed", "spare", "time"),
    [(2, 0, 0, 2), (-2, 0, 0, 2), (1, 2, 0, 1), (-1, 2, 0, 3), (2.5, 0, 0.5, 2), (1.2, 2, 0.5, 1)],
    ids=["ahead", "behind", "braking", "braking and back", "the near edge", "braking within"],
)
def test_the_time_to_stand_at_two_metres_per_second_squared(distance, speed, spare, time):
    assert time_to_stand(distance, speed, 2.0, spare) == pytest.approx(time)
