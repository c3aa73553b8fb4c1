from teamrt.config.settings import Settings
from teamrt.geometry import Vec
from teamrt.sim.arena import Arena
from teamrt.sim.judge import Foul
from teamrt.sim.referee.discipline import Discipline


def officials():
    arena = Arena.for_match(Settings(), 1, None)
    discipline = Discipline(arena.physics, Settings())

    def stoppage(played, kind=None, speed=None):
        fouls = [Foul(0.0, kind, "us", 2, Vec(1, 1), speed)] if kind else []
        calls = [call.command for call in discipline.stoppage(fouls, played)]
        robot = arena.truth().robot(2)
        assert robot.powered == Settings().field.contains(robot.pose.position)
        return calls, robot.powered

    return stoppage


def test_repeated_or_violent_pushing_earns_cards_and_ninety_seconds_off():
    stoppage = officials()
    assert [stoppage(0, "pushing", 1.5)[0] for _ in range(3)] == [[], [], ["YELLOW_CARD"]]
    assert stoppage(10, "pushing", 3.0) == (["DOUBLE_YELLOW"], False)
    assert (stoppage(99), stoppage(100)) == (([], False), ([], True))


def test_a_robot_that_fouls_twice_without_moving_goes_for_repair():
    stoppage = officials()
    assert stoppage(0, "restart_distance") == ([], True)
    assert stoppage(0, "restart_distance") == (["REPAIR"], False)
    assert (stoppage(19), stoppage(20)) == (([], False), (["REPAIR_END"], True))
