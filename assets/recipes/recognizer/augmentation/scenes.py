"""Training scenes: a stretch of a voice in another pitch, pace, room and channel, or a stretch with no voice."""

from collections.abc import Callable
from pathlib import Path
from typing import NamedTuple

import numpy as np
import soxr

from visemes.engine.stages.features import BANDS, WINDOW, FilterBank, mel_filters
from visemes.phonetics.phones import IS_VOWEL, PHONE_INDEX, PHONES, SILENCE
from visemes.util.arrays import Floats
from visemes.util.timing import HOP, SAMPLE_RATE, STEP_FRAMES

from ..data.store import CERTAIN, CERTAIN_TARGETS, Targets, Utterance
from . import sounds
from .mixture import LONGEST_SCENE, Mixture

_CAN_BE_HELD = IS_VOWEL | (np.arange(len(PHONES)) == PHONE_INDEX["m"])
_CAN_BE_HELD[[PHONE_INDEX[symbol] for symbol in ("aɪ", "aʊ", "ɔɪ", "laugh")]] = False
_OFTEN_SOFT = ("held_vowel", "refiltered_vowel", "aah", "sob", "cry")
_RIPPLES = np.cos(np.linspace(0, np.pi, BANDS)[:, None] * np.arange(1, 7))


class Scene(NamedTuple):
    """`samples` play `speed` times as fast as the recording, whose frames `targets` describe."""

    samples: Floats
    targets: Targets
    language: str
    speed: float
    formants: float


