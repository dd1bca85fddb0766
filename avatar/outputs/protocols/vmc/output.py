"""The Virtual Motion Capture protocol, to a program that draws a VRM model."""

import time
from collections.abc import Iterator
from pathlib import Path
from typing import TYPE_CHECKING

import numpy as np

from visemes import ARKIT_SHAPES, CURVES, Frame

from ...address import Address
from ...transport.bundles import element, filled, packed, small_bundles
from ...transport.udp import UdpOutput
from .. import angles
from . import vrm_presets

if TYPE_CHECKING:
    from .bones import ModelBone

_LOADED, _CLOCK, _APPLY = element("/VMC/Ext/OK", 1), element("/VMC/Ext/T", floats=1), element("/VMC/Ext/Blend/Apply")
_BONES = {bone: element("/VMC/Ext/Bone/Pos", bone, floats=7) for bone in ("Head", "LeftEye", "RightEye")}
# A bone's message has to hold its position, and many receivers apply it: at zero the head would sink into the neck.
# These are metres from the parent bone, in a model of usual build.
_NECK_LENGTH = 0.075
_EYE_POSITIONS = {"LeftEye": (-0.016, 0.06, 0.022), "RightEye": (0.016, 0.06, 0.022)}


class VmcOutput(UdpOutput):
    """A perfect-sync model has vowel presets as well as ARKit shapes.

    Both together would open its mouth too far, so the URL's `face` option picks one set.
    """

    def __init__(self, address: Address) -> None:
        face = address.choice("face", ("vrm0", "vrm1", "perfect-sync", "both"))
        gaze = address.choice("gaze", ("shapes", "bones", "off"))
        has_moods = address.switch("moods")
        self._has_head = address.switch("head")
        self._positions: dict[str, tuple[float, ...]] = {
            "Head": (0, address.number("neck", 0, 1, default=_NECK_LENGTH), 0),
            **_EYE_POSITIONS,
        }
        self._model = _model_bones(address.text("model"))
        self._positions |= {name: bone.position for name, bone in self._model.items()}
        super().__init__(address, usual_port=39539)

        self._eyes = ("Left", "Right") if gaze == "bones" else ()
        left_out = (*(() if has_moods else vrm_presets.MOODS), *(() if gaze == "shapes" else vrm_presets.GAZE))
        self._presets = [name for name in vrm_presets.VRM1_NAMES if face != "perfect-sync" and name not in left_out]
        shapes = ARKIT_SHAPES if face in ("perfect-sync", "both") else ()
        shapes = tuple(name for name in shapes if gaze == "shapes" or not name.startswith("eyeLook"))
        self._curves = [CURVES.index(name) for name in shapes]
        names = [vrm_presets.VRM1_NAMES[name] if face == "vrm1" else name for name in self._presets]
        names += [name[0].upper() + name[1:] for name in shapes]
        self._blends = [element("/VMC/Ext/Blend/Val", name, floats=1) for name in names]
        self._started = time.monotonic()

    def _encode(self, frame: Frame) -> Iterator[bytes]:
        elements = [_LOADED, _CLOCK + packed(time.monotonic() - self._started)]
        if self._has_head:
            elements.append(self._bone("Head", *angles.head(frame)))
        elements += [self._bone(f"{side}Eye", *angles.eye(frame, side)) for side in self._eyes]
        presets = vrm_presets.weights(frame) if self._presets else {}
        values = np.concatenate([[presets[name] for name in self._presets], frame.values[self._curves]])
        return small_bundles([*elements, *filled(self._blends, values), _APPLY])

    def _bone(self, name: str, *turns: float) -> bytes:
        turn = angles.quaternion(*turns)
        x, y, z, w = self._model[name].original(turn) if name in self._model else turn
        # Unity's X axis points the other way.
        return _BONES[name] + packed(*self._positions[name], x, -y, -z, w)


def _model_bones(path: str | None) -> "dict[str, ModelBone]":
    if path is None:
        return {}
    # Reading characters takes libraries that no other output needs.
    from .bones import read_bones

    return read_bones(Path(path).expanduser())
