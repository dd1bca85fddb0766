"""A recording, from a file or an array, as chunks of samples."""

import os
import warnings
from collections.abc import Iterable, Iterator
from contextlib import contextmanager

import numpy as np

from ..util.arrays import Floats
from ..util.checks import checked_channel, checked_floats, checked_rate, checked_samples
from ..util.errors import InputError
from ..util.timing import MAX_HOURS, MAX_SECONDS
from . import AudioFile, open_audio
from .repair import integer_bits, scale_warning

Audio = str | os.PathLike[str] | AudioFile | np.ndarray

_SAMPLES_AT_ONCE = 1 << 16
# Decoding is far cheaper than analysis. So a file that runs this far past its stated end is measured before going on.
_UNSTATED_SECONDS = 120


@contextmanager
def opened(
    audio: Audio, sample_rate: int | None, *, channel: int | None = None, live: bool = False
) -> Iterator[tuple[Iterable[Floats], int]]:
    """With `live`, no sample depends on a later one."""
    with chosen(audio, channel) as one:
        yield chunks_and_rate(one, sample_rate, live=live)


@contextmanager
def chosen(audio: Audio, channel: int | None) -> Iterator[AudioFile | np.ndarray]:
    """The file opened, or the array, with that channel alone. An array's channels are its columns."""
    if isinstance(audio, str | os.PathLike):
        with open_audio(audio, channel=channel) as file:
            yield file
    elif channel is None:
        yield audio
    elif isinstance(audio, AudioFile):
        with open_audio(audio.path, channel=channel) as file:
            yield file
    else:
        columns = np.atleast_2d(checked_floats(audio).T)
        yield columns[checked_channel(channel, len(columns), name="the audio")]


def chunks_and_rate(
    audio: AudioFile | np.ndarray, sample_rate: int | None, *, live: bool = False
) -> tuple[Iterable[Floats], int]:
    if isinstance(audio, AudioFile):
        if sample_rate not in (None, audio.sample_rate):
            raise InputError(f"sample_rate is {sample_rate}, but the file is at {audio.sample_rate} Hz; leave it out")
        return _within_limit(audio, audio.live_blocks() if live else audio.blocks()), checked_rate(audio.sample_rate)
    if sample_rate is None:
        raise InputError("an array of samples has no rate of its own; pass sample_rate")
    samples = checked_samples(audio)
    if len(samples) > MAX_SECONDS * checked_rate(sample_rate):
        raise _too_long("the audio")
    chunks = np.split(samples, range(_SAMPLES_AT_ONCE, len(samples), _SAMPLES_AT_ONCE))
    if bits := integer_bits(chunks):
        warnings.warn(scale_warning("the audio", bits), stacklevel=2)
        return (chunk / np.float32(2 ** (bits - 1)) for chunk in chunks), checked_rate(sample_rate)
    return chunks, checked_rate(sample_rate)


def _within_limit(audio: AudioFile, blocks: Iterable[Floats]) -> Iterator[Floats]:
    """A small file can unpack to days of silence, and its header can claim any length."""
    stated = audio.duration or 0
    if stated > MAX_SECONDS and audio.states_duration:
        raise _too_long(audio.path)
    samples, trusted = 0, (stated if stated <= MAX_SECONDS else 0) + _UNSTATED_SECONDS
    for block in blocks:
        samples += len(block)
        if samples > min(trusted, MAX_SECONDS) * audio.sample_rate:
            trusted = _measured_seconds(audio) + 1
        yield block


def _measured_seconds(audio: AudioFile) -> float:
    samples = 0
    # The main pass over the file gives the same warnings.
    with warnings.catch_warnings(action="ignore"), open_audio(audio.path) as again:
        for block in again.blocks(mix=False):
            samples += block.shape[1]
            if samples > MAX_SECONDS * again.sample_rate:
                raise _too_long(audio.path)
    return samples / audio.sample_rate


def _too_long(name: object) -> InputError:
    return InputError(f"{name}: is longer than the limit of {MAX_HOURS} hours; cut it into parts")
