"""Training scenes: a stretch of speech in another voice, pace, room and channel, or a stretch of none."""

from collections.abc import Callable
from pathlib import Path

import numpy as np
import soxr
from numpy.typing import NDArray

from visemes.engine.features import BANDS, WINDOW, FilterBank, mel_filters
from visemes.phonetics.phones import PHONES, SILENCE, Manner
from visemes.util.arrays import Floats
from visemes.util.timing import HOP, SAMPLE_RATE, STEP_FRAMES

from . import sounds
from .conventions import as_phoneticians_label
from .corpora import KINDRED_LANGUAGES
from .store import Utterance

Labels = NDArray[np.int8]

_LONGEST_FRAMES = 700
_IS_VOWEL = np.array([phone.manner is Manner.VOWEL for phone in PHONES])
# How often a second of each kind of speech is drawn, against 1 for the rest.
_CORPUS_WEIGHTS = {"arctic": 0.5, "asterisk": 1.5, "espeak": 1.0, "speechocean762": 1.0}
# The same for real speakers of languages that are scarce.
_LANGUAGE_WEIGHTS = {"es": 7.0, "eu": 7.0} | dict.fromkeys(KINDRED_LANGUAGES, 2.5)


class Scenes:
    def __init__(self, utterances: list[Utterance], work: Path, seed: int, *, warp: bool = True) -> None:
        self.rng = np.random.default_rng(seed)
        self._warp = warp
        self._utterances = [u for u in utterances if not u.held_out and u.labels[0] >= 0]
        self._cumulative_odds = np.cumsum(_odds(self._utterances))
        noise, music = (np.load(work / f"{name}.npy", mmap_mode="r") for name in ("noise", "music"))
        self._backgrounds: list[Callable[[int, np.random.Generator], Floats]] = [
            *[sounds.hiss] * 4,
            *[lambda length, rng: sounds.excerpt(noise, length, rng)] * 2,
            *[lambda length, rng: sounds.excerpt(music, length, rng)] * 4,
            *(sounds.hum, sounds.typing, sounds.melody),
        ]

    def draw(self) -> tuple[Floats, Labels]:
        """Band amplitudes (frames, BANDS), and the phone of each frame."""
        rng = self.rng
        if self._chance(0.1):
            labels = np.full(rng.integers(100, 500), SILENCE, np.int8)
            samples, speed, formants = self._background(len(labels) * HOP, skip=3), 1.0, rng.uniform(0.75, 1.3)
        else:
            speed, formants = self._voice()
            samples, labels = self._speech(speed)
        samples = self._channel(samples)
        # Frames are placed along the recording at will, which changes its pace and leaves its pitch alone.
        ends = np.cumsum(self._pace(labels))
        positions = np.interp(
            np.arange(1, int(ends[-1]) // STEP_FRAMES * STEP_FRAMES + 1), [0, *ends], range(len(ends) + 1)
        )
        windows = np.lib.stride_tricks.sliding_window_view(np.pad(samples, (WINDOW + 1, HOP)), WINDOW + 1)
        frames = windows[(positions * HOP / speed).astype(int)]
        middles = positions - np.diff(positions, prepend=0) / 2
        return FilterBank(mel_filters(formants / speed) * self._equaliser()).amplitudes(frames), labels[
            middles.astype(int)
        ]

    def _chance(self, probability: float) -> bool:
        return self.rng.random() < probability

    def _voice(self) -> tuple[float, float]:
        """Factors on pitch and on formants. The high voices stand for children and for shouting."""
        if not self._warp:
            return 1.0, 1.0
        if self._chance(0.08):
            return self.rng.uniform(1.2, 1.5), self.rng.uniform(1.0, 1.28)
        speed = self.rng.uniform(0.85, 1.2) if self._chance(0.5) else 1.0
        return speed, float(np.exp(self.rng.normal(0, 0.06))) * speed**0.5

    def _speech(self, speed: float) -> tuple[Floats, Labels]:
        rng = self.rng
        utterance = self._utterances[np.searchsorted(self._cumulative_odds, rng.random() * self._cumulative_odds[-1])]
        labels = as_phoneticians_label(utterance.labels, rng)
        spoken = np.flatnonzero(labels != SILENCE)
        first, last = max(spoken[0] - rng.integers(10, 80), 0), min(spoken[-1] + rng.integers(10, 50), len(labels))
        if last - first > _LONGEST_FRAMES:
            first = np.clip(rng.integers(first - 200, last - _LONGEST_FRAMES + 200), first, last - _LONGEST_FRAMES)
            last = first + _LONGEST_FRAMES
        samples, labels = utterance.pcm[first * HOP : last * HOP].astype(np.float32) / 32768, labels[first:last]
        if self._chance(0.03):
            samples = sounds.whisper(samples, rng)
        if self._chance(0.25):
            margins = rng.integers(0, 100), rng.integers(0, 50)
            samples, labels = (
                np.pad(samples, np.multiply(margins, HOP)),
                np.pad(labels, margins, constant_values=SILENCE),
            )
        if speed != 1:
            samples = soxr.resample(samples, SAMPLE_RATE * speed, SAMPLE_RATE, "MQ")
        if self._chance(0.2):
            samples = sounds.room(samples, rng.uniform(0.15, 0.7), rng.uniform(-12, 12), rng)
        if self._chance(0.4):
            samples = sounds.mix(samples, self._background(len(samples)), rng.uniform(4, 30))
        if self._chance(0.04):
            burst = samples[rng.integers(len(samples) - HOP) :][: int(rng.uniform(0.05, 1) * SAMPLE_RATE)]
            burst[:] = sounds.mix(burst, self._background(len(burst)), rng.uniform(-25, 0))
        return samples, labels

    def _background(self, length: int, skip: int = 0) -> Floats:
        return self._backgrounds[self.rng.integers(skip, len(self._backgrounds))](length, self.rng)

    def _channel(self, samples: Floats) -> Floats:
        rng = self.rng
        if self._chance(0.5):
            samples = sounds.mix(samples, sounds.hiss(len(samples), rng), rng.uniform(30, 55))
        if self._chance(0.1):
            samples = sounds.telephone(samples, rng)
        samples = samples / (np.abs(samples).max() + 1e-9)
        if self._chance(0.07):
            samples = np.clip(samples * 10 ** (rng.uniform(3, 18) / 20), -1, 1)
        level = 32768 * 10 ** (-rng.triangular(0, 5, 55) / 20)
        return np.round(samples * level) / 32768

    def _pace(self, labels: Labels) -> np.ndarray:
        """How many frames each frame of the recording lasts. Held vowels stand for song."""
        if self._chance(0.025):
            return np.where(_IS_VOWEL[labels], self.rng.uniform(2, 5), 1.1)
        return np.full(len(labels), np.exp(self.rng.normal(-0.04, 0.13)))

    def _equaliser(self) -> Floats:
        ripples = np.cos(np.linspace(0, np.pi, BANDS)[:, None] * np.arange(1, 7))
        decibels = ripples @ self.rng.normal(0, [3, 2, 1.5, 1.2, 1, 1])
        gains: Floats = (10 ** (decibels / 10)).astype(np.float32)
        return gains


def _odds(utterances: list[Utterance]) -> np.ndarray:
    scenes = np.maximum(np.array([np.count_nonzero(u.labels != SILENCE) for u in utterances]) / _LONGEST_FRAMES, 1)
    return np.asarray(
        scenes * [_CORPUS_WEIGHTS.get(u.corpus, _LANGUAGE_WEIGHTS.get(u.language, 1)) for u in utterances]
    )
