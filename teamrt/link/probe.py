"""Checks a member's key, interface and company, for `teamrt check`."""

from hashlib import sha256
from pathlib import Path

import trio
from attrs import frozen

from teamrt.config.settings import Settings
from teamrt.link.access import find_access
from teamrt.link.messages import COACH
from teamrt.link.problems import name_of
from teamrt.link.status import LinkStatus
from teamrt.link.transport import open_link

__all__ = ["LinkCheck", "check_link"]

_GLANCE = 0.05


@frozen
class LinkCheck:
    #: Our address on the team's network.
    host: str
    #: Eight digits that are the same for the same key and do not give it away; None without one.
    key: str | None
    heard: tuple[int, ...]
    silent: tuple[int, ...]
    #: Empty if the link is sound. Silent members are no problem: they may be switched off.
    problems: tuple[str, ...]
    status: LinkStatus

    def summary(self) -> str:
        heard = ", ".join(map(name_of, self.heard)) or "nobody"
        key = f"key {self.key}" if self.key else "no key"
        return f"on {self.host} with {key}, hears {heard}"


async def check_link(settings: Settings, member: int, patience: float = 2.0) -> LinkCheck:
    """Joins as `member`, with no message, until all are heard or `patience` seconds have passed.

    Raises InputError for a bad key or interface, or if that member is already running here.
    """
    access = find_access(settings.link)
    others = [other for other in (COACH, *settings.team.robots) if other != member]
    async with open_link(settings, member) as link:
        with trio.move_on_after(patience):
            while len(link.status().members) < len(others):
                await trio.sleep(_GLANCE)
        status = link.status()
    heard = tuple(each.member for each in status.members)
    problems = list(status.problems)
    if access.key and Path(settings.link.key_file).stat().st_mode & 0o007:
        problems.append(f"{settings.link.key_file} is open to every user; chmod 600 it")
    return LinkCheck(
        access.host,
        sha256(access.key).hexdigest()[:8] if access.key else None,
        heard,
        tuple(other for other in others if other not in heard),
        tuple(problems),
        status,
    )
