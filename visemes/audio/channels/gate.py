"""Keeps timecode, music and a surround mix's effects out of the voice. web/src/audio/channel-gate.ts has the same rule.

Speech has pauses and closures, so the mean of its power is well above the geometric mean. That ratio, in dB, is called
depth here. Timecode, tones, noise and most music have little of it. In a file, music is also told by its held notes.
"""

import numpy as np
from numpy.lib.stride_tricks import sliding_window_view

from ...util.arrays import Doubles, Floats, Mask
from .sustain import Sustain

_FRAMES_PER_SECOND = 50
_WINDOW_FRAMES, _AHEAD_FRAMES = 150, 90
# Faster sound is thinned to about this rate before it is measured, which still shows each crossing of timecode.
_MEASURED_RATE = 14_000
_SILENT_POWER = 1e-12
# Pauses count as no deeper than this share of the mean power.
_FLOOR = 1e-3
_STEADY_DEPTH, _SPEECH_DEPTH = 4.0, 5.0
# Of 100 moments of learners' slow speech, 95 are below 0.41.
_MUSIC_SUSTAIN = 0.45
# Speech in loud noise has little depth, but some, and it holds no notes.
_NOISY_SPEECH_DEPTH, _NOISY_SPEECH_SUSTAIN = 1.5, 0.15
# A click is not speech.
_LEAST_SPEECH_FRAMES = 10
# Nor is a sound that is this much weaker than the steady one, which may be a held vowel. A steady sound that is much
# weaker than the speech does no harm, and may be the room's noise in a second speaker's microphone.
_WEAKEST_SPEECH, _WEAKEST_STEADY = 1e-3, 3e-3
# Timecode is a square wave, at 80 or 160 crossings for each of 24 to 30 frames a second. A sine's ratio is 0.90.
_SQUARE_RATIO, _TIMECODE_CROSSINGS, _TIMECODE_SHARE = 0.92, (1800, 5000), 0.8
# 5.1 and 7.1 have the dialogue in the third channel. Much weaker speech there is a recorder's third microphone.
_SURROUND_COUNTS, _CENTRE, _WEAKEST_CENTRE = (6, 8), 2, 0.03


