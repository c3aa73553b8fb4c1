"""Finds team-mates' addresses by zeroconf. They are hints: only the key makes a member."""

import logging
import secrets
from collections.abc import Callable
from contextlib import ExitStack, suppress
from ipaddress import IPv4Address, IPv4Interface

import trio
import zeroconf

from teamrt.config.settings import Settings
from teamrt.link.routes import Routes
from teamrt.link.wire import team_id

SERVICE = "_teamrt._udp.local."

Hint = Callable[[int, str], None]

_log = logging.getLogger(__name__)
_RESOLVE_MS = 1000
_ANNOUNCING = 1.0  # s; RFC 6762 allows a record no more often


async def discover(
    settings: Settings, member: int, interface: IPv4Interface, routes: Routes
) -> None:
    """Announces us and reports the others, until cancelled. A failure only ends the discovery.

    python-zeroconf announces and asks only at its start, when the network may not yet pass a
    packet. So we go on announcing for as long as a member is missing.
    """
    token = trio.lowlevel.current_trio_token()

    def hint_from_thread(other: int, host: str) -> None:
        with suppress(trio.RunFinishedError):
            token.run_sync_soon(routes.hint, other, host)

    stack = ExitStack()
    try:
        announce = await trio.to_thread.run_sync(
            _start, stack, settings, member, interface, hint_from_thread
        )
        while True:
            await trio.sleep(_ANNOUNCING)
            if not routes.complete:
                announce()
    except (OSError, RuntimeError, zeroconf.Error) as error:
        _log.warning("team link: zeroconf failed (%s); list the members in link.peers", error)
    finally:
        with trio.CancelScope(shield=True), suppress(OSError, RuntimeError, zeroconf.Error):
            await trio.to_thread.run_sync(stack.close)


def _start(
    stack: ExitStack, settings: Settings, member: int, interface: IPv4Interface, hint: Hint
) -> Callable[[], None]:
    """Returns a call that announces us once more, and does not wait."""
    prefix = f"{team_id(settings.team.name).hex()}-"

    def changed(name: str, state_change: zeroconf.ServiceStateChange, **_: object) -> None:
        number = name.removeprefix(prefix).partition("-")[0]
        ours = name.startswith(prefix) and number.isdecimal()
        if ours and state_change is not zeroconf.ServiceStateChange.Removed:
            with suppress(zeroconf.Error):
                info = responder.get_service_info(SERVICE, name, _RESOLVE_MS)
                for host in info.parsed_addresses(zeroconf.IPVersion.V4Only) if info else ():
                    if IPv4Address(host) in interface.network:
                        hint(int(number), host)

    responder = zeroconf.Zeroconf([str(interface.ip)], ip_version=zeroconf.IPVersion.V4Only)
    stack.callback(responder.close)
    stack.callback(zeroconf.ServiceBrowser(responder, SERVICE, handlers=[changed]).cancel)
    instance = f"{prefix}{member}-{secrets.token_hex(4)}"
    service = zeroconf.ServiceInfo(
        SERVICE,
        f"{instance}.{SERVICE}",
        port=settings.link.base_port + member,
        addresses=[interface.ip.packed],
        server=f"{instance}.local.",
    )
    # The name is random, so there is no need to spend a second on asking whether it is taken.
    responder.register_service(service, cooperating_responders=True)
    return lambda: responder.send(responder.generate_service_broadcast(service, None))
