import socket

import pytest

from teamrt.sim.live.processes import free_base_port


@pytest.mark.parametrize(
    ("arguments", "kind", "flag", "setting"),
    [
        ("agent --robot 1 --link-port {below}", "udp", "--link-port", "link.base_port"),
        ("coach --http 127.0.0.1:0 --link-port {taken}", "udp", "--link-port", "link.base_port"),
        ("field --field-port {taken}", "udp", "--field-port", "drivers.field_port"),
        ("field --field-port {below} --refbox-port {taken}", "tcp", "--refbox-port", "refbox.port"),
    ],
)
def test_a_port_in_use_names_the_flag_and_the_setting(teamrt, arguments, kind, flag, setting):
    below = free_base_port([0, 1])
    with socket.socket(type=socket.SOCK_DGRAM if kind == "udp" else socket.SOCK_STREAM) as taken:
        taken.bind(("127.0.0.1", below + 1))
        result = teamrt(*arguments.format(below=below, taken=below + 1).split())
    assert result.returncode == 2
    assert all(word in result.stderr for word in (f"port {below + 1}", flag, setting))


def test_a_simulated_agent_stays_on_loopback_like_its_coach(teamrt, tmp_path):
    config, below = tmp_path / "team.toml", free_base_port([0, 1])
    config.write_text(f'link = {{ interface = "nowhere0", base_port = {below} }}')
    with socket.socket(type=socket.SOCK_DGRAM) as taken:  # ends the agent once it gets that far
        taken.bind(("127.0.0.1", below + 1))
        result = teamrt("agent", "--robot", "1", "--simulated", "--config", config)
    assert f"port {below + 1}" in result.stderr
