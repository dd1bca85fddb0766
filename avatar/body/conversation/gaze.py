"""Turns the eyes, and then the head, to the camera or to a partner. The engine's own glances go on around that."""

import math
from collections.abc import Iterable, Iterator
from dataclasses import replace
from itertools import islice
from random import Random
from typing import ClassVar

import numpy as np
from numpy.typing import ArrayLike

from visemes import CURVES, FPS, Frame, InputError

from ..bones import EYE_REACH_DEGREES
from ..phrasing import TICK
from ..procedural.pose_blend import Smoother
from ..quaternions import Array
from .attention import Attention
from .backchannel import Backchannel
from .floor import Floor

# Yaw and pitch from the line to the camera, in degrees. Left and right are those of the picture.
_ASIDE = {"left": (-40, 0), "right": (40, 0), "up": (0, -22), "down": (0, 25)}
# A look away goes down, and this share of the way from the partner to the camera. The head hardly follows it.
_AWAY_SHARE, _AWAY_DOWN, _AWAY_HEAD_SHARE = 0.3, math.radians(11), 0.45

_HEAD_SHARE = 0.75
# As actors do, a character turns no further than this from the camera for its partner, so that its face still shows.
_OPEN_HEAD, _OPEN_SIGHT = math.radians(50), math.radians(65)
_HEAD_REACH = np.radians([48.0, 28.0])
_EYE_REACH = np.radians(EYE_REACH_DEGREES)
_REACH = _HEAD_REACH + 0.7 * _EYE_REACH
_EYE_STEP = 1 - math.exp(-TICK / 0.03)
_HEAD_HALF_TIME = 0.25
# A turning head dips, by this many radians for each radian a second, so that the nose moves in an arc.
_DIP = 0.022
# Most people blink as they shift their gaze this far.
_BLINKING_SHIFT, _SHUTTING, _OPENING = math.radians(30), 0.08, 0.2
_HANDOVER_SECONDS = 2.2


def _slots(*names: str) -> list[int]:
    return [CURVES.index(name) for name in names]


_HEAD, (_ROLL,) = _slots("headYaw", "headPitch"), _slots("headRoll")
_LIDS = _slots("eyeBlinkLeft", "eyeBlinkRight")
# For each eye, the shapes that turn it to the character's left and down, and their opposites.
_WITH = np.reshape(_slots("eyeLookOutLeft", "eyeLookDownLeft", "eyeLookInRight", "eyeLookDownRight"), (2, 2))
_AGAINST = np.reshape(_slots("eyeLookInLeft", "eyeLookUpLeft", "eyeLookOutRight", "eyeLookUpRight"), (2, 2))
_SILENCE = Frame.rest(0)


