"""Assigns each inserted sound that the detector found to a word, and to a place in it."""

from typing import NamedTuple

import numpy as np

from ...phonetics.phones import IS_VOWEL, PHONE_INDEX, PHONES, SILENCE
from ..measurement.attempt import Attempt
from . import Detections
from .variation import mask_of

# Between two words, these sounds are taken to end the first. Any other starts the second.
_ENDINGS = {"en": "s z t d k ɡ ɹ ə ɪ", "es": "s n", "eu": "k n s"}
# An English ending is voiceless after a voiceless consonant, as in "maps" and "mapped".
# The detector often confuses the voicing of such an ending.
_VOICELESS = "p t k f θ ʃ tʃ"
_DEVOICED = {PHONE_INDEX["z"]: PHONE_INDEX["s"], PHONE_INDEX["d"]: PHONE_INDEX["t"]}


class Addition(NamedTuple):
    """`phone` was said before phone number `before` of `word`, which is an index of the attempt's words."""

    word: int
    before: int
    phone: int
    frames: tuple[int, int]
    odds: float


def additions(attempt: Attempt, found: Detections) -> list[Addition]:
    added, ends_word = [], attempt.ends_word
    for row, side in np.argwhere(found.added_odds > 0).tolist():
        phone, word, before = int(found.added[row, side]), int(attempt.word[row]), int(attempt.place[row]) + side
        if side and ends_word[row] and attempt.lang == "en" and mask_of(_VOICELESS)[attempt.phones[row]]:
            phone = _DEVOICED.get(phone, phone)
        if side and ends_word[row] and attempt.after[row] != SILENCE and _starts_next_word(attempt, row, phone):
            word, before = int(attempt.word[row + 1]), 0
        start, end = attempt.added_frames[row, side, phone].clip(0, len(attempt.evidence)).tolist()
        if end > start:
            added.append(Addition(word, before, phone, (start, end), float(found.added_odds[row, side])))
    return added


def _starts_next_word(attempt: Attempt, row: int, phone: int) -> bool:
    # Many learners put a vowel before a word like "Spain".
    is_cluster = PHONES[attempt.after[row]].symbol == "s" and not IS_VOWEL[attempt.after[row + 1]]
    return bool(not mask_of(_ENDINGS[attempt.lang])[phone] or (IS_VOWEL[phone] and is_cluster))
