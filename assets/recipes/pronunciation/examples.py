"""What the calibration learns from: learners with their experts' marks, and natives."""

from dataclasses import dataclass

import numpy as np

from visemes.pronunciation.detection import Detections
from visemes.pronunciation.reference.matrix import Matrix, z_scores_of
from visemes.pronunciation.scoring.features import features_of
from visemes.util.arrays import Floats, Indices

from .cases import Case

# Nobody marked the natives, so this mark is assumed.
_NATIVE_SENTENCE = 0.97


@dataclass(frozen=True, eq=False)
class Example:
    """Marks run from 0 to 1."""

    features: Floats
    starts: Indices
    phones: Floats
    words: Floats
    sentence: float


def example(case: Case, found: Detections, natives: Matrix) -> Example:
    attempt, starts = case.attempt, np.flatnonzero(case.attempt.place == 0)
    phones, words, sentence = np.nan_to_num(case.marks / 2, nan=1), np.ones(len(starts)), _NATIVE_SENTENCE
    if experts := case.recording.experts:
        words = np.array([experts["words"][index]["score"] / 10 for index in attempt.word[starts]])
        sentence = experts["score"] / 10
    features = features_of(attempt, z_scores_of(attempt, [natives]), found)
    return Example(features, starts, phones.astype(np.float32), words.astype(np.float32), sentence)