class Gaze:
    """One character's gaze.

    With `look` at "auto", it faces the camera, or follows the conversation if it has a partner.

    `nods` is the strength of a listener's nods, 0 to 2. With `blinks` at 0, it does not blink as its gaze shifts.
    The same seed, frames and calls give the same frames.
    """

    LOOKS: ClassVar[tuple[str, ...]] = ("auto", "camera", "partner", "presenter", *_ASIDE)

    def __init__(self, seed: int = 0) -> None:
        self.nods = self.blinks = 1.0
        self._look = "auto"
        self._places = {"camera": np.zeros(2)}
        self._floor = Floor()
        self._attention = Attention(Random(f"attention {seed}"))
        self._backchannel = Backchannel(Random(f"backchannel {seed}"))
        self._future: Iterator[tuple[Frame, Frame]] = iter(())
        self._floor_ahead: Floor | None = None
        self._eyes = np.zeros(2)
        self._head = Smoother(np.full(2, _HEAD_HALF_TIME * FPS))
        self._since_blink = math.inf

    @property
    def look(self) -> str:
        """One of LOOKS. A look at a partner or a presenter whom `aim` has not placed goes to the camera."""
        return self._look

    @look.setter
    def look(self, look: str) -> None:
        if look not in self.LOOKS:
            raise InputError(f"there is no look called {look!r}; choose one of {', '.join(self.LOOKS)}")
        self._look = look

    def aim(
        self, camera: ArrayLike = (0, 0, 1), partner: ArrayLike | None = None, presenter: ArrayLike | None = None
    ) -> None:
        """Each is a vector from the character's eyes, in its own axes: to its left, up and ahead."""
        places = {"camera": camera, "partner": partner, "presenter": presenter}
        self._places = {name: _angles(place) for name, place in places.items() if place is not None}

    def expect(self, own: Iterable[Frame], partner: Iterable[Frame]) -> None:
        """Announces the frames that `apply` will get next.

        A speaker can then look at the partner before a turn ends.
        """
        self._future, self._floor_ahead = zip(own, partner, strict=False), Floor()
        for frames in islice(self._future, round(_HANDOVER_SECONDS * FPS)):
            self._floor_ahead.hear(*frames)

    def settle(self) -> None:
        """Jumps to the current target without turning, as at the start of a video."""
        self._eyes, head = self._wanted()
        self._head.jump(head)

    def apply(self, frame: Frame, partner: Frame | None = None) -> Frame:
        """Advances by one frame, and returns the frame with the gaze added.

        `partner` is the other character's frame.
        """
        values, style, nod = frame.values.copy(), frame.style, 0.0
        converses = "partner" in self._places
        if converses:
            self._converse(frame, partner or _SILENCE)
            face = self._backchannel.face()
            values += (face * (1 - values)).astype(np.float32)
            values[_ROLL] += self._backchannel.roll
            style, nod = {**self._backchannel.style(), **style}, self._backchannel.pitch

        eyes, self._head.targets[:] = self._wanted()
        self._since_blink += TICK
        if converses and self.blinks and self._since_blink > 1 and abs(eyes[0] - self._eyes[0]) > _BLINKING_SHIFT:
            self._since_blink = 0.0
        if self._since_blink < _SHUTTING + _OPENING:
            shut = min(self._since_blink / _SHUTTING, 1 - (self._since_blink - _SHUTTING) / _OPENING)
            values[_LIDS] = np.maximum(values[_LIDS], math.sin(math.pi / 2 * shut) ** 2)

        self._eyes = self._eyes + _EYE_STEP * (eyes - self._eyes)
        before = self._head.values[0]
        self._head.step()
        head = np.add(self._head.values, (0, nod + _DIP * FPS * abs(self._head.values[0] - before)))
        values[_HEAD] += head
        turned = values[_WITH] - values[_AGAINST] + (self._eyes - head) / _EYE_REACH
        values[_WITH], values[_AGAINST] = turned.clip(0, 1), (-turned).clip(0, 1)
        return replace(frame, values=values, style=style)

    def _converse(self, own: Frame, partner: Frame) -> None:
        self._floor.hear(own, partner)
        handing_over = None
        if self._floor_ahead and (coming := next(self._future, None)):
            self._floor_ahead.hear(*coming)
            handing_over = self._floor_ahead.holder != "own" and self._floor_ahead.held < _HANDOVER_SECONDS
        self._attention.step(self._floor, handing_over)
        self._backchannel.step(self._floor, partner.style, self.nods)

    def _wanted(self) -> tuple[Array, Array]:
        """The yaw and pitch of the line of sight, and of the head."""
        look, camera = self._look, self._places["camera"]
        if look == "auto" and "partner" in self._places:
            look = self._attention.target
        sight = self._places.get("partner" if look == "away" else look, camera)
        if look in _ASIDE:
            sight = sight + np.radians(_ASIDE[look])
        sight = sight.clip(-_REACH, _REACH)
        head = (_HEAD_SHARE * sight).clip(-_HEAD_REACH, _HEAD_REACH)
        if look in ("partner", "away"):
            sight, head = (
                camera + (turn - camera).clip(-most, most) for turn, most in ((sight, _OPEN_SIGHT), (head, _OPEN_HEAD))
            )
        if look == "away":
            shift = _AWAY_SHARE * (camera - sight) + (0, _AWAY_DOWN)
            return sight + shift, head + _AWAY_HEAD_SHARE * shift
        return sight, head


def _angles(place: ArrayLike) -> Array:
    left, up, ahead = np.asarray(place, float).tolist()
    return np.array([math.atan2(left, ahead), math.atan2(-up, math.hypot(left, ahead))])
