"""The reference matrix: natives' acoustic scores and durations, for groups of phones from broad to narrow."""

import hashlib
import re
import unicodedata
from collections import defaultdict
from collections.abc import Iterable, Sequence
from dataclasses import dataclass

import numpy as np

from ...phonetics.phones import PHONES
from ...util.arrays import Floats
from ..measurement.attempt import Attempt

# Each cell is (2, 5): a row for the acoustic score and one for the duration, with these columns.
COUNT, MEAN, DEVIATION, LOWEST_Z, HIGHEST_Z = range(5)
Matrix = dict[str, Floats]

# A narrow group's statistics are shrunk toward its broader group's, which count as this many samples. A deviation takes
# more samples to estimate than a mean.
_PRIOR_SAMPLES = np.array([0, 4, 8, 8, 8], np.float32)
_LEAST_DEVIATION = np.array([0.4, 0.15], np.float32)
_EVERY_PHONE = "*"
# Each phone's key contains its sentence. A sentence with more characters than this is replaced by its digest.
_LONGEST_SENTENCE = 300


@dataclass(frozen=True, eq=False)
class ZScores:
    """Each phone's z-scores, and the natives' statistics. Arrays are (phones, 2): acoustic, then duration."""

    z: Floats
    mean: Floats
    deviation: Floats
    lowest_z: Floats
    highest_z: Floats


def matrix_of(attempts: Iterable[Attempt], *, sentences: bool = True, fewest: int = 1) -> Matrix:
    samples = defaultdict(list)
    for attempt in attempts:
        for keys, *measures in zip(_keys(attempt), attempt.acoustic, attempt.duration, strict=True):
            for key in keys if sentences else keys[:-1]:
                samples[key].append(measures)
    return {key: _cell(np.array(rows)) for key, rows in sorted(samples.items()) if len(rows) >= fewest}


def z_scores_of(attempt: Attempt, matrices: Sequence[Matrix]) -> ZScores:
    """The first matrix must have a cell for every phone together. Each narrower cell shrinks toward the broader."""
    cells = np.tile(matrices[0][_EVERY_PHONE], (len(attempt.phones), 1, 1))
    nothing = np.zeros((2, 5), np.float32)
    for keys in list(zip(*_keys(attempt), strict=True))[1:]:
        for matrix in matrices:
            own = np.array([matrix.get(key, nothing) for key in keys])
            share = own[..., [COUNT]] / np.maximum(own[..., [COUNT]] + _PRIOR_SAMPLES, 1)
            variance = cells[..., DEVIATION] ** 2
            variance += share[..., DEVIATION] * (own[..., DEVIATION] ** 2 - variance)
            cells += share * (own - cells)
            cells[..., DEVIATION] = np.sqrt(variance)
    mean, deviation = cells[..., MEAN], np.maximum(cells[..., DEVIATION], _LEAST_DEVIATION)
    z = (np.column_stack((attempt.acoustic, attempt.duration)) - mean) / deviation
    return ZScores(z, mean, deviation, cells[..., LOWEST_Z], cells[..., HIGHEST_Z])


def no_stricter_than(matrix: Matrix, shipped: Matrix) -> Matrix:
    """Rescales a matrix made with another recognizer. If that one was more confident, even natives would fail here."""
    own, usual = (float(each.get(_EVERY_PHONE, shipped[_EVERY_PHONE])[0, MEAN]) for each in (matrix, shipped))
    scales = np.ones((2, 5), np.float32)
    scales[0, [MEAN, DEVIATION]] = max(usual / min(own, -0.05), 1)
    return {key: cell * scales for key, cell in matrix.items()}


def _cell(samples: Floats) -> Floats:
    mean, deviation = samples.mean(0), samples.std(0, ddof=min(1, len(samples) - 1))
    z = (samples - mean) / np.maximum(deviation, _LEAST_DEVIATION)
    return np.column_stack(([len(samples)] * 2, mean, deviation, z.min(0), z.max(0))).astype(np.float32)


def short_key(key: str) -> str:
    """The key with a long sentence replaced by its digest. A stored file may have the sentence in full."""
    place, joint, sentence = key.partition(" in ")
    return place + joint + _short(sentence)


def _short(sentence: str) -> str:
    if len(sentence) <= _LONGEST_SENTENCE:
        return sentence
    return f"#{hashlib.sha256(sentence.encode()).hexdigest()[:16]}"


def places(attempt: Attempt) -> list[str]:
    """Each phone's narrowest group, which is its place in its sentence."""
    return [keys[-1] for keys in _keys(attempt)]


def _keys(attempt: Attempt) -> list[tuple[str, ...]]:
    """Each phone's groups, broadest first. Case and punctuation do not make another sentence."""
    spellings = [unicodedata.normalize("NFC", word.token.text).casefold() for word in attempt.words]
    sentence = " ".join(re.sub(r"\W", "", text) for text, w in zip(spellings, attempt.words) if w.token.variants)  # noqa: B905
    sentence = _short(sentence)
    numbers = np.cumsum([bool(word.token.variants) for word in attempt.words])[attempt.word]
    keys: list[tuple[str, ...]] = []
    for row, ends in enumerate(attempt.ends_word):
        phone, place = PHONES[attempt.phones[row]].symbol, attempt.place[row]
        before, after = (PHONES[side[row]].manner.name.lower() for side in (attempt.before, attempt.after))
        position = f"{phone} {('inner', 'last', 'first', 'alone')[ends + 2 * (place == 0)]}"
        own = f"{phone} at {numbers[row]}.{place + 1} in {sentence}"
        keys.append((_EVERY_PHONE, phone, position, f"{position} {after}", f"{position} {after} {before}", own))
    return keys
