import pytest

from teamrt.config.load import load_settings
from teamrt.config.tables.ros2 import Ros2Settings
from teamrt.errors import InputError


@pytest.mark.parametrize(
    ("namespace", "topic", "name"),
    [
        ("", "odom", "/odom"),
        ("/", "odom", "/odom"),
        ("robot{robot}", "base/odom", "/robot3/base/odom"),
        ("/team/r{robot}/", "odom", "/team/r3/odom"),
        ("robot{robot}", "/odom_{robot}", "/odom_3"),
    ],
)
def test_topics_are_named_as_in_ros(namespace, topic, name):
    assert Ros2Settings(namespace=namespace, odom=topic).resolve(topic, 3) == name


@pytest.mark.parametrize(
    "line",
    [
        'namespace = "{robot}"',
        'odom = "wheel odom"',
        'odom = "a//b"',
        'cmd_vel = ""',
        'interface = "eth0\\"/>"',
        "domain = 233",
    ],
)
def test_a_bad_setting_is_refused_by_name(line, tmp_path):
    (tmp_path / "team.toml").write_text(f"[drivers.ros2]\n{line}")
    with pytest.raises(InputError, match=rf"drivers\.ros2\W+{line.split()[0]}"):
        load_settings(tmp_path / "team.toml", 1)
