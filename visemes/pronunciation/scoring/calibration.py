"""Small networks that score phones, words and sentences as experts do. assets/recipes/pronunciation fits them."""

from dataclasses import dataclass
from functools import cache
from pathlib import Path

import numpy as np

from ...util.arrays import Floats, Indices
from ...util.dependencies.shipped import shipped
from ...util.errors import InputError

VERSION = 2
LOWEST, HIGHEST = 2.0, 10.0
Weights = dict[str, Floats]


@dataclass(frozen=True, eq=False)
class Scores:
    """From LOWEST to HIGHEST, for what was said."""

    phones: Floats
    words: Floats
    sentence: float


def shipped_folder(kind: str) -> Path:
    """Each kind of recognizer has its own references and calibration."""
    return shipped("pronunciation") / kind


@cache
def weights(kind: str, part: str) -> Weights:
    """`part` is "classifier", "detector", "english", "general" or "mismatch"."""
    return load_part(shipped_folder(kind) / "calibration.npz", VERSION, part)


def load_part(path: Path, version: int, part: str) -> Weights:
    """The arrays that a shipped file names "part.name", by that name."""
    with np.load(path) as arrays:
        if arrays["version"] != version:
            raise InputError(f"{path}: is from another version; install talking-avatar again")
        return {name.partition(".")[2]: arrays[name].astype(np.float32) for name in arrays if name.startswith(part)}


def calibrated_scores(network: Weights, features: Floats, starts: Indices) -> Scores:
    """`starts` has each word's first row. Weights have a first axis for the members of an ensemble."""

    def layer(name: str, *parts: Floats) -> Floats:
        found: Floats = np.concatenate(parts, -1) @ network[name] + network[f"{name}_bias"]
        return found

    def score(name: str, *parts: Floats) -> Floats:
        found: Floats = (0.5 + 0.5 * np.tanh(layer(name, *parts)[..., 0] / 2)).mean(0)
        return found

    sizes = np.diff(starts, append=len(features))

    def by_word(values: Floats) -> Floats:
        return np.divide(np.add.reduceat(values, starts, axis=1), sizes[:, None]).astype(np.float32)

    def overall(values: Floats, rows: int) -> Floats:
        found: Floats = values.mean(1, keepdims=True).repeat(rows, 1)
        return found

    own = np.maximum(layer("own", features[:, : network["own"].shape[1]]), 0)
    padded = np.pad(own, ((0, 0), (1, 1), (0, 0)))
    around = padded[:, :-2], padded[:, 2:], by_word(own).repeat(sizes, 1), overall(own, len(features))
    phones = np.maximum(layer("context", own, *around), 0)
    pooled = by_word(phones), np.maximum.reduceat(phones, starts, axis=1), overall(phones, len(starts))
    words = np.maximum(layer("pooled", *pooled), 0)
    # Experts score words and sentences from 0 to 10.
    return Scores(
        LOWEST + (HIGHEST - LOWEST) * score("phone", phones),
        np.maximum(HIGHEST * score("word", words), LOWEST),
        max(HIGHEST * float(score("sentence", overall(phones, 1), overall(words, 1))[0]), LOWEST),
    )
