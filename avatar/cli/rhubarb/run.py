"""The work of avatar-rhubarb."""

import argparse
import sys
from collections.abc import Iterator
from pathlib import Path

import numpy as np
from numpy.typing import NDArray

import visemes

from ...inputs import protect_inputs
from ..arguments.formats import rhubarb_format
from ..batch.destinations import destinations
from ..batch.recordings import Recording
from .log import Log

# The share of the progress that stands for reading the recording.
_READING = 0.95


class _WatchedAudio(visemes.AudioFile):
    def __init__(self, path: Path, channel: int | None, log: Log) -> None:
        super().__init__(path, channel=channel)
        self._log = log

    def blocks(self, *, mix: bool = True) -> Iterator[NDArray[np.float32]]:
        seconds = 0.0
        for block in super().blocks(mix=mix):
            yield block
            seconds += block.shape[-1] / self.sample_rate
            self._log.progress(_READING * min(1, seconds / (self.duration or np.inf)))


def run(args: argparse.Namespace, log: Log) -> None:
    file_format = rhubarb_format(args.exportFormat, args)
    args.out_dir = None
    [destination] = destinations(args, [Recording(args.inputFile, Path(args.inputFile.name))], file_format.suffix)
    protect_inputs([args.inputFile, args.dialogFile, args.logFile], [destination])
    dialog = visemes.read_text(args.dialogFile) if args.dialogFile else ""
    log.progress(0)
    with _WatchedAudio(args.inputFile, args.channel, log) as audio:
        track = _track(audio, dialog if args.recognizer == "pocketsphinx" else "", log)
    if destination:
        with visemes.atomic_write(destination) as file:
            file_format.write(track, args.inputFile, file)
    else:
        file_format.write(track, args.inputFile, sys.stdout.buffer)
        # One plug-in reads the result as soon as it is told of success.
        sys.stdout.buffer.flush()
    log.progress(1)


def _track(audio: visemes.AudioFile, dialog: str, log: Log) -> visemes.Track:
    """To Rhubarb the dialog is only a hint, and plug-ins pass an empty one when there is none."""
    if dialog.strip():
        try:
            return visemes.align(audio, dialog)
        except visemes.InputError as problem:
            log.warning(f"going by the sound alone, without the dialog file ({problem})")
    return visemes.animate(audio)
