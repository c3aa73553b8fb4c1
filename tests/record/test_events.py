import pytest

from teamrt.link.messages import Health, RobotReport
from teamrt.record.events import EventFinder


@pytest.mark.parametrize(
    ("blind_at", "listed_at"),
    [({0.0}, []), ({0.0, 0.5, 1.0, 1.5}, [1.0]), ({0.5}, [0.5])],
    ids=["waking", "never sees", "goes blind"],
)
def test_waiting_for_the_first_frame_is_no_event(blind_at, listed_at):
    finder, events = EventFinder(), []
    for time in (0.0, 0.5, 1.0, 1.5):
        faults = ("vision is silent",) * (time in blind_at)
        events += finder.in_report(time, RobotReport(2, health=Health(faults=faults)))
    assert [event.time for event in events] == listed_at
