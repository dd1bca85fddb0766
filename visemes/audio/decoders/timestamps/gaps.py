"""Puts silence where timestamps say that sound is missing, so that all which follows stays on time."""

from collections import deque
from collections.abc import Iterable, Iterator
from itertools import pairwise
from statistics import median
from typing import NamedTuple

import numpy as np

from ....util.arrays import Floats

# Less is not seen, and may be the rounding of times or a codec's delay. Smaller gaps count once they add up to this.
_LEAST_GAP = 0.025
# A recorder's clock jitters, so a gap counts only if this many timestamps in a row show it.
_CONFIRMING, _FEWEST_CONFIRMING = 12, 4
_MOST_FRAMES_HELD = 2000
# A step back by more than this is a new clock, as where files were joined.
_CLOCK_RESET = 0.5
_BLOCK_SAMPLES = 1 << 16


class DecodedFrame(NamedTuple):
    samples: Floats  # (channels, samples)
    sample_rate: int
    time: float | None = None


def with_gaps(frames: Iterable[DecodedFrame], *, lead: float, longest_gap: float) -> Iterator[DecodedFrame]:
    """The first frame comes after `lead` seconds. A jump beyond `longest_gap` is taken for a new clock."""
    if lead < _LEAST_GAP:
        lead = 0.0
    # How far the timestamps were ahead of the sound when it was last in step with them.
    accounted: float | None = None
    is_trusted = True
    for frame, stamps in _with_next_stamps(frames):
        gap, lead = lead, 0.0
        if stamps and accounted is None:
            accounted = stamps[0].drift
        elif stamps and accounted is not None and not -_CLOCK_RESET < stamps[0].drift - accounted < _LEAST_GAP:
            is_trusted = _keep_pace(stamps) if len(stamps) >= _FEWEST_CONFIRMING else is_trusted
            step = min((stamp.drift - accounted for stamp in stamps), key=abs)
            if is_trusted and not -_CLOCK_RESET < step < _LEAST_GAP:
                gap, accounted = step if 0 < step <= longest_gap else 0, accounted + step
        length = round(gap * frame.sample_rate)
        for start in range(0, length, _BLOCK_SAMPLES):
            silence = np.zeros((len(frame.samples), min(length - start, _BLOCK_SAMPLES)), np.float32)
            yield DecodedFrame(silence, frame.sample_rate)
        yield frame


class _Stamp(NamedTuple):
    time: float
    # How far that is ahead of the sound decoded so far.
    drift: float


def _with_next_stamps(frames: Iterable[DecodedFrame]) -> Iterator[tuple[DecodedFrame, list[_Stamp]]]:
    """Each frame and, if it has a timestamp, that one and the next few."""
    held: deque[DecodedFrame] = deque()
    stamps: deque[_Stamp] = deque()

    def release() -> tuple[DecodedFrame, list[_Stamp]]:
        if (frame := held.popleft()).time is None:
            return frame, []
        return frame, [stamps.popleft(), *stamps]

    decoded = 0.0
    for frame in frames:
        held.append(frame)
        if frame.time is not None:
            stamps.append(_Stamp(frame.time, frame.time - decoded))
        decoded += frame.samples.shape[1] / frame.sample_rate
        while held and (held[0].time is None or len(stamps) >= _CONFIRMING or len(held) > _MOST_FRAMES_HELD):
            yield release()
    while held:
        yield release()


def _keep_pace(stamps: list[_Stamp]) -> bool:
    """False where a packet is not one frame, as with PCM. The timestamps then belong to other frames."""
    pairs = list(pairwise(stamps))
    return abs(median(b.drift - a.drift for a, b in pairs)) < median(b.time - a.time for a, b in pairs) / 3