class ChannelGate:
    """Unless it may `look_ahead`, it gives as many samples as it takes, and none depends on a later one."""

    def __init__(self, sample_rate: int, channels: int, *, look_ahead: bool) -> None:
        self._frame = round(sample_rate / _FRAMES_PER_SECOND)
        self._stride = max(1, sample_rate // _MEASURED_RATE)
        self._unmeasured = self._held = np.zeros((channels, 0), np.float32)
        # For the frames of the last window: their power, and that of those which look like timecode.
        self._recent = np.zeros((2, channels, _WINDOW_FRAMES - 1))
        self._frames_seen = 0
        self._sustain = Sustain(channels, -(-self._frame // self._stride)) if look_ahead else None
        self._is_shut = np.zeros((channels, 1), bool)
        # The gains at the edges of the frames that are still to be given. Each glides to the next.
        self._gains = np.ones((channels, 2), np.float32)
        # The first held sample's place among them.
        self._place = self._frame * _AHEAD_FRAMES * look_ahead

    def __call__(self, block: Floats) -> Floats:
        """(channels, samples) to the same, with some channels turned down."""
        self._held = np.hstack([self._held, block])
        samples = np.hstack([self._unmeasured, block])
        whole = samples.shape[1] // self._frame * self._frame
        self._unmeasured = samples[:, whole:]
        if whole:
            frames = samples[:, :whole].reshape(len(samples), -1, self._frame)[..., :: self._stride]
            self._gains = np.hstack([self._gains, self._gains_after(frames)])
        return self._release((self._gains.shape[1] - 1) * self._frame - self._place)

    def flush(self) -> Floats:
        """What was held back to look ahead."""
        return self._held * self._gains[:, -1:]

    def _release(self, most: int) -> Floats:
        given, self._held = np.hsplit(self._held, [max(0, most)])
        length = given.shape[1]
        if length and (self._gains != 1).any():
            edges, within = np.divmod(self._place + np.arange(length), self._frame)
            start, end = self._gains[:, edges], self._gains[:, edges + 1]
            given = given * (start + (end - start) * (within / self._frame).astype(np.float32))
        passed = min((self._place + length) // self._frame, self._gains.shape[1] - 1)
        self._gains, self._place = self._gains[:, passed:], self._place + length - passed * self._frame
        return given

    def _gains_after(self, frames: Floats) -> Floats:
        """(channels, frames, samples) to (channels, frames)."""
        self._recent = np.concatenate([self._recent[..., 1 - _WINDOW_FRAMES :], _measured(frames)], axis=2)
        powers, timecode = sliding_window_view(self._recent, _WINDOW_FRAMES, axis=2)
        seen = np.minimum(self._frames_seen + 1 + np.arange(frames.shape[1]), _WINDOW_FRAMES)
        self._frames_seen += frames.shape[1]

        total = powers.sum(axis=2)
        power = total / seen + _SILENT_POWER
        logs = np.log10((powers / power[..., None]).astype(np.float32) + np.float32(_FLOOR)).sum(axis=2)
        depth = -10 * (logs - (_WINDOW_FRAMES - seen) * np.log10(_FLOOR)) / seen
        is_timecode = timecode.sum(axis=2) > _TIMECODE_SHARE * total
        is_speech = (depth > _SPEECH_DEPTH) & ((powers > power[..., None] / 4).sum(axis=2) >= _LEAST_SPEECH_FRAMES)
        is_steady, is_music = depth < _STEADY_DEPTH, np.zeros_like(is_speech)
        if self._sustain:
            sustain = self._sustain(frames)
            is_music = sustain > _MUSIC_SUSTAIN
            is_steady = is_music | is_steady & ((sustain > _NOISY_SPEECH_SUSTAIN) | (depth < _NOISY_SPEECH_DEPTH))
        speech = np.where(is_speech & ~is_timecode & ~is_music, power, 0).max(axis=0)

        is_in_the_way = (speech > _WEAKEST_SPEECH * power) & (power > _WEAKEST_STEADY * speech)
        is_shut = self._latched(shuts=is_steady & is_in_the_way, opens=~is_steady)
        gains = np.where(is_shut | is_timecode & ~is_timecode.all(axis=0), 0, 1).astype(np.float32)
        if len(gains) in _SURROUND_COUNTS:
            has_dialogue = is_speech[_CENTRE] & (gains[_CENTRE] > 0) & (power[_CENTRE] > _WEAKEST_CENTRE * speech)
            gains[np.arange(len(gains)) != _CENTRE] *= ~has_dialogue
        return gains

    def _latched(self, *, shuts: Mask, opens: Mask) -> Mask:
        """A channel stays shut through the voice's pauses, for as long as it is steady."""
        states = np.hstack([self._is_shut, shuts])
        latest = np.maximum.accumulate(np.where(shuts | opens, 1 + np.arange(shuts.shape[1]), 0), axis=1)
        is_shut = np.take_along_axis(states, latest, axis=1)
        self._is_shut = is_shut[:, -1:]
        return is_shut


def _measured(frames: Floats) -> Doubles:
    frames = frames - frames.mean(axis=2, keepdims=True)
    power = np.square(frames).mean(axis=2).astype(np.float64)
    crossings = np.count_nonzero(np.diff(frames > 0, axis=2), axis=2) * _FRAMES_PER_SECOND
    is_square = np.abs(frames).mean(axis=2) > _SQUARE_RATIO * np.sqrt(power)
    is_timecode = is_square & (crossings > _TIMECODE_CROSSINGS[0]) & (crossings < _TIMECODE_CROSSINGS[1])
    return np.stack([power, power * is_timecode])
