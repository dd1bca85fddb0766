"""Open Sound Control: one bundle a frame, with /avatar/blend/<curve> floats and the /avatar/viseme string."""

from visemes import CURVES, Frame, Viseme

from ..transport.bundles import bundle, element, filled
from ..transport.udp import UdpOutput

_BLENDS = [element(f"/avatar/blend/{name}", floats=1) for name in CURVES]
_VISEMES = {viseme: element("/avatar/viseme", viseme.value) for viseme in Viseme}


class OscOutput(UdpOutput):
    def _encode(self, frame: Frame) -> list[bytes]:
        return [bundle([*filled(_BLENDS, frame.values), _VISEMES[frame.viseme]])]
