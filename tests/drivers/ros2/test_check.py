"""`teamrt check --robot`, as a command, beside real DDS nodes."""

import json

import pytest

from tests.drivers.ros2.peers import NODES, configured

pytestmark = pytest.mark.alone


def findings(teamrt, *more):
    result = teamrt("check", "--robot", 1, "--json", *more)
    checks = json.loads(result.stdout)["checks"]
    return [f"{each['status']} {each['name']}: {each['text']}" for each in checks]


def test_the_example_is_sound_in_its_namespace(start, teamrt, tmp_path):
    start(ros_args="-r __ns:=/robot1")
    configured(tmp_path, 'namespace = "robot{robot}"')
    found = findings(teamrt)
    # Rates and timing depend on the computer's load.
    assert {"wheels", "kicker"} <= {line.split()[1][:-1] for line in found if line.startswith("ok")}
    assert [line for line in found if "/robot1" in line] == []
    assert "ok battery: 75%" in found
    assert any(line.startswith("ok pose: (-2.0, 0.0) m") for line in found)


def test_each_mistake_is_named(start, teamrt, tmp_path):
    start(NODES / "misfit.py")
    configured(tmp_path)
    found = "\n".join(findings(teamrt))
    for words in (
        "failed wheels: /cmd_vel has the type TwistStamped, not Twist; "
        'set drivers.ros2.cmd_vel_type = "TwistStamped"',
        "failed wheels: no node publishes /odom, but there is /base/odom",
        "failed kicker: the QoS of a subscription to /kick asks for transient_local durability",
        "failed kicker: the QoS of a subscription to /grip asks for a deadline",
        "failed kicker: /kicker_ready is silent",
        "failed vision: no frames",
        "failed vision: /pose has the type PoseStamped, not PoseWithCovarianceStamped; "
        'set drivers.ros2.pose_type = "PoseStamped"',
        "failed vision: /balls has no stamp",
        "failed vision: no node publishes /obstacles",
    ):
        assert words in found
