"""From a URL such as osc://127.0.0.1:9000 to its output."""

from collections.abc import Callable

from visemes import FPS

from . import plugins
from .address import Address
from .output import Output
from .protocols import vrchat
from .protocols.face_cap import FaceCapOutput
from .protocols.live_link import LiveLinkOutput
from .protocols.osc import OscOutput
from .protocols.tcp import TcpOutput
from .protocols.vmc.output import VmcOutput
from .thinning import Thinned

_SCHEMES: dict[str, Callable[[Address], Output]] = {
    "osc": OscOutput,
    "tcp": TcpOutput,
    "vmc": VmcOutput,
    "vrchat": vrchat.VrchatOutput,
    "livelink": LiveLinkOutput,
    "facecap": FaceCapOutput,
}


def open_output(url: str, *, fps: float = FPS) -> Output:
    """Open an output that docs/reference/engines.md lists, or a plug-in's. The receiver need not be running yet.

    It is given 100 frames a second and passes on `fps` of them, or as many as `?fps=` in the URL says.
    """
    address = Address(url)
    fps = address.number("fps", 1, FPS, default=fps)
    output = _open(address)
    return Thinned(output, fps) if fps < FPS else output


def _open(address: Address) -> Output:
    if "://" in address.url and address.scheme in _SCHEMES:
        try:
            return _SCHEMES[address.scheme](address)
        except (OSError, UnicodeError) as error:
            cause = getattr(error, "strerror", None) or "not a host name"
            host, _ = address.host_and_port(usual_port=1)
            raise address.error(f"cannot reach {host} ({cause}); check the name, or give an IP address") from None
    installed = plugins.installed()
    if address.scheme in installed:
        return plugins.PluginOutput(installed[address.scheme], address)
    others = ", ".join(f"{scheme}://" for scheme in _SCHEMES | installed if scheme not in ("osc", "tcp"))
    raise address.error(f"unknown kind of output; use osc://HOST:PORT or tcp://HOST:PORT, or one of {others}")
