"""Opens the listening socket, and works out the addresses and the access rules that follow from it."""

import errno
import ipaddress
import re
import secrets
import socket
from collections.abc import Iterable
from contextlib import suppress
from urllib.parse import urljoin

import psutil

import visemes

from . import embedding
from .access import Access


def listen(host: str, port: int) -> socket.socket:
    if not 0 <= port <= 65_535:
        raise visemes.InputError(f"--port {port}: not a port. Use 1 to 65535, or 0 for any free one.")
    host = host.removeprefix("[").removesuffix("]")
    try:
        listener = socket.create_server((host, port), family=socket.AF_INET6 if ":" in host else socket.AF_INET)
    except (OSError, TypeError) as error:
        code = getattr(error, "errno", None)
        if code == errno.EADDRINUSE:
            cause = f"port {port} is in use. Stop the program that has it, or choose another with --port"
        elif code == errno.EACCES:
            cause = f"port {port} is reserved. Choose another with --port"
        else:
            cause = "not an address of this machine. Use --host 127.0.0.1, or 0.0.0.0 for the whole network"
        raise visemes.InputError(f"{host}: {cause}.") from None
    # Connections inherit this. Without it, small frames wait for an acknowledgement.
    listener.setsockopt(socket.IPPROTO_TCP, socket.TCP_NODELAY, 1)
    return listener


def is_loopback(listener: socket.socket) -> bool:
    return ipaddress.ip_address(listener.getsockname()[0]).is_loopback


def access_for(
    listener: socket.socket,
    *,
    host: str,
    allowed_hosts: Iterable[str],
    token: str | None,
    allowed_origins: Iterable[str] = (),
) -> Access:
    if token and not re.fullmatch(r"[\w.~-]{16,}", token, re.ASCII):
        raise visemes.InputError("AVATAR_TOKEN: too short or has odd characters. Use 16 or more letters and digits.")
    names = set()
    for given in allowed_hosts:
        if not (name := _ascii_name(given)):
            raise visemes.InputError(f"--allow-host {given}: not a host name. Leave out the scheme and the port.")
        names.add(name)
    # Another name on loopback means a proxy or a tunnel, which lets other machines in.
    if names or not is_loopback(listener):
        token = token or secrets.token_urlsafe(24)
    if not is_loopback(listener) and (machine := _ascii_name(socket.gethostname())):
        names |= {machine, f"{machine.partition('.')[0]}.local"}
    origins = frozenset(map(embedding.origin, allowed_origins))
    return Access(token=token or None, host_names=frozenset({*names, _ascii_name(host)} - {""}), origins=origins)


def _ascii_name(name: str) -> str:
    """A host name as browsers send it and certificates list it. It is empty if `name` cannot be a host name."""
    try:
        encoded = name.encode("idna").decode().lower()
    except UnicodeError:
        return ""
    return encoded if re.fullmatch(r"[\w.-]+", encoded) else ""


def page_addresses(listener: socket.socket, access: Access, *, is_secure: bool) -> list[str]:
    """What to open in a browser. A server on all interfaces has its machine's name first, and then each IP address."""
    port, query = listener.getsockname()[1], f"?token={access.token}" if access.token else ""
    hosts = (f"[{host}]" if ":" in host else host for host in _hosts(listener))
    return [f"{'https' if is_secure else 'http'}://{host}:{port}/{query}" for host in hosts]


def certificate_hosts(listener: socket.socket, access: Access) -> set[str]:
    """Every name and IP address by which a browser may reach the server, as a certificate lists them."""
    return {"localhost", "127.0.0.1", "::1", *_hosts(listener), *access.host_names} - {"0.0.0.0"}


def _hosts(listener: socket.socket) -> list[str]:
    host = listener.getsockname()[0]
    if not ipaddress.ip_address(host).is_unspecified:
        return [host]
    # A phone on a school's network often cannot resolve the machine's name.
    numbers = []
    with suppress(OSError):
        working = {name for name, state in psutil.net_if_stats().items() if state.isup}
        found = (entry for name, entries in psutil.net_if_addrs().items() if name in working for entry in entries)
        numbers = [ipaddress.ip_address(entry.address) for entry in found if entry.family == listener.family]
    reachable = [str(it) for it in numbers if not (it.is_loopback or it.is_link_local)]
    # Without a network, the machine may be unable to resolve its own name.
    loopback = "::1" if listener.family == socket.AF_INET6 else "127.0.0.1"
    return [it for it in (_ascii_name(socket.gethostname()), *(reachable or [loopback])) if it]


def script_address(page: str, access: Access) -> str:
    query = f"?token={access.embedding_token}" if access.embedding_token else ""
    return urljoin(page, f"static/embed.js{query}")
