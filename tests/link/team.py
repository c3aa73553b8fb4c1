"""Members with the real link, each a process in a network namespace of its own."""

import json
import time
from itertools import count

from tests.link.namespaces import wait_for
from tests.link.rig import KEY

MEMBERS = (0, 1, 2, 3)
MULTICAST = 'mode = "multicast"\ngroup = "239.77.0.1"'


class Team:
    def __init__(self, hosts, folder):
        self.hosts, self.folder, self._logs, self._starts = hosts, folder, {}, count()
        self.processes = {}
        (folder / "team.key").write_text(KEY.hex())

    def start(self, member, link="", host=None):
        config = self.folder / f"{next(self._starts)}.toml"
        config.write_text(f'[team]\nrobots = [1, 2, 3]\n[link]\ninterface = "eth0"\n{link}')
        host = member if host is None else host
        self._logs[host] = config.with_suffix(".log")
        with self._logs[host].open("w") as log, config.with_suffix(".said").open("w") as said:
            arguments = "-m", "tests.link.member", config, member, self.folder
            self.processes[host] = self.hosts[host].python(*arguments, stdout=log, stderr=said)

    def views(self, member, since=0.0):
        assert self.processes[member].poll() is None, self.said(member)
        for line in reversed(self._logs[member].read_text().split("\n")[:-1]):
            if (view := json.loads(line))["time"] < since:
                return
            yield view

    def said(self, member):
        return self._logs[member].with_suffix(".said").read_text()

    def view(self, member):
        return next(self.views(member), {"members": [], "problems": []})

    def company(self, member):
        return {each["member"] for each in self.view(member)["members"] if each["slot"] is not None}

    def seconds_until_together(self, *groups):
        began = time.monotonic()
        wait_for(
            lambda: all(self.company(m) == set(group) - {m} for group in groups for m in group),
            f"members in the groups {groups}",
        )
        return time.monotonic() - began

    def seconds_until_all_have(self, phase):
        stop, began = self.folder / "stop", time.monotonic()
        stop.touch() if phase == "stopped" else stop.unlink(missing_ok=True)
        wait_for(lambda: all(self.view(robot)["phase"] == phase for robot in MEMBERS[1:]), phase)
        return time.monotonic() - began
