"""A recording as takes of a few seconds, for fitting styles."""

from itertools import pairwise

import numpy as np

from ...audio.sources import Audio, opened
from ...style.cues import cues_of, seconds_of_speech
from ...style.regression import Takes
from ...util.arrays import Floats
from ..voice import Voice

# Seconds of speech in a take, which is about what the live estimator's sliding window holds.
_TAKE_SECONDS = 2.5
_CUTS_A_SECOND = 4


def takes_of(audio: Audio, sample_rate: int | None, delay: float | None, usual: Floats) -> Takes:
    """A cue that a take lacks has its `usual` value."""
    with opened(audio, sample_rate) as (chunks, rate):
        voice = Voice(rate, delay)
        totals = [voice.cue_totals()]
        for chunk in chunks:
            for piece in np.array_split(chunk, len(chunk) * _CUTS_A_SECOND // rate + 1):
                voice.push(piece)
                totals.append(voice.cue_totals())
    voice.flush()
    totals.append(voice.cue_totals())
    spoken = [seconds_of_speech(so_far) for so_far in totals]
    cuts = np.searchsorted(spoken, np.linspace(0, spoken[-1], max(round(spoken[-1] / _TAKE_SECONDS), 1) + 1))
    takes = [totals[end] - totals[start] for start, end in pairwise(cuts)]
    seconds = np.array([seconds_of_speech(take) for take in takes], np.float32)
    return Takes(np.array([cues_of(take, usual) for take in takes]), seconds)
