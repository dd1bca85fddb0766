"""What comes between the words that were said."""

from collections.abc import Sequence
from dataclasses import dataclass
from itertools import pairwise

import numpy as np

from ...alignment import AlignedWord, Evidence
from ...alignment.validation.marks import speech_frames
from ...util.timing import FPS

# A sound this far below the voice is no repeat or filler, but a breath or someone in the background.
_BELOW_VOICE_DB = 15
# In frames. A stop's closure is shorter than this, so a longer silence inside an aligned word is really a pause.
_LONGEST_CLOSURE = 20


@dataclass(frozen=True, slots=True)
class Gap:
    """Between the words with these indices. `seconds` includes `spoken`, which is speech that the text lacks."""

    before: int
    after: int
    seconds: float
    spoken: float
    is_punctuated: bool


def gaps_of(words: Sequence[AlignedWord], evidence: Evidence) -> list[Gap]:
    speech = speech_frames(evidence)
    voice_db = np.percentile(evidence.level[speech], 75) if speech.any() else 0
    is_loud = evidence.level > voice_db - _BELOW_VOICE_DB
    voice, silent = speech & is_loud, ~speech & ~is_loud
    gaps = []
    for (before, first), (after, second) in pairwise((index, word) for index, word in enumerate(words) if word.said):
        between = slice(first.frames().stop, second.frames().start)
        taken_in = max(int(silent[first.frames()].sum()) - _LONGEST_CLOSURE, 0)
        frames = max(second.bounds[0] - first.bounds[-1], 0) + taken_in
        is_punctuated = any(word.token.starts_phrase for word in words[before + 1 : after + 1])
        gaps.append(Gap(before, after, frames / FPS, int(voice[between].sum()) / FPS, is_punctuated))
    return gaps
