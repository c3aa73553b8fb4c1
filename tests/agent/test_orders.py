import pytest

from teamrt.agent.orders import CUT_OFF, NO_COACH, OrderBook
from teamrt.config.settings import Settings
from teamrt.game.state import GameState, Phase
from teamrt.link.messages import Assignment, CoachOrders, Heard, Relay, RobotReport

PLAY = GameState(Phase.STARTED, serial=5)
STOP = GameState(Phase.STOPPED, serial=6)
ROLES = (Assignment(2, "keeper"),)


def coach(game, time, hold=None):
    return [Heard(CoachOrders(game, hold, ROLES), time)]


def mate(time, game=None, age=0.0, hold=None):
    return [Heard(RobotReport(3, relay=game and Relay(game, hold, age)), time)]


@pytest.fixture
def book():
    book = OrderBook(Settings())
    assert book.update(0.0, []).halt == NO_COACH
    assert book.update(1.0, coach(PLAY, 1.0)).halt is None
    return book


def test_a_lone_robot_plays_for_the_grace_time(book):
    standing = book.update(2.9, [])
    assert (standing.halt, standing.age) == (None, pytest.approx(1.9))
    assert standing.game.phase_age == pytest.approx(1.9)
    assert book.update(3.1, []).halt == NO_COACH


def test_a_relayed_stop_counts_and_is_not_passed_on(book):
    standing = book.update(1.2, mate(1.2, STOP, age=0.05))
    assert (standing.game.phase, standing.orders.assignments) == (Phase.STOPPED, ROLES)
    assert standing.age == pytest.approx(0.05)
    assert standing.relay.game == PLAY


def test_nothing_that_was_delayed_undoes_a_stop(book):
    book.update(1.1, mate(1.1, STOP))
    assert book.update(1.15, mate(1.15, PLAY)).game.phase == Phase.STOPPED
    assert book.update(1.16, coach(PLAY, 1.16)).game.phase == Phase.STOPPED


def test_a_hold_is_relayed_and_no_delayed_relay_lifts_it(book):
    assert book.update(1.1, mate(1.1, PLAY, hold="held")).halt.words == "held"
    assert book.update(1.15, mate(1.15, PLAY)).halt.words == "held"
    assert book.update(1.2, coach(PLAY, 1.2)).halt is None


def test_a_restarted_coach_is_followed_though_its_serial_starts_afresh(book):
    book.update(1.5, mate(1.5, STOP))
    fresh = GameState(Phase.PARKING)
    assert book.update(2.0, coach(fresh, 2.0)).game.phase == Phase.PARKING
    assert book.update(2.1, mate(2.1, STOP, age=0.6)).game.phase == Phase.PARKING


def test_slow_relays_do_not_keep_a_dead_coach_alive():
    books = [OrderBook(Settings()) for _ in range(2)]
    standings = [book.update(0.0, coach(PLAY, 0.0)) for book in books]
    for step in range(1, 44):
        now = step * 0.05  # every report is 50 ms under way, which its receiver cannot know
        heard = [[Heard(RobotReport(3, relay=each.relay), now)] for each in reversed(standings)]
        standings = [book.update(now, news) for book, news in zip(books, heard, strict=True)]
        assert now > 2.0 or standings[0].halt is None
    assert [each.halt for each in standings] == [NO_COACH] * 2


def test_a_robot_that_suddenly_hears_nobody_stops_before_the_grace_time(book):
    book.update(1.0, mate(1.0))
    assert book.update(1.3, []).halt is None
    assert book.update(1.4, []).halt == CUT_OFF
    assert book.update(1.5, mate(1.5)).halt is None
