"""A robot's reasons, from its real cycle over a metered link to the page."""

import pytest
from attrs import evolve

from coach.dashboard.detail_assembler import DetailAssembler
from coach.dashboard.moment import Moment
from coach.dashboard.problems import match_problems
from coach.dashboard.weights import WeightBook
from teamrt.agent.explain import sketch
from teamrt.agent.telemetry import Telemetry
from teamrt.cli.simulation import SOFTWARE
from teamrt.config.settings import Settings
from teamrt.geometry import Vec
from teamrt.link.detail import Detail, SkillVerdict
from teamrt.link.messages import COACH, Health, Heard, RobotReport, Weight
from teamrt.link.wire import PACKET_HEADERS
from teamrt.sim.lockstep import Simulation
from teamrt.world.fusion import TeamView
from tests.coach.rig import STRIKER
from tests.link.busy import busy_report
from tests.link.rig import MULTICAST, UNICAST, Net, with_link

ROBOTS = (1, 2, 3, 4, 5)
WEIGHTS = tuple(Weight("support", term, 0.1) for term in ("shot", "pass_lane", "near_me"))


@pytest.fixture(scope="module")
def kickoff():
    """The last cycles before and after the coach asks everybody, and its orders then."""
    simulation = Simulation.of_match(SOFTWARE, Settings(), "idle")
    coach = simulation.teams["us"].coach
    before = dict(next(each for each in simulation if each.time > 1.5).outputs)
    coach.ask_for_detail(ROBOTS)
    coach.set_weights(WEIGHTS)
    after = next(each for each in simulation if each.time > 1.7).outputs
    return list(before.values()), list(after.values()), coach.orders(1.7)


def test_reasons_are_given_only_on_request(kickoff):
    before, after, _ = kickoff
    assert [each.report.detail for each in before] == [None] * 5
    for output in after:
        detail = output.report.detail
        assert detail.verdicts[0].skill == output.decision.skill
        assert {(v.skill, v.blocked_by) for v in detail.verdicts} == {
            (v.skill, v.blocked_by) for v in output.decision.verdicts
        }
        assert [zone.name for zone in detail.zones] == [z.name for z in output.restrictions.zones]


def test_robots_report_which_weights_they_have(kickoff):
    before, after, orders = kickoff
    book = WeightBook(Settings())
    assert not any(book.has_them(each.report, orders) for each in before)
    assert all(book.has_them(each.report, orders) for each in after)
    other_file = WeightBook(Settings(mu={"pass": {"shot": 2.0}}))
    assert not other_file.has_them(after[0].report, orders)


@pytest.mark.parametrize("settings", [MULTICAST, UNICAST], ids=["multicast", "unicast"])
def test_all_reasons_of_all_robots_arrive_within_the_budget(kickoff, settings):
    _, outputs, orders = kickoff
    settings = with_link(settings, interface="wlan0")
    net, binder, shown = Net(settings, (COACH, *ROBOTS)), DetailAssembler(), {}
    telemetry = Telemetry(settings)
    net[COACH].publish(orders, 0.0)
    net.run(1.0)
    sent = len(net.tape)
    for _ in range(100):
        for output in outputs:
            busy = busy_report(output.report.robot, detail=output.report.detail)
            report = telemetry.for_sending(busy, net.now, net.now)
            net[report.robot].publish(report, net.now)
        net.run(0.02)
        for heard in net[COACH].take_heard():
            shown[heard.message.robot] = binder.bind(heard.message, heard.time).detail
    bits = 8 * sum(len(datagram) + PACKET_HEADERS for _, _, datagram in net.tape[sent:])
    assert bits / 2.0 <= 2.2e6
    for output in outputs:
        whole, got = output.report.detail, shown[output.report.robot]
        assert {(v.skill, v.blocked_by, len(v.parts)) for v in got.verdicts} == {
            (v.skill, v.blocked_by, len(v.parts)) for v in whole.verdicts
        }
        assert len(got.zones) == len(whole.zones)
    assert [each.term for each in net[1].take_heard()[0].message.weights] == [
        each.term for each in WEIGHTS
    ]


def test_old_pages_are_forgotten():
    def said(role, skill):
        return RobotReport(2, role=role, detail=Detail((SkillVerdict(skill, 0.5),)))

    def skills(report, time):
        return [verdict.skill for verdict in binder.bind(report, time).detail.verdicts]

    binder = DetailAssembler()
    assert skills(said("attacker", "shoot"), 0.0) == ["shoot"]
    assert skills(said("attacker", "pass"), 0.1) == ["shoot", "pass"]
    assert skills(said("defender", "block"), 0.2) == ["block"]
    assert skills(said("defender", "mark"), 9.0) == ["mark"]


def test_a_long_path_keeps_its_end():
    path = [Vec(x, 0) for x in range(30)]
    assert len(sketch(path)) == 4 and sketch(path)[-1] == path[-1]


@pytest.mark.parametrize(
    ("changes", "words"),
    [
        ({"health": Health(stuck=True)}, "stuck"),
        ({"health": Health(battery=0.05)}, "battery nearly empty"),
        ({"health": Health(faults=("no wheels.",))}, "no wheels"),
        ({"pose": None}, "position unknown"),
        ({"cycle_time": 0.2}, "cycle too slow"),
        ({"skill": "halt"}, "cannot hear the coach"),
    ],
)
def test_what_keeps_a_robot_from_playing_is_said(changes, words):
    report = evolve(STRIKER, **{"health": Health(), **changes})
    moment = Moment(0.0, heard=(Heard(report, 0.0),))
    problems = match_problems(moment, TeamView(None, ()), Settings())
    assert problems == ["Robots not heard: 1, 3, 4, 5.", f"Robot 2: {words}."]


def test_robots_with_the_same_problem_share_a_line():
    slow = [evolve(STRIKER, robot=n, health=Health(), cycle_time=0.2) for n in range(1, 6)]
    moment = Moment(0.0, heard=tuple(Heard(report, 0.0) for report in slow))
    problems = match_problems(moment, TeamView(None, ()), Settings())
    assert problems == ["Robots 1, 2, 3, 4, 5: cycle too slow."]
