"""Who may work the controls: anyone on this computer, or else whoever has the token."""

import ipaddress
import secrets

from attrs import frozen

NO_TOKEN = "This needs the token in the address that the coach printed."


@frozen
class Authorisation:
    token: str | None = None

    @staticmethod
    def for_address(host: str) -> "Authorisation":
        """`host` is what the page is bound to, in digits. Each start has a new token."""
        local = ipaddress.ip_address(host).is_loopback
        return Authorisation(None if local else secrets.token_urlsafe(12))

    def allows(self, authorization: str | None) -> bool:
        given = (authorization or "").encode(errors="replace")
        return self.token is None or secrets.compare_digest(given, f"Bearer {self.token}".encode())
