"""The OSC addresses of the Face Cap app. Its axes are ours, and its angles are degrees."""

from math import degrees

from visemes import CURVES, Frame

from ..address import Address
from ..transport.bundles import bundle, element, filled, packed
from ..transport.udp import UdpOutput
from . import angles

_ORDER = """browInnerUp browDown* browOuterUp* eyeLookUp* eyeLookDown* eyeLookIn* eyeLookOut* eyeBlink* eyeSquint*
eyeWide* cheekPuff cheekSquint* noseSneer* jawOpen jawForward jaw* mouthFunnel mouthPucker mouth* mouthRollUpper
mouthRollLower mouthShrugUpper mouthShrugLower mouthClose mouthSmile* mouthFrown* mouthDimple* mouthUpperUp*
mouthLowerDown* mouthPress* mouthStretch* tongueOut"""
_CURVES = [
    CURVES.index(shape)
    for name in _ORDER.split()
    for shape in dict.fromkeys(name.replace("*", side) for side in ("Left", "Right"))
]
_WEIGHTS = [element("/W", index, floats=1) for index in range(len(_CURVES))]
_POSITION = element("/HT", floats=3) + packed(0, 0, 0)
_EULER, _QUATERNION = element("/HR", floats=3), element("/HRQ", floats=4)
_EYES = {"Left": element("/ELR", floats=2), "Right": element("/ERR", floats=2)}


class FaceCapOutput(UdpOutput):
    def __init__(self, address: Address) -> None:
        super().__init__(address, usual_port=9000)

    def _encode(self, frame: Frame) -> list[bytes]:
        yaw, pitch, roll = angles.head(frame)
        head = [
            _POSITION,
            _EULER + packed(*map(degrees, (pitch, yaw, roll))),
            _QUATERNION + packed(*angles.quaternion(yaw, pitch, roll)),
        ]
        eyes = [start + packed(*map(degrees, angles.eye(frame, side)[::-1])) for side, start in _EYES.items()]
        return [bundle([*head, *eyes, *filled(_WEIGHTS, frame.values[_CURVES])])]
