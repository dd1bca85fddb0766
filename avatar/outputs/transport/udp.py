"""Datagrams to one address, for the protocols that run over UDP."""

import logging
import socket
from abc import abstractmethod
from collections.abc import Iterable

from visemes import Frame

from ..address import Address
from ..output import Output

_log = logging.getLogger(__name__)


class UdpOutput(Output):
    """A subclass reads its options from the address, and then calls this `__init__`."""

    def __init__(self, address: Address, *, usual_port: int | None = None) -> None:
        host, port = address.host_and_port(usual_port)
        address.check_options()
        # Most receivers listen on IPv4 only, while "localhost" often resolves to IPv6 first.
        addresses = socket.getaddrinfo(host, port, type=socket.SOCK_DGRAM)
        family, *_, place = min(addresses, key=lambda found: found[0] != socket.AF_INET)
        self._address: tuple[object, ...] = place
        self._socket = socket.socket(family, socket.SOCK_DGRAM)
        self._socket.setblocking(False)
        self._name = f"{host}:{port}"
        self._warned = False

    @abstractmethod
    def _encode(self, frame: Frame) -> Iterable[bytes]:
        """The datagrams of a frame."""

    def send(self, frame: Frame) -> None:
        self._send(self._encode(frame))

    def close(self) -> None:
        self._socket.close()

    def _send(self, datagrams: Iterable[bytes]) -> None:
        try:
            for datagram in datagrams:
                self._socket.sendto(datagram, self._address)
        except OSError as error:
            if not self._warned:
                _log.warning("cannot send to %s (%s); still trying", self._name, error.strerror)
            self._warned = True
