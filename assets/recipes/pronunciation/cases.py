"""Training cases: a recording aligned with a text that may differ from it, and what was really said at each phone."""

from collections.abc import Iterable, Mapping
from dataclasses import dataclass, replace
from functools import cache

import numpy as np
from numpy.typing import NDArray

from visemes.alignment import Evidence, Token, gather_evidence
from visemes.engine.recognizers import Recognizer
from visemes.engine.recognizers.accurate import HEAD_PATH, AccurateRecognizer
from visemes.phonetics.languages import SCORED_LANGUAGES
from visemes.phonetics.phones import SILENCE
from visemes.pronunciation.detection.classifier import pooled
from visemes.pronunciation.detection.variation import mask_of
from visemes.pronunciation.measurement.attempt import Attempt, align_attempt
from visemes.pronunciation.measurement.expected import checked_tokens
from visemes.util.arrays import Floats, Indices, Mask
from visemes.util.timing import SAMPLE_RATE

from .planting import Edit, Planter, edited
from .speech import Recording

UNKNOWN = -1
# The encoder's output is kept in bytes, with this many steps to a deviation.
STEPS_A_DEVIATION = 24


@dataclass(frozen=True, eq=False)
class Heard:
    recording: Recording
    evidence: Evidence
    encoded: Floats | None


@dataclass(eq=False)
class Case:
    """The arrays have a row for each phone of the attempt."""

    recording: Recording
    attempt: Attempt
    said: Indices  # SILENCE if it was left out, or UNKNOWN
    added: Indices  # (phones, 2): the phone that was added before it and after it, SILENCE for none, or UNKNOWN
    edited: Mask  # whether its word has a planted error
    marks: Floats  # the experts', from 0 to 2. NaN for a native
    parts: NDArray[np.int8] | None  # the classifier's input
    classified: Floats | None = None


def heard(recording: Recording, samples: Floats, recognizer: Recognizer) -> Heard:
    blocks: list[Floats] = []
    if isinstance(recognizer, AccurateRecognizer):
        recognizer = recognizer.sharing_encoded(blocks.append)
    evidence = gather_evidence([samples], SAMPLE_RATE, recognizer)
    return Heard(recording, evidence, np.concatenate(blocks) if blocks else None)


@cache
def standardisation() -> tuple[Floats, Floats]:
    """The centre and the gain of each of the encoder's columns."""
    with np.load(HEAD_PATH) as head:
        return head["centre"].astype(np.float32), head["gain"].astype(np.float32)


@cache
def tokens_of(recording: Recording) -> list[Token]:
    return checked_tokens(recording.text, recording.kindred or recording.lang, accent=recording.accent)


def planters(recordings: Iterable[Recording], *, borrows: bool) -> dict[str, Planter]:
    words: dict[str, list[tuple[int, ...]]] = {lang: [] for lang in SCORED_LANGUAGES}
    for one in recordings:
        words[one.lang] += (token.variants[0].phones for token in tokens_of(one) if token.variants)
    # There is too little Basque text to tell what is plausible.
    words["eu"] += words["es"]
    return {lang: Planter(lang, words[lang], borrows=borrows) for lang in words}


def case_of(one: Heard, planted: Mapping[int, Edit]) -> Case | None:
    """`planted` changes the text. There is no case if the aligner leaves a word out."""
    recording = one.recording
    tokens = [edited(it, planted[n]) if n in planted else it for n, it in enumerate(tokens_of(recording))]
    for index in recording.said or ():
        tokens[index] = replace(tokens[index], variants=tokens[index].variants[:1])
    attempt = align_attempt(one.evidence, tokens, recording.lang, recording.accent)
    # Learners do leave words out, and the calibration must see such sentences.
    if not len(attempt.phones) or (attempt.share_said < 1 and (planted or not recording.experts)):
        return None
    marks, said = _experts_marks(recording, attempt), attempt.phones.copy()
    added = np.full((len(said), 2), SILENCE)
    said[marks < 2], added[marks < 2] = UNKNOWN, UNKNOWN
    if recording.kindred:
        # eSpeak NG's choice between a tap and a trill cannot be trusted in these languages.
        said[mask_of("r ɾ")[attempt.phones]] = UNKNOWN
    errors = (recording.said or {}) | {index: edit.reversed() for index, edit in planted.items()}
    for index, (place, expected, instead) in errors.items():
        row = int(np.searchsorted(attempt.word, index)) + place
        if expected != SILENCE:
            said[row] = UNKNOWN if recording.kindred and mask_of("r ɾ")[[expected, instead]].all() else instead
        elif place or attempt.before[row] != SILENCE:
            added[row - 1, 1] = instead
        else:
            added[row, 0] = instead
    parts = None
    if one.encoded is not None:
        centre, gain = standardisation()
        parts = np.rint((pooled(one.encoded, attempt) - centre) * (gain * STEPS_A_DEVIATION)).clip(-127, 127)
    is_edited = np.isin(attempt.word, list(errors))
    return Case(recording, attempt, said, added, is_edited, marks, None if parts is None else parts.astype(np.int8))


def _experts_marks(recording: Recording, attempt: Attempt) -> Floats:
    marks = np.full(len(attempt.phones), np.nan, np.float32)
    for index in np.unique(attempt.word).tolist() if recording.experts else ():
        assert recording.experts
        rows, theirs = np.flatnonzero(attempt.word == index), recording.experts["words"][index]["phone_scores"]
        # The experts' dictionary may give another number of phones.
        marks[rows] = np.array(theirs)[((np.arange(len(rows)) + 0.5) * len(theirs) / len(rows)).astype(int)]
    return marks
