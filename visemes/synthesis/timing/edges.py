"""Fits the phones beside a pause to the sound. A voice may count part of the pause as theirs."""

from collections.abc import Sequence

import numpy as np

from ...phonetics.phones import PHONES, Manner
from ...util.arrays import Doubles, Floats
from ..engines.synthesizer import WordToSay

Times = list[tuple[float, float]]

CLOSURE_SECONDS = 0.06
STOPS = frozenset(phone.symbol for phone in PHONES if phone.manner in (Manner.STOP, Manner.AFFRICATE))
_WINDOW_SECONDS = 0.005
_BELOW_PEAK = 10 ** (-42 / 10)
_SHORTEST, _LONG_SILENCE = 0.04, 0.2


def fitted_to_pauses(words: Sequence[WordToSay], times: Times, samples: Floats, rate: int) -> Times:
    """The first start may be below 0: the lips shut before a p is heard."""
    window = round(_WINDOW_SECONDS * rate)
    power = np.square(samples[: len(samples) // window * window]).reshape(-1, window).mean(axis=1)
    sounding = np.flatnonzero(power > _BELOW_PEAK * power.max(initial=0)).astype(np.float64) * window / rate
    times, first, after_pause = list(times), 0, True
    for word in words:
        phones = word.pronunciation.phones
        last = first + len(phones) - 1
        if after_pause:
            earliest = times[first - 1][1] if first else -np.inf
            onset = _onset(sounding, times[first][0], times[min(first + 1, len(times) - 1)][1])
            # The lips have shut before an m is hummed, as they have before a burst.
            lead = CLOSURE_SECONDS if phones[0] in STOPS else _SHORTEST if phones[0] == "m" else 0
            times[first] = (max(onset - lead, earliest), max(times[first][1], onset + _SHORTEST / 2))
        # Between pauses there is no silence: a glide that was not asked for stays with the phone before it.
        for index in range(first, min(last + (not word.pause), len(times) - 1)):
            times[index] = (times[index][0], max(times[index][1], times[index + 1][0]))
        if word.pause:
            start, end = times[last]
            heard = max([*sounding[sounding < end][-1:].tolist(), 0]) + _WINDOW_SECONDS
            times[last] = (start, min(max(heard, start + CLOSURE_SECONDS), end))
        first, after_pause = last + 1, bool(word.pause)
    return _in_order(times)


def _onset(sounding: Doubles, start: float, end: float) -> float:
    """The end of a long silence within these times if there is one, else the first sound."""
    moments = np.concatenate(([start], sounding[(start <= sounding) & (sounding <= end)]))
    if len(moments) == 1:
        return start
    gaps = np.diff(moments)
    return float(moments[gaps.argmax() + 1 if gaps.max() > _LONG_SILENCE else 1])


def _in_order(times: Times) -> Times:
    ordered: Times = []
    for start, end in times:
        start = max(start, ordered[-1][1]) if ordered else start
        ordered.append((start, max(end, start + _SHORTEST / 2)))
    return ordered
