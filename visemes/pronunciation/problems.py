"""What keeps a recording from being judged fairly, and what to tell the learner."""

import numpy as np
from numpy.typing import NDArray

from ..alignment import Evidence
from ..alignment.marks import speech_frames
from ..phonetics import phones
from ..util.timing import FPS
from .hearing import Hearing
from .mismatch import doubt
from .placing import DIGITAL_SILENCE_DB, margins
from .reading import Reading

SILENCE, NOISE, CLIPPED, CUT_OFF = "silence", "noise", "clipped", "cut-off"
# None is for a mismatch.
ADVICE = {
    SILENCE: "No speech was heard: check that the right microphone is on, and speak closer to it.",
    NOISE: "There is too much noise to hear the voice well: find a quieter place, or speak closer to the microphone.",
    CLIPPED: "The recording is too loud and distorted: move back from the microphone, or turn its level down.",
    CUT_OFF: "The recording misses the start or the end: leave a short pause before and after the sentence.",
    None: "This sounds like a different sentence: check the text and its language, and say it again.",
}
# Log odds above which a recording is called a different sentence.
MISMATCH = 0.0
_CERTAIN = 20.0

_FEWEST_SPEECH_FRAMES = 10
_AUDIBLE_DB, _FAINTEST_VOICE_DB = -50, -65
_LEAST_VOICE_OVER_NOISE_DB = 13
# A share of the time that the voice sounds.
_MOST_NEAR_PEAK = 0.05
# Frames within this of the loudest are loud. In speech, the recognizer hears phones in most of them.
_LOUD_DB, _LEAST_SPEECH_IN_LOUD = 12, 0.5
# A cut may fall in a pause between two words.
_EDGE_FRAMES, _LONGEST_PAUSE = 3, FPS
_CLEARLY_LEFT_OUT = 4.0


def verdict(hearing: Hearing, reading: Reading) -> tuple[str | None, float]:
    """The problem, if there is one, and the log odds that this is another sentence."""
    if problem := _fault(hearing):
        return problem, -_CERTAIN
    odds = doubt(reading) if len(reading.phones) else _CERTAIN
    if odds > MISMATCH and speech_frames(hearing.evidence)[_loud(hearing.evidence)].mean() < _LEAST_SPEECH_IN_LOUD:
        return NOISE, -_CERTAIN
    return CUT_OFF if odds <= MISMATCH and _is_cut_off(reading) else None, odds


def _fault(hearing: Hearing) -> str | None:
    """What is wrong whatever the text."""
    evidence = hearing.evidence
    speech, level = speech_frames(evidence), evidence.level[evidence.level > DIGITAL_SILENCE_DB]
    if not len(level) or level.max() < _FAINTEST_VOICE_DB:
        return SILENCE
    heard = speech.sum()
    unheard = NOISE if np.percentile(level, 75) > _AUDIBLE_DB else SILENCE
    if heard < _FEWEST_SPEECH_FRAMES:
        return unheard
    if hearing.seconds_near_peak * FPS > _MOST_NEAR_PEAK * heard and _has_pauses(evidence, 3):
        return CLIPPED
    if not _has_pauses(evidence, _LEAST_VOICE_OVER_NOISE_DB):
        return unheard
    return None


def _has_pauses(evidence: Evidence, depth_db: float) -> bool:
    """Whether the quietest moments lie this far under the voice."""
    return bool(
        np.percentile(evidence.level[speech_frames(evidence)], 90) - np.percentile(evidence.level, 5) > depth_db
    )


def _loud(evidence: Evidence) -> NDArray[np.bool_]:
    return np.greater(evidence.level, np.percentile(evidence.level, 98) - _LOUD_DB)


def _is_cut_off(reading: Reading) -> bool:
    """Some of the text is missing at an end where the recording leaves no room for it."""
    evidence, words = reading.evidence, [word for word in reading.words if word.token.variants]
    loud = _loud(evidence)[evidence.level > DIGITAL_SILENCE_DB]
    edges, orders = (loud[:_EDGE_FRAMES], loud[-_EDGE_FRAMES:]), (words, words[::-1])
    for end, margin, edge, inward in zip((0, -1), margins(evidence), edges, orders, strict=True):
        missing = next(count for count, word in enumerate(inward) if word.said)
        if missing > 1 and margin < _LONGEST_PAUSE:
            return True
        if missing and (margin < _EDGE_FRAMES or edge.any()):
            return True
        if margin < _EDGE_FRAMES and edge.all() and reading.gains[end, phones.SILENCE] > _CLEARLY_LEFT_OUT:
            return True
    return False
