import pytest

from drivers.ros2.graph import Endpoint, Graph, Topic

TWIST = "geometry_msgs/msg/Twist"
CMD_VEL = Topic("cmd_vel", "/cmd_vel", TWIST, ours=True)


def graph_of(*endpoints):
    graph = Graph(7)
    for key, endpoint in enumerate(endpoints):
        graph.add(key, endpoint)
    return graph


@pytest.mark.parametrize(
    ("endpoints", "words"),
    [
        ([], "none is heard in domain 7"),
        (
            [Endpoint("/r2/cmd_vel", TWIST, False)],
            "there is /r2/cmd_vel; set drivers.ros2.namespace",
        ),
        ([Endpoint("/drive", TWIST, False)], "set drivers.ros2.cmd_vel (/drive has its type)"),
        ([Endpoint("/cmd_vel", TWIST, True)], "no node subscribes to /cmd_vel; start it"),
        ([Endpoint("/cmd_vel", "our/msg/Twist", False)], f"our/msg/Twist, not {TWIST}; make"),
    ],
)
def test_the_remedy_fits_what_is_there(endpoints, words):
    assert words in graph_of(*endpoints).obstacle(CMD_VEL)


def test_a_recorder_that_fits_does_not_hide_a_base_that_does_not():
    base, recorder = (Endpoint("/cmd_vel", kind, False) for kind in (f"{TWIST}Stamped", TWIST))
    graph = graph_of(base, recorder)
    assert graph.obstacle(CMD_VEL) is None
    (problem,) = graph.problems(CMD_VEL)
    graph.remove(1)
    assert graph.obstacle(CMD_VEL) == problem


def test_a_joystick_on_the_same_topic_is_named():
    graph = graph_of(Endpoint("/cmd_vel", TWIST, False), Endpoint("/cmd_vel", TWIST, True))
    assert "more than one publisher" in graph.problems(CMD_VEL)[0]
