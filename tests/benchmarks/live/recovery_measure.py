"""Measures of a face's recovery from a fault. A trace is (times, values): how open the mouth is at wall-clock times."""

from contextlib import ExitStack, contextmanager

import numpy as np
import psutil
import soundfile

from tests.web.harness import SAMPLE

VOWELS = [f"viseme_{name}" for name in ("aa", "E", "I", "O", "U")]
FAULT_SECONDS, AFTER_SECONDS, LOOP_SECONDS = 5, 4, 3
OPEN = 0.3
_LAGS = np.arange(-0.1, 0.6, 0.01)


def write_speech(path, repeats=1):
    """A loop without a pause, since a face that is out of step shows only while somebody speaks."""
    samples, rate = soundfile.read(SAMPLE, dtype="int16")
    hop = rate // 10
    pieces = samples[: len(samples) // hop * hop].reshape(-1, hop)
    loop = pieces[pieces.std(axis=1) > 0.2 * samples.std()][: 10 * LOOP_SECONDS].ravel()
    soundfile.write(path, np.tile(loop, repeats), rate)
    return loop, rate


@contextmanager
def stopped(pids):
    with ExitStack() as stack:
        for process in map(psutil.Process, pids):
            process.suspend()
            stack.callback(process.resume)
        yield


def _best_lag(shown, wanted, start, seconds):
    clock = np.arange(start, start + seconds, 0.01)
    # A picture stays until the next one.
    seen = shown[1][np.searchsorted(shown[0], clock) - 1]
    with np.errstate(all="ignore"):
        matches = np.nan_to_num([np.corrcoef(seen, np.interp(clock - lag, *wanted))[0, 1] for lag in _LAGS])
    return round(1000 * _LAGS[matches.argmax()]), matches.max()


def held_open(shown, began, ended):
    """The longest time for which the mouth stood open and still."""
    times, values = shown
    changes = np.flatnonzero(np.diff(values, prepend=np.nan))
    spans = np.diff(times[changes], append=ended)
    during = (times[changes] + spans > began) & (times[changes] < ended) & (values[changes] > OPEN)
    return round(float(spans[during].max(initial=0)), 2)


def first_opening(shown, ended):
    times, values = shown
    opening = times[1:][(times[1:] > ended) & (values[1:] > OPEN) & (np.diff(values) != 0)]
    return float(opening[0] - ended) if len(opening) else np.inf


def recovery(shown, wanted, began, ended):
    """The face is back once the mouth opens again, and its next second matches the voice at about its earlier lag."""
    before, _ = _best_lag(shown, wanted, began - 2.5, 2.5)
    back = None
    for start in np.arange(min(first_opening(shown, ended), AFTER_SECONDS), AFTER_SECONDS - 1, 0.05):
        lag, match = _best_lag(shown, wanted, ended + start, 1)
        if match > 0.7 and abs(lag - before) <= 150:
            back = round(float(start), 2)
            break
    after, _ = _best_lag(shown, wanted, ended + 1, AFTER_SECONDS - 1.5)
    return {"back_after_s": back, "lag_ms": [before, after]}
