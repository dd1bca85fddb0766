"""From the timeline's channels to curves. The loop is in kernel/gestures.c."""

from math import radians

import numpy as np

from ..animation.curves import CURVE_INDEX, CURVES, HEAD_CURVES, LOWEST_VALUES
from ..kernel import lib, new_struct, pointer
from ..util.arrays import Floats
from .strengths import Gestures
from .timeline import Channel

# How far the default character's eyes turn when an eyeLook shape is at 1.
SIDEWAYS_REACH, VERTICAL_REACH = radians(24.0), radians(18.0)
# The eyeLook shapes move the lids already, so this adds only a little.
LID_FOLLOWING = 0.15
# Filmed lips open wider with effort, and on the louder syllables.
_OPENING = np.array([0.15, 0.25])


class Rig:
    """Curves are linear in the channels and then clipped, which also splits gaze into its opposed shapes."""

    def __init__(self, strengths: Gestures) -> None:
        self.strengths = strengths
        unit = np.eye(len(Channel), dtype=np.float32)
        head = strengths.nods * unit[Channel.NOD_YAW : Channel.NOD_ROLL + 1]
        head += strengths.idle * unit[Channel.IDLE_YAW : Channel.IDLE_ROLL + 1]
        # The eyes turn against the head to stay on the camera.
        steadiness = min(2 * strengths.gaze, 1.0)
        leftward = (strengths.gaze * unit[Channel.GAZE_YAW] - steadiness * head[0]) / SIDEWAYS_REACH
        downward = (strengths.gaze * unit[Channel.GAZE_PITCH] - steadiness * head[1]) / VERTICAL_REACH
        effort, blink = strengths.effort * unit[Channel.EFFORT], unit[Channel.BLINK]
        inner, left, right = strengths.brows * unit[Channel.BROW_INNER : Channel.BROW_RIGHT + 1]

        sources = dict(zip(HEAD_CURVES, head, strict=True))
        sources["browInnerUp"] = inner
        for side, outward, brow in (("Left", leftward, left), ("Right", -leftward, right)):
            sources["eyeLookOut" + side], sources["eyeLookIn" + side] = outward, -outward
            sources["eyeLookDown" + side], sources["eyeLookUp" + side] = downward, -downward
            sources["browOuterUp" + side] = brow
            # A blink overshoots, so that it shuts the eye wherever the lid was.
            sources["eyeBlink" + side] = 1.1 * blink + LID_FOLLOWING * downward
            sources["eyeWide" + side] = 0.55 * effort + 0.2 * brow - LID_FOLLOWING * downward - 2 * blink

        mix = np.zeros((len(Channel), len(CURVES)), np.float32)
        for name, source in sources.items():
            mix[:, CURVE_INDEX[name]] = source
        self._struct = new_struct("GestureRig", mix=mix, lowest=LOWEST_VALUES, opening=strengths.effort * _OPENING)

    def pose(self, channels: Floats, voice: list[float]) -> tuple[Floats, Floats]:
        """(frames, channels), and each frame's effort and loudness, to (frames, curves) and the mouth's sizes."""
        frames = len(channels)
        curves, sizes = np.empty((frames, len(CURVES)), np.float32), np.empty(frames, np.float32)
        lib.pose_gestures(self._struct, pointer(channels), voice, frames, pointer(curves), pointer(sizes))
        return curves, sizes
