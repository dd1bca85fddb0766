"""Batches cut from endless streams of scenes, so that the network trains as it runs: with its state carried on."""

from typing import NamedTuple

import numpy as np
import torch

from visemes.engine.stages.features import WINDOW, FilterBank, Normalizer, mel_filters
from visemes.engine.stages.network import FRAMES_AHEAD, MOMENTS
from visemes.phonetics.phones import SILENCE
from visemes.text.ipa import nearest_phones
from visemes.util.arrays import Floats
from visemes.util.timing import STEP_FRAMES

from ..augmentation.scenes import Scenes
from ..data.store import CERTAIN_TARGETS, Targets
from ..labels.lexicon import KINDRED_LANGUAGES
from .network import HINTS

STEPS = 64
_PAST = -MOMENTS[0]
_FRAME_OF_ROW = _PAST + STEP_FRAMES * np.arange(1, STEPS + 1)[:, None] + MOMENTS
_SILENT_STEP = FilterBank(mel_filters()).amplitudes(np.zeros((STEP_FRAMES, WINDOW + 1), np.float32))


class Batch(NamedTuple):
    features: torch.Tensor  # (STEPS, lanes, STEP_FEATURES)
    hints: torch.Tensor  # (STEPS, lanes), indices of HINTS
    targets: torch.Tensor  # (STEPS, lanes, MOMENTS, PHONES), as in the store
    goes_on: torch.Tensor  # (lanes,), false where a lane starts afresh


def _hinted(language: str, targets: Targets, rng: np.random.Generator) -> tuple[int, Targets]:
    """The hint that a scene is heard with, and its targets under that hint."""
    if not language:
        return int(rng.integers(len(HINTS)) * (rng.random() < 0.5)), targets
    # Spanish and Basque have so few speakers that speech in similar languages is also trained under their hints.
    if language in ("es", "eu", *KINDRED_LANGUAGES) and rng.random() < (0.15 if language in HINTS else 0.5):
        hint = str(rng.choice(["es", "eu"]))
        return HINTS.index(hint), (targets @ nearest_phones(hint)).clip(0, 255).astype(np.uint8)
    return HINTS.index(language) if language in HINTS and rng.random() < 0.45 else 0, targets


class _Lane:
    def __init__(self, scenes: Scenes) -> None:
        self._scenes, self._normalizer = scenes, Normalizer()
        # The engine starts each stream with one step of silence.
        self._features = self._normalizer.push(_SILENT_STEP)
        self._hints = np.zeros(1, int)
        self._targets = CERTAIN_TARGETS[[SILENCE] * (_PAST + STEP_FRAMES)]

    def take(self) -> tuple[Floats, np.ndarray, Targets]:
        while len(self._features) < STEPS + FRAMES_AHEAD:
            scene = self._scenes.draw()
            amplitudes, targets = self._scenes.analyse(scene)
            hint, targets = _hinted(scene.language, targets, self._scenes.rng)
            self._features = np.concatenate((self._features, self._normalizer.push(amplitudes)))
            self._hints = np.concatenate((self._hints, np.full(len(targets) // STEP_FRAMES, hint)))
            self._targets = np.concatenate((self._targets, targets))
        taken = self._features[:STEPS], self._hints[:STEPS], self._targets[_FRAME_OF_ROW]
        self._features, self._hints = self._features[STEPS:], self._hints[STEPS:]
        self._targets = self._targets[STEPS * STEP_FRAMES :]
        return taken


class Batches:
    def __init__(self, scenes: Scenes, lanes: int) -> None:
        self._scenes = scenes
        self._lanes = [_Lane(scenes) for _ in range(lanes)]
        # Some lanes start afresh every few seconds, and some run for minutes.
        self._restart_odds = np.geomspace(0.005, 0.3, lanes)

    def take(self) -> Batch:
        restarts = self._scenes.rng.random(len(self._lanes)) < self._restart_odds
        self._lanes = [_Lane(self._scenes) if new else lane for new, lane in zip(restarts, self._lanes, strict=True)]
        parts = (np.stack(part, 1) for part in zip(*(lane.take() for lane in self._lanes), strict=True))
        return Batch(*map(torch.from_numpy, (*parts, ~restarts)))
