"""What keeps a recording from being judged fairly, and what to tell the learner."""

import numpy as np

from ...alignment import Evidence
from ...alignment.validation.marks import speech_frames
from ...phonetics import phones
from ...util.arrays import Mask
from ...util.timing import FPS
from ..measurement.analysis import Analysis
from ..measurement.attempt import Attempt
from ..measurement.placing import DIGITAL_SILENCE_DB, margins
from .mismatch import mismatch_odds

SILENCE, NOISE, CLIPPED, CUT_OFF = "silence", "noise", "clipped", "cut-off"
# The advice under None is for a recording of another sentence.
ADVICE = {
    SILENCE: "No speech was heard: check that the right microphone is on, and speak closer to it.",
    NOISE: "There is too much noise to hear the voice well: find a quieter place, or speak closer to the microphone.",
    CLIPPED: "The recording is too loud and distorted: move back from the microphone, or turn its level down.",
    CUT_OFF: "The recording misses the start or the end: leave a short pause before and after the sentence.",
    None: "This sounds like a different sentence: check the text and its language, and say it again.",
}
# Log odds above which a recording is called a different sentence.
MISMATCH_THRESHOLD = 0.0
_CERTAIN = 20.0

_FEWEST_SPEECH_FRAMES = 10
_AUDIBLE_DB, _FAINTEST_VOICE_DB = -50, -65
_LEAST_VOICE_OVER_NOISE_DB = 13
# A recording is clipped if it is near its peak for more than this share of the speech.
_MOST_NEAR_PEAK = 0.05
# Frames within this of the loudest are loud. In speech, the recognizer hears phones in most of them.
_LOUD_DB, _LEAST_SPEECH_IN_LOUD = 12, 0.5
# A cut may fall in a pause between two words.
_EDGE_FRAMES, _LONGEST_PAUSE = 3, FPS
_CLEARLY_LEFT_OUT = 4.0


def diagnose(analysis: Analysis, attempt: Attempt) -> tuple[str | None, float]:
    """The problem, if there is one, and the log odds that this is another sentence."""
    if problem := _audio_problem(analysis):
        return problem, -_CERTAIN
    odds = mismatch_odds(attempt) if len(attempt.phones) else _CERTAIN
    if (
        odds > MISMATCH_THRESHOLD
        and speech_frames(analysis.evidence)[_loud(analysis.evidence)].mean() < _LEAST_SPEECH_IN_LOUD
    ):
        return NOISE, -_CERTAIN
    return CUT_OFF if odds <= MISMATCH_THRESHOLD and _is_cut_off(attempt) else None, odds


def _audio_problem(analysis: Analysis) -> str | None:
    """The problem that the sound has whatever the text is, if it has one."""
    evidence = analysis.evidence
    speech, level = speech_frames(evidence), evidence.level[evidence.level > DIGITAL_SILENCE_DB]
    if not len(level) or level.max() < _FAINTEST_VOICE_DB:
        return SILENCE
    heard = speech.sum()
    unheard = NOISE if np.percentile(level, 75) > _AUDIBLE_DB else SILENCE
    if heard < _FEWEST_SPEECH_FRAMES:
        return unheard
    if analysis.seconds_near_peak * FPS > _MOST_NEAR_PEAK * heard and _has_pauses(evidence, 3):
        return CLIPPED
    if not _has_pauses(evidence, _LEAST_VOICE_OVER_NOISE_DB):
        return unheard
    return None


def _has_pauses(evidence: Evidence, depth_db: float) -> bool:
    """Whether the quietest moments lie this far under the voice."""
    return bool(
        np.percentile(evidence.level[speech_frames(evidence)], 90) - np.percentile(evidence.level, 5) > depth_db
    )


def _loud(evidence: Evidence) -> Mask:
    return np.greater(evidence.level, np.percentile(evidence.level, 98) - _LOUD_DB)


def _is_cut_off(attempt: Attempt) -> bool:
    """Some of the text is missing at an end where the recording leaves no room for it."""
    evidence, words = attempt.evidence, [word for word in attempt.words if word.token.variants]
    loud = _loud(evidence)[evidence.level > DIGITAL_SILENCE_DB]
    edges, orders = (loud[:_EDGE_FRAMES], loud[-_EDGE_FRAMES:]), (words, words[::-1])
    for end, margin, edge, inward in zip((0, -1), margins(evidence), edges, orders, strict=True):
        missing = next(count for count, word in enumerate(inward) if word.said)
        if missing > 1 and margin < _LONGEST_PAUSE:
            return True
        if missing and (margin < _EDGE_FRAMES or edge.any()):
            return True
        if margin < _EDGE_FRAMES and edge.all() and attempt.gains[end, phones.SILENCE] > _CLEARLY_LEFT_OUT:
            return True
    return False