class Scenes:
    def __init__(self, utterances: list[Utterance], work: Path, seed: int, *, harshness: float = 1.0) -> None:
        """`harshness` scales how often a scene gets a room, noise or a poor channel."""
        self.rng = np.random.default_rng(seed)
        self._harshness = harshness
        self._mixture = Mixture(utterances)
        noise, music = (np.load(work / f"{name}.npy", mmap_mode="r") for name in ("noise", "music"))
        self._backgrounds: list[Callable[[int, np.random.Generator], Floats]] = [
            *[sounds.hiss] * 6,
            *[lambda length, rng: sounds.excerpt(noise, length, rng)] * 5,
            *[lambda length, rng: sounds.excerpt(music, length, rng)] * 4,
            *(sounds.hum, sounds.typing, sounds.knocks, sounds.knocks),
        ]

    def draw(self) -> Scene:
        rng = self.rng
        if self._chance(0.1):
            targets = CERTAIN_TARGETS[[SILENCE] * rng.integers(100, 500)]
            scene = Scene(self._background(len(targets) * HOP, skip=4), targets, "", 1.0, rng.uniform(0.75, 1.3))
        else:
            scene = self._voice(self._mixture.draw(rng))
        return scene._replace(samples=self._channel(scene.samples))

    def analyse(self, scene: Scene) -> tuple[Floats, Targets]:
        """The fast network's band amplitudes (frames, BANDS), and the target of each frame."""
        # Frames are placed along the recording at will, which changes its pace and leaves its pitch alone.
        ends = np.cumsum(self._pace(scene))
        times = np.arange(1, int(ends[-1]) // STEP_FRAMES * STEP_FRAMES + 1)
        positions = np.interp(times, np.append(0, ends), np.arange(len(ends) + 1))
        windows = np.lib.stride_tricks.sliding_window_view(np.pad(scene.samples, (WINDOW + 1, HOP)), WINDOW + 1)
        frames = windows[(positions * HOP / scene.speed).astype(int)]
        middles = positions - np.diff(positions, prepend=0) / 2
        bank = FilterBank(mel_filters(scene.formants / scene.speed) * self._equaliser())
        return bank.amplitudes(frames), scene.targets[middles.astype(int)]

    def _chance(self, probability: float) -> bool:
        return self.rng.random() < probability

    def _mishap(self, probability: float) -> bool:
        return self._chance(probability * self._harshness)

    def _warp(self, utterance: Utterance) -> tuple[float, float]:
        """Factors on pitch and on formants. The high voices stand for children."""
        if utterance.corpus == "vocal":
            # There are few of these recordings, so each must stand for many voices.
            return float(np.exp(self.rng.uniform(-0.45, 0.3))), float(np.exp(self.rng.normal(0, 0.1)))
        if self._chance(0.07):
            return self.rng.uniform(1.2, 1.5), self.rng.uniform(1.0, 1.28)
        speed = self.rng.uniform(0.85, 1.2) if self._chance(0.5) else 1.0
        return speed, float(np.exp(self.rng.normal(0, 0.06))) * speed**0.5

    def _excerpt(self, utterance: Utterance) -> tuple[Floats, Targets]:
        rng, frames = self.rng, len(utterance.targets)
        voiced = np.flatnonzero(utterance.targets[:, SILENCE] < CERTAIN // 2)
        voiced = voiced if len(voiced) else np.arange(frames)
        first, last = max(voiced[0] - rng.integers(10, 80), 0), min(voiced[-1] + rng.integers(10, 50), frames)
        if utterance.kind and self._chance(0.25):
            # A recording may begin in the middle of a held sound, as music does.
            first = voiced[rng.integers(len(voiced) // 3 + 1)]
            first = min(first, max(last - 30, 0))
        if last - first > LONGEST_SCENE:
            first = np.clip(rng.integers(first - 200, last - LONGEST_SCENE + 200), first, last - LONGEST_SCENE)
            last = first + LONGEST_SCENE
        return np.divide(utterance.pcm[first * HOP : last * HOP], 32768, dtype=np.float32), utterance.targets[
            first:last
        ]

    def _voice(self, utterance: Utterance) -> Scene:
        rng = self.rng
        speed, formants = self._warp(utterance)
        samples, targets = self._excerpt(utterance)
        if utterance.language and self._mishap(0.025):
            samples = sounds.whisper(samples, rng)
        if self._chance(0.4 if utterance.kind in _OFTEN_SOFT else 0.02):
            samples = sounds.muffle(samples, rng)
        if self._chance(0.25):
            before, after = rng.integers(0, 100), rng.integers(0, 50)
            samples = np.pad(samples, (before * HOP, after * HOP))
            targets = np.concatenate([CERTAIN_TARGETS[[SILENCE] * before], targets, CERTAIN_TARGETS[[SILENCE] * after]])
        if speed != 1:
            samples = soxr.resample(samples, SAMPLE_RATE * speed, SAMPLE_RATE, "LQ" if speed > 1 else "MQ")
        if self._mishap(0.22):
            samples = sounds.room(samples, rng.uniform(0.15, 0.7), rng.uniform(-12, 12), rng)
        if self._mishap(0.42):
            # A breath under loud noise would teach that noise is a breath.
            lowest = 18 if utterance.kind == "breath" else 2
            samples = sounds.mix(samples, self._background(len(samples)), rng.uniform(lowest, 28))
        if self._mishap(0.03):
            burst = samples[rng.integers(len(samples) - HOP) :][: int(rng.uniform(0.05, 1) * SAMPLE_RATE)]
            burst[:] = sounds.mix(burst, self._background(len(burst)), rng.uniform(-15, 0))
        return Scene(samples, targets, utterance.language, speed, formants)

    def _background(self, length: int, skip: int = 0) -> Floats:
        return self._backgrounds[self.rng.integers(skip, len(self._backgrounds))](length, self.rng)

    def _channel(self, samples: Floats) -> Floats:
        rng = self.rng
        if self._chance(0.5):
            samples = sounds.mix(samples, sounds.hiss(len(samples), rng), rng.uniform(30, 55))
        if self._mishap(0.1):
            samples = sounds.telephone(samples, rng)
        samples = samples / (np.abs(samples).max() + 1e-9)
        if self._mishap(0.07):
            samples = np.clip(samples * 10 ** (rng.uniform(3, 18) / 20), -1, 1)
        level = np.float32(32768 * 10 ** (-rng.triangular(0, 5, 55) / 20))
        return np.asarray(np.round(samples * level) / 32768, np.float32)

    def _pace(self, scene: Scene) -> np.ndarray:
        """How many frames each frame of the recording lasts. Some scenes hold every vowel, or one for long."""
        rng = self.rng
        pace = np.full(len(scene.targets), np.exp(rng.normal(-0.04, 0.13)))
        if scene.language and self._chance(0.02):
            pace[IS_VOWEL[scene.targets.argmax(1)]] = rng.uniform(2, 5)
        elif scene.language and self._chance(0.03):
            phones = scene.targets.argmax(1)
            steady = np.flatnonzero(
                _CAN_BE_HELD[phones[4:-4]] & (phones[:-8] == phones[4:-4]) & (phones[8:] == phones[4:-4])
            )
            if len(steady):
                pace[rng.choice(steady) + 2 :][:5] = rng.uniform(10, 50)
        return pace

    def _equaliser(self) -> Floats:
        decibels = _RIPPLES @ self.rng.normal(0, [3, 2, 1.5, 1.2, 1, 1])
        gains: Floats = (10 ** (decibels / 10)).astype(np.float32)
        return gains
