import attrs
import pytest

from teamrt.config.load import load_settings
from teamrt.config.tables.platform import PLATFORMS
from teamrt.errors import InputError


@pytest.fixture
def load(tmp_path):
    def load(text, robot=None):
        (tmp_path / "team.toml").write_text(text)
        return load_settings(tmp_path / "team.toml", robot)

    return load


@pytest.mark.parametrize("name", PLATFORMS)
def test_a_preset_supplies_the_rest(load, name):
    platform = load(f'[platform]\nmass = 30\npreset = "{name.upper()}"').platform
    assert platform == attrs.evolve(PLATFORMS[name], mass=30.0)


def test_a_given_figure_wins_over_the_preset_even_if_it_equals_the_default(load):
    assert load('[platform]\npreset = "cambada"\nmax_speed = 4.0').platform.max_speed == 4


TEAM = """
format = 1
platform = {preset = "cambada", max_speed = 2.0}
skills.any = {near = 1, far = 2}
robot.2 = {platform.mass = 30, skills.any.far = 3}
robot.3.platform = {preset = "scout", mass = 20}
"""


def test_an_override_changes_only_its_keys_of_its_robot(load):
    second = load(TEAM, 2)
    assert second.platform == attrs.evolve(PLATFORMS["cambada"], max_speed=2.0, mass=30.0)
    assert second.skills == {"any": {"near": 1, "far": 3}}
    assert load(TEAM, 1) == load(TEAM)
    assert load(TEAM).platform.mass == 35


def test_a_preset_in_an_override_drops_the_teams_platform_figures(load):
    assert load(TEAM, 3).platform == attrs.evolve(PLATFORMS["scout"], mass=20.0)


def test_a_robot_must_be_in_the_team(load):
    assert load("team.robots = [7, 9]", 9).team.robots == (7, 9)
    with pytest.raises(InputError, match=r"robot 1 is not in the team; use one of \[7, 9\]"):
        load("team.robots = [7, 9]", 1)


@pytest.mark.parametrize(
    ("text", "message"),
    [
        ("format = 2", "format: 2 is newer"),
        ("format = true", "write format = 1"),
        ("fromat = 1", "did you mean format?"),
        ("[platfrom]", "did you mean platform?"),
        ("field.max_speed = 2", "field.max_speed: unknown key; it belongs under [platform]"),
        ("robots = [1, 2]", "it belongs under [team]"),
        ("robots.3.platform.mass = 30", "did you mean robot?"),
        ("[[robot]]", "[robot.3.platform]"),
        ("robot.platform.mass = 30", "[robot.3.platform]"),
        ("robot.3.max_speed = 2", "under [robot.3.platform]"),
        ("robot.3.platform.mass = -1", "robot.3.platform.mass: -1 is impossible"),
        ("robot.9.platform.mass = 30", "robot.9: robot 9 is not in the team"),
        ("robot.3.field.length = 18", "robot.3.field: is the same for all robots"),
        ("robot.3.platform.wheel_angles = [0, 1]", "robot.3: platform.wheel_angles"),
        ("team.robots = [1, 2, 2]", "2 is listed twice"),
        ("team.robots = []", "team.robots: is empty"),
        ('team.name = " "', "team.name: is empty"),
        ("field.goal_width = 15", "field.goal_width: 15 must be less than field.width (14)"),
        ("field.penalty_area_depth = 11", "half of field.length (22)"),
        ("platform.wheel_angles = [0, 3.1416, -3.1416]", "cannot drive in every direction"),
        ("platform.wheel_angles = [60, 180, -60]", "rad"),
        ('platform.drive = "differential"', "one wheel on each side"),
        ("platform.wheel_distance = 0.4", "outside platform.radius"),
        ("agent.setpoint_timeout = 0.01", "longer than 1 / platform.camera_rate (0.02 s)"),
        ("agent.coach_grace = 0.01", "longer than link.round"),
        ("robot.3.link.round = 0.1", "robot.3.link.round: is the same for all robots"),
        ("link.base_port = 3000\ndrivers.field_port = 3002", "the link uses 3002 too"),
        ("field.max_sped = 2", "did you mean max_speed under [platform] or under [manual]?"),
    ],
)
def test_a_mistake_is_found_whichever_member_loads_the_file(load, text, message):
    with pytest.raises(InputError, match=r"team\.toml: ") as caught:
        load(text)
    assert message in str(caught.value)
