"""Compressed audio and the sound of videos, through FFmpeg.

It runs in a process of its own. A few corrupt files crash it, and that must not end a batch or a server.
"""

import atexit
from collections.abc import Iterator
from contextlib import suppress
from pathlib import Path
from typing import Any

import numpy as np

from ...util.arrays import Floats
from ...util.processes.workers import Worker
from .protocol import Undecodable


class FfmpegDecoder:
    def __init__(self, path: Path) -> None:
        self._worker: Worker | None = _borrow()
        # An absolute path cannot be taken for a URL or a device.
        opened = _ask(self._worker, str(path.absolute()))
        if opened is None:
            self.close()
            raise Undecodable
        self.sample_rate: int = opened[0]
        self.duration: float | None = opened[1]
        self.states_duration: bool = opened[2]
        self.is_float_pcm: bool = opened[3]
        self.damage: str | None = None

    def blocks(self) -> Iterator[Floats]:
        while self._worker:
            reply = _ask(self._worker, None)
            if not isinstance(reply, np.ndarray):
                self.damage = reply if self._worker.is_running else "is damaged"
                return
            yield reply
        raise ValueError("the audio file is closed")

    def close(self) -> None:
        worker, self._worker = self._worker, None
        if worker:
            _give_back(worker)


# Starting a worker takes longer than decoding a line of dialogue, so one is kept for the next file.
_idle: list[Worker] = []


def _borrow() -> Worker:
    with suppress(IndexError):
        while not (worker := _idle.pop()).is_running:
            worker.close()
        return worker
    worker = Worker(_answer, quiet=True)
    try:
        worker.run("")
    except Exception as error:
        worker.close()
        raise ImportError(f"avioflow, the audio decoder, did not start: {error}") from error
    return worker


def _give_back(worker: Worker) -> None:
    _ask(worker, "")
    if worker.is_running and not _idle:
        _idle.append(worker)
    else:
        worker.close()


def _ask(worker: Worker, request: str | None) -> Any:
    """The reply, or None if the file has crashed the decoder or made it raise an error."""
    try:
        return worker.run(request)
    except Exception:
        worker.close()
        return None


def _answer(request: str | None) -> object:
    """Runs in the worker, so that FFmpeg is loaded only there."""
    from .ffmpeg_worker import answer

    return answer(request)


@atexit.register
def _close_idle_workers() -> None:
    while _idle:
        _idle.pop().close()
