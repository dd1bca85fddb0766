"""Threads that listen to a UDP port or a serial line, and open it again whenever it fails."""

import errno
import socket
import threading
from abc import ABC, abstractmethod
from collections.abc import Callable

import serial
import serial.tools.list_ports

_WAIT_SECONDS = 0.1
_RETRY_SECONDS = 0.5
_DATAGRAM_BYTES = 65_535


class Receiver(ABC):
    """Calls `on_data` from its own thread. `problem` says why it cannot listen, in words for the operator."""

    def __init__(self, on_data: Callable[[bytes], None]) -> None:
        self.problem = ""
        self.is_listening = False
        self._on_data = on_data
        self._closed = threading.Event()
        threading.Thread(target=self._run, name=type(self).__name__, daemon=True).start()

    def close(self) -> None:
        """Returns at once. The port is free a moment later."""
        self._closed.set()

    @abstractmethod
    def _listen(self) -> None: ...

    @abstractmethod
    def _explain(self, error: Exception) -> str: ...

    def _run(self) -> None:
        # The previous receiver may still hold the port, so the first failure is not reported.
        has_failed = False
        while not self._closed.is_set():
            try:
                self._listen()
            except Exception as error:  # pyserial lets through whatever the platform's terminal calls raise
                self.problem, self.is_listening = self._explain(error) if has_failed else "", False
                self._closed.wait(_RETRY_SECONDS if has_failed else 2 * _WAIT_SECONDS)
                has_failed = True

    def _pump(self, read: Callable[[], bytes]) -> None:
        self.problem, self.is_listening = "", True
        while not self._closed.is_set():
            if (data := read()) and not self._closed.is_set():
                self._on_data(data)


class UdpReceiver(Receiver):
    def __init__(self, on_data: Callable[[bytes], None], *, port: int, from_network: bool) -> None:
        self._address = ("0.0.0.0" if from_network else "127.0.0.1", port)
        super().__init__(on_data)

    def _listen(self) -> None:
        with socket.socket(socket.AF_INET, socket.SOCK_DGRAM) as port:
            port.bind(self._address)
            port.settimeout(_WAIT_SECONDS)

            def read() -> bytes:
                try:
                    return port.recv(_DATAGRAM_BYTES)
                except TimeoutError:
                    return b""

            self._pump(read)

    def _explain(self, error: Exception) -> str:
        if getattr(error, "errno", None) == errno.EADDRINUSE:
            return f"Port {self._address[1]} is in use. Close the program that has it, or choose another."
        return f"Port {self._address[1]} cannot be opened ({error}). Choose another."


class SerialReceiver(Receiver):
    """With FreeD's framing: 8 data bits, odd parity and 1 stop bit."""

    def __init__(self, on_data: Callable[[bytes], None], *, device: str, baud: int) -> None:
        self._device, self._baud = device, baud
        super().__init__(on_data)

    def _listen(self) -> None:
        with serial.Serial(self._device, self._baud, parity=serial.PARITY_ODD, timeout=_WAIT_SECONDS) as line:
            self._pump(lambda: line.read(line.in_waiting or 1))

    def _explain(self, error: Exception) -> str:
        if not self._device:
            return "Choose the tracker's serial port."
        if getattr(error, "errno", None) == errno.EACCES:
            return f"This user may not open {self._device}. On Linux, join the group dialout."
        return f"{self._device} cannot be opened. Plug it in, and close other programs that use it."


def serial_ports() -> list[str]:
    return sorted(port.device for port in serial.tools.list_ports.comports())
