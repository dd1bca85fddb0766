"""A channel or a file for each person: who speaks when, and each one's sound without the other's."""

import os
import warnings
from collections.abc import Iterator, Sequence
from contextlib import contextmanager
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

import visemes
from visemes import FPS, InputError
from visemes.util.arrays import runs
from visemes.util.timing import MAX_HOURS, MAX_SECONDS

from .bleed import BleedGate
from .turns import Turns, speaking

_SILENT_POWER = 1e-12
# The gate learns the bleed from this much of the start, and then begins again.
_LEARNING_FRAMES = 300 * FPS
# In frames. A turn starts early, since the gate opens late. Short gaps are filled, since it shuts in the closures of
# stops. Short turns are dropped, since a knock may open it.
_EARLY, _LONGEST_GAP, _SHORTEST_TURN = 5, 25, 12
# In dB: a loud moment is this near its channel's peak, and this far above its noise.
_NEAR_PEAK, _OVER_NOISE = 20, 10
# The level difference between the channels forms a cluster for each person. The two clusters must be this many dB
# apart, and this many times their own spread.
_APART, _SPREADS_APART = 12, 5
# The recognizer finds phones in over three quarters of a voice's turns, and in up to 60 % of music.
_LEAST_SPEECH = 0.65
_WINDOW, _LEAST_WINDOWS = 20, 3


class Microphone(NamedTuple):
    """`channel` counts from 1. Without it, the file's channels are mixed."""

    path: str | os.PathLike[str]
    channel: int | None = None


class GatedAudio(visemes.AudioFile):
    """A microphone's sound in the frames that are `heard`, and silence in the rest, for `seconds` in all."""

    def __init__(self, microphone: Microphone, heard: NDArray[np.bool_], seconds: float) -> None:
        super().__init__(microphone.path, channel=microphone.channel)
        self._gains, self._length = heard.astype(np.float32), round(seconds * self.sample_rate)

    def blocks(self, *, mix: bool = True) -> Iterator[NDArray[np.float32]]:
        done, rate = 0, self.sample_rate
        for whole in super().blocks(mix=mix):
            block = whole[..., : self._length - done]
            places = (done + np.arange(block.shape[-1])) * FPS / rate
            before, share = np.divmod(places, 1)
            start, end = (self._gains.take(before.astype(int) + step, mode="clip") for step in (0, 1))
            done += block.shape[-1]
            yield (block * (start + (end - start) * share)).astype(np.float32)
        for start in range(done, self._length if mix else 0, rate):
            yield np.zeros(min(rate, self._length - start), np.float32)


@contextmanager
def _measured(microphone: Microphone) -> Iterator[visemes.AudioFile]:
    """Opens it without warnings. A damaged file gets its warning later, when it is animated."""
    with (
        warnings.catch_warnings(action="ignore"),
        visemes.open_audio(microphone.path, channel=microphone.channel) as audio,
    ):
        yield audio


def seconds_of(microphone: Microphone) -> float:
    with _measured(microphone) as audio:
        samples = 0
        for block in audio.blocks(mix=False):
            if (samples := samples + block.shape[1]) > MAX_SECONDS * audio.sample_rate:
                raise InputError(f"{audio.path}: is longer than the limit of {MAX_HOURS} hours; cut it into parts")
        return samples / audio.sample_rate


