"""The floor test, on a node whose body frame has +y ahead."""

import time
from math import pi

import pytest

from drivers import BUILT_IN
from roles.playbook import make_playbook
from teamrt.agent.cycle import Cycle
from teamrt.checkup.floor import procedure
from teamrt.checkup.floor.port import Person
from teamrt.checkup.robot import check_robot
from teamrt.config.load import load_settings
from teamrt.config.tables.corrections import Wiring
from teamrt.geometry import Pose
from tests.drivers.ros2.peers import NODES, configured

pytestmark = pytest.mark.alone


class Onlooker:
    """Answers by what the node has truly done since the last announcement."""

    def __init__(self, node):
        self._node, self._before = node, None

    def _pose(self):
        return Pose(*self._node.told()[-1]["pose"])

    def tell(self, text):
        self._before = self._pose()

    def answer(self, question):
        time.sleep(0.1)  # the witness's period
        step = self._before.step_to(pose := self._pose())
        return {
            procedure.CONFIRM: "yes",
            procedure.TURNED: "left" if step.heading > 0 else "right",
            procedure.DROVE: str(round(-step.position.angle / (pi / 6)) % 12 or 12),
            procedure.FACES: "theirs" if abs(pose.heading) < pi / 4 else "",
        }[question]


async def test_it_finds_the_axes_and_then_takes_the_ball_and_kicks(start, tmp_path):
    node = start(NODES / "y_ahead.py", "-p ball_ahead:=0.6")
    settings = configured(tmp_path, more="team.robots = [1]\nagent.wheel_rate = 50")
    onlooker, findings, lines = Onlooker(node), [], []
    cycle = Cycle(settings, 1, make_playbook(settings, 1))
    person = Person(onlooker.tell, onlooker.answer, lines.append)
    await check_robot(settings, 1, cycle, BUILT_IN, findings.append, None, person)
    found = {each.name: each.status for each in findings}
    assert [found.get(name) for name in ("mouth", "handler", "kick")] == ["ok"] * 3, findings
    assert node.said().count("kick at 1.50 m/s") == 1
    team = tmp_path / "team.toml"
    team.write_text("\n".join([team.read_text(), *lines]))
    drivers = load_settings(team, 1).drivers
    assert drivers.wiring == Wiring((1, 2, 3), (1, 1, 1), (1.0, 1.0, 1.0), ahead="+y")
    assert drivers.conventions.robot_axes == ("+y", "-x")
    assert drivers.conventions.heading_offset == pytest.approx(pi / 2, abs=0.05)
