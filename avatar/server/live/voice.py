"""One live voice, from PCM to what its socket sends."""

from collections.abc import Mapping, Sequence
from typing import NamedTuple

import visemes

from .. import pcm
from . import protocol

_FRAMES_A_STYLE = 5


class PackedFrames(NamedTuple):
    packed: bytes
    frames: list[visemes.Frame]  # empty unless the voice may feed outputs
    new_style: dict[str, float] | None


class LiveVoice:
    def __init__(self, start: protocol.Start, speaker: visemes.Profile | None) -> None:
        self._start = start
        self._animator = visemes.Animator(
            start.sample_rate, start.delay, gestures=start.gestures, seed=start.seed, speaker=speaker
        )
        self._told_style: dict[str, float] = {}

    def hear(self, data: bytes) -> PackedFrames:
        return self._heard(self._animator.push(pcm.decode(data)))

    @staticmethod
    def hear_many(voices: "Sequence[LiveVoice]", chunks: Sequence[bytes]) -> list[PackedFrames]:
        made = visemes.Animator.push_many([voice._animator for voice in voices], [*map(pcm.decode, chunks)])
        return [voice._heard(frames) for voice, frames in zip(voices, made, strict=True)]

    def finish(self) -> PackedFrames:
        return self._heard(self._animator.flush())

    def set_gestures(self, gestures: visemes.Gestures) -> None:
        self._animator.gestures = gestures

    def set_style(self, style: Mapping[str, float] | None) -> None:
        self._animator.style = style

    def _heard(self, frames: list[visemes.Frame]) -> PackedFrames:
        return PackedFrames(protocol.pack(frames), frames if self._start.feeds_outputs else [], self._new_style(frames))

    def _new_style(self, frames: list[visemes.Frame]) -> dict[str, float] | None:
        if not self._start.wants_styles or all(round(it.time * visemes.FPS) % _FRAMES_A_STYLE for it in frames):
            return None
        style = {name: round(intensity, 2) for name, intensity in frames[-1].style.items()}
        if style == self._told_style:
            return None
        self._told_style = style
        return style