def levels_of(microphones: Sequence[Microphone], frames: int) -> NDArray[np.float64]:
    """(microphones, frames), in dB of full scale."""
    levels = np.zeros((len(microphones), frames))
    for powers, microphone in zip(levels, microphones, strict=True):
        with _measured(microphone) as audio:
            done, sums = 0, np.zeros((2, frames + 1))
            for block in audio.blocks():
                places = ((done + np.arange(len(block))) * FPS // audio.sample_rate).clip(max=frames)
                done += len(block)
                for total, values in zip(sums, (block, np.square(block)), strict=True):
                    added = np.bincount(places - places[:1], np.nan_to_num(values))
                    total[places[:1].sum() :][: len(added)] += added
            means = sums[:, :frames] * FPS / audio.sample_rate
            # The variance leaves out an offset and most rumble.
            powers[:] = (means[1] - means[0] ** 2).clip(0)
    return np.asarray(10 * np.log10(levels + _SILENT_POWER))


def turns_from(levels: NDArray[np.float64]) -> Turns:
    """Each person's turns, from the levels of two microphones.

    Turns may overlap, and bleed does not count as speech.
    """
    gate = BleedGate()

    def opened(rows: NDArray[np.float64]) -> NDArray[np.bool_]:
        speaks = (gate.speaks(index, level, 1 / FPS) for row in rows for index, level in enumerate(row.tolist()))
        return np.fromiter(speaks, bool).reshape(-1, 2)

    # The gate first learns the bleed, and a second of quiet then shuts it again.
    opened(levels[:, :_LEARNING_FRAMES].T)
    opened(np.full((FPS, 2), levels.min(axis=1)))
    return np.array([_tidied(own) for own in opened(levels.T).T])


def _tidied(opened: NDArray[np.bool_]) -> NDArray[np.bool_]:
    turns: list[list[int]] = []
    for start, stop in runs(opened).tolist():
        if stop - start >= _SHORTEST_TURN and turns and start - turns[-1][1] <= _LONGEST_GAP:
            turns[-1][1] = stop
        elif stop - start >= _SHORTEST_TURN:
            turns.append([start, stop])
    heard = np.zeros(len(opened), bool)
    for start, stop in turns:
        heard[max(start - _EARLY, 0) : stop] = True
    return heard


def stereo_pair(whole: Microphone, frames: int) -> tuple[list[Microphone], Turns]:
    """The two channels and their turns, if a stereo recording has one person on each. Otherwise both are empty."""
    with _measured(whole) as audio:
        is_stereo = len(next(audio.blocks(mix=False), ())) == 2
    sides = [Microphone(whole.path, channel) for channel in (1, 2)]
    if is_stereo and _are_apart(levels := levels_of(sides, frames)):
        turns = turns_from(levels)
        if all(map(_has_speech, sides, turns)):
            return sides, turns
    return [], np.zeros((0, frames), bool)


def _has_speech(microphone: Microphone, heard: NDArray[np.bool_]) -> bool:
    """A broadcast may have all the voices on one channel, and music on the other."""
    with warnings.catch_warnings(action="ignore"), GatedAudio(microphone, heard, len(heard) / FPS) as audio:
        return bool(speaking(visemes.animate(audio)).sum() > _LEAST_SPEECH * heard.sum())


def _are_apart(levels: NDArray[np.float64]) -> bool:
    """Whether two channels are two people's microphones: their difference in level then has two distinct values."""
    whole = levels.shape[1] // _WINDOW * _WINDOW
    if whole < 2 * _LEAST_WINDOWS * _WINDOW:
        return False
    windows = 10 * np.log10((10 ** (levels[:, :whole] / 10)).reshape(2, -1, _WINDOW).mean(axis=2))
    peaks, noises = np.quantile(windows, 0.99, axis=1), np.quantile(levels, 0.05, axis=1)
    is_loud = windows > np.maximum(peaks - _NEAR_PEAK, noises + _OVER_NOISE)[:, None]
    differences = (windows[0] - windows[1])[is_loud.any(axis=0)]
    if is_loud.sum(axis=1).min() < _LEAST_WINDOWS:
        return False
    middle = (differences.min() + differences.max()) / 2
    groups = differences[differences <= middle], differences[differences > middle]
    if min(map(len, groups)) < _LEAST_WINDOWS:
        return False
    low, high = map(np.median, groups)
    spread = max(np.median(abs(group - np.median(group))) for group in groups)
    return bool(high - low > max(_APART, _SPREADS_APART * spread))
