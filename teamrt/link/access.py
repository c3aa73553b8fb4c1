"""What a member needs to join the link: the team key, and its address on the team's network."""

from pathlib import Path

from attrs import field, frozen

from teamrt.config.tables.link import LinkSettings
from teamrt.errors import InputError
from teamrt.link.attachment import Attachment, find_attachment

_KEY_BYTES = 32
_LONGEST_FILE = 1024


@frozen
class Access:
    attachment: Attachment
    #: Empty for none, which only loopback allows.
    key: bytes = field(repr=False)

    @property
    def host(self) -> str:
        """Our address; empty while there is none."""
        return str(self.attachment.interface.ip) if self.attachment.interface else ""


def find_access(link: LinkSettings, *, patient: bool = False) -> Access:
    """Unless `patient`, an interface that has no address yet is an error."""
    key = read_key(link.key_file) if link.key_file else b""
    attachment = find_attachment(link.interface)
    if attachment.interface is None and not (patient and key):
        raise InputError(
            f"link.interface: {link.interface!r} is no interface with an IPv4 address here; "
            f"connect it, or name one of these: {attachment.choices}"
        )
    if not key and not (attachment.interface and attachment.interface.is_loopback):
        raise InputError(
            f"link.interface: without a team key the link stays on loopback, not {link.interface}; "
            "run `teamrt init` once, and put that team.key beside every member's team.toml"
        )
    if link.mode == "multicast" and not link.interface:
        raise InputError("link.interface: multicast needs one; name it, or use unicast")
    return Access(attachment, key)


def read_key(path: str) -> bytes:
    remedy = "copy the team's team.key there, or make one with `teamrt init`"
    try:
        with Path(path).open("rb") as file:
            key = bytes.fromhex(file.read(_LONGEST_FILE).decode("ascii"))
    except OSError as error:
        raise InputError(f"{path}: link.key_file: {error.strerror}; {remedy}") from None
    except ValueError:
        key = b""
    if len(key) != _KEY_BYTES:
        raise InputError(f"{path}: link.key_file: a key is 64 hexadecimal digits; {remedy}")
    return key
