"""A recording as takes of a few seconds, for fitting styles."""

from itertools import pairwise

import numpy as np

from ..audio.sources import Audio, opened
from ..gestures import Gestures
from ..style import Feeling, Profile
from ..style.hearing import Readout, cues_of, seconds_of_speech
from ..style.regression import Takes
from ..util.arrays import Floats
from ..util.checks import delay_frames
from ..util.threads import one_thread
from .engine import Engine
from .listeners import Recognizing
from .stream import Stream

# Of speech. The sliding window holds about as much.
_TAKE_SECONDS = 2.5
_STEPS_AT_ONCE, _CUTS_A_SECOND = 10, 4


def takes_of(audio: Audio, sample_rate: int | None, delay: float, usual: Floats) -> Takes:
    """A cue that a take lacks has its `usual` value."""
    lag = delay_frames(delay)
    feeling = Feeling(Profile({"none": {}}, Readout(usual, np.zeros_like(usual)[None])), delay=lag)
    tallies = [feeling.hearing.tally()]
    with opened(audio, sample_rate) as (chunks, rate), one_thread():
        stream = Stream(Engine(rate, lag, Recognizing(lag), Gestures(), 0, feeling), rate, _STEPS_AT_ONCE)
        for chunk in chunks:
            for piece in np.array_split(chunk, len(chunk) * _CUTS_A_SECOND // rate + 1):
                stream.push(piece)
                tallies.append(feeling.hearing.tally())
        list(stream.finish())
    tallies.append(feeling.hearing.tally())
    spoken = [seconds_of_speech(tally) for tally in tallies]
    cuts = np.searchsorted(spoken, np.linspace(0, spoken[-1], max(round(spoken[-1] / _TAKE_SECONDS), 1) + 1))
    takes = [tallies[end] - tallies[start] for start, end in pairwise(cuts)]
    seconds = np.array([seconds_of_speech(take) for take in takes], np.float32)
    return Takes(np.array([cues_of(take, usual) for take in takes]), seconds)
