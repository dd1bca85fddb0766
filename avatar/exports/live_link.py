"""The CSV file that Unreal's Live Link Face app records."""

import math
from collections.abc import Iterator

import numpy as np

from visemes import ARKIT_SHAPES, CURVES, Frame, Track, Viseme
from visemes.util.checks import check_type

from ..outputs.protocols.live_link import face_values

_FPS = 60
# The file does not state its rate. Unreal takes it for 30 unless a frame's number is above 30.
_FEWEST_ROWS = 32
_ROTATIONS = tuple(part + turn for part in ("head", "leftEye", "rightEye") for turn in ("Yaw", "Pitch", "Roll"))
_VALUES = ARKIT_SHAPES + _ROTATIONS
# In the app's files, unlike its packets, right comes before left in these two pairs.
_SWAPPED = {"jawLeft": "jawRight", "jawRight": "jawLeft", "mouthLeft": "mouthRight", "mouthRight": "mouthLeft"}
_COLUMNS = tuple(_SWAPPED.get(name, name) for name in _VALUES)
_ORDER = tuple(map(_VALUES.index, _COLUMNS))
_ROW = f"%02d:%02d:%02d:%02d.000,{len(_COLUMNS)}" + ",%.6f" * len(_COLUMNS) + "\n"


def live_link_rows(track: Track, fps: int = _FPS) -> Iterator[str]:
    """The header, then `fps` rows a second from timecode 0. Each ends in a newline."""
    check_type("the track", track, Track, "a Track, such as Track.load(path)")
    yield ",".join(["Timecode", "BlendShapeCount", *(name[0].upper() + name[1:] for name in _COLUMNS)]) + "\n"
    times = np.arange(max(min(_FEWEST_ROWS, fps), math.ceil(track.duration * fps))) / fps
    curves = np.zeros((len(times), len(CURVES)), np.float32)
    for column, name in enumerate(CURVES):
        if len(curve := track.curves.get(name, ())):
            curves[:, column] = np.interp(times * track.fps, np.arange(len(curve)), curve)
    for row, weights in enumerate(curves):
        values = face_values(Frame(row / fps, "sil", Viseme.SIL, 0, 0, weights))
        seconds, frame = divmod(row, fps)
        text = _ROW % (seconds // 3600, seconds // 60 % 60, seconds % 60, frame, *(values[at] for at in _ORDER))
        yield text.replace("-0.000000", "0.000000")
