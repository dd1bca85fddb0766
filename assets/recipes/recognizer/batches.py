"""Batches cut from endless streams of scenes, so that the network trains as it runs: with its state carried on."""

from collections.abc import Callable
from typing import Protocol

import numpy as np
import torch

from visemes.engine.features import WINDOW, FilterBank, Normalizer, mel_filters
from visemes.engine.recognizer import FRAMES_AHEAD, MOMENTS
from visemes.phonetics.phones import SILENCE
from visemes.util.arrays import Floats
from visemes.util.timing import STEP_FRAMES

from .scenes import Scenes

STEPS = 64
_PAST = -MOMENTS[0]
_LABEL_OF_ROW = _PAST + STEP_FRAMES * np.arange(1, STEPS + 1)[:, None] + MOMENTS
_SILENT_STEP = FilterBank(mel_filters()).amplitudes(np.zeros((STEP_FRAMES, WINDOW + 1), np.float32))


class Normalizing(Protocol):
    def push(self, amplitudes: Floats) -> Floats: ...


class _Lane:
    def __init__(self, scenes: Scenes, normalizer: Normalizing) -> None:
        self._scenes, self._normalizer = scenes, normalizer
        # The engine starts each stream with one step of silence.
        self._features = normalizer.push(_SILENT_STEP)
        self._labels = np.full(_PAST + STEP_FRAMES, SILENCE, np.int8)

    def take(self) -> tuple[Floats, np.ndarray]:
        while len(self._features) < STEPS + FRAMES_AHEAD:
            amplitudes, labels = self._scenes.draw()
            self._features = np.concatenate((self._features, self._normalizer.push(amplitudes)))
            self._labels = np.concatenate((self._labels, labels))
        taken = self._features[:STEPS], self._labels[_LABEL_OF_ROW]
        self._features, self._labels = self._features[STEPS:], self._labels[STEPS * STEP_FRAMES :]
        return taken


class Batches:
    def __init__(self, scenes: Scenes, lanes: int, normalizer: Callable[[], Normalizing] = Normalizer) -> None:
        self._new_lane: Callable[[], _Lane] = lambda: _Lane(scenes, normalizer())
        self._rng = scenes.rng
        self._lanes = [self._new_lane() for _ in range(lanes)]
        # Some lanes start afresh every few seconds, and some run for minutes.
        self._restart_odds = np.geomspace(0.005, 0.3, lanes)

    def take(self) -> tuple[torch.Tensor, torch.Tensor, torch.Tensor]:
        """Features (STEPS, lanes, STEP_FEATURES), labels (STEPS, lanes, MOMENTS), and which lanes go on (lanes,)."""
        restarts = self._rng.random(len(self._lanes)) < self._restart_odds
        self._lanes = [self._new_lane() if new else lane for new, lane in zip(restarts, self._lanes, strict=True)]
        features, labels = (np.stack(parts, 1) for parts in zip(*(lane.take() for lane in self._lanes), strict=True))
        return torch.from_numpy(features), torch.from_numpy(labels).long(), torch.from_numpy(~restarts)
