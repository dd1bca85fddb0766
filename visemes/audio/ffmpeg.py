"""Compressed audio and the sound of videos, through FFmpeg.

It runs in a process of its own. A few corrupt files crash it, and that must not end a batch or a server.
"""

import atexit
import os
import pickle
import subprocess
import sys
from collections.abc import Iterator
from contextlib import suppress
from pathlib import Path
from typing import IO, Any, cast

import numpy as np

from ..util.arrays import Floats
from .decoder import Undecodable


class FfmpegDecoder:
    def __init__(self, path: Path) -> None:
        worker = _Worker.borrow()
        self._worker: _Worker | None = worker
        # An absolute path cannot be taken for a URL or a device.
        opened = worker.ask(str(path.absolute()))
        if opened is None:
            self.close()
            raise Undecodable
        self.sample_rate: int = opened[0]
        self.duration: float | None = opened[1]
        self.states_duration: bool = opened[2]
        self.damage: str | None = None

    def blocks(self) -> Iterator[Floats]:
        while self._worker:
            reply = self._worker.ask(None)
            if not isinstance(reply, np.ndarray):
                self.damage = reply if self._worker.is_running else "is damaged"
                return
            yield reply
        raise ValueError("the audio file is closed")

    def close(self) -> None:
        worker, self._worker = self._worker, None
        if worker:
            worker.give_back()


class _Worker:
    def __init__(self) -> None:
        self._process = subprocess.Popen(
            [sys.executable, "-P", Path(__file__).with_name("ffmpeg_worker.py")],
            stdin=subprocess.PIPE,
            stdout=subprocess.PIPE,
            stderr=subprocess.DEVNULL,
            env={**os.environ, "OPENBLAS_NUM_THREADS": "1"},
            # These keep Ctrl-C from it. It ends when its pipes close.
            start_new_session=True,
            creationflags=getattr(subprocess, "CREATE_NO_WINDOW", 0),
        )
        self._requests = cast(IO[bytes], self._process.stdin)
        self._replies = cast(IO[bytes], self._process.stdout)
        if self.ask("") != "closed":
            self.stop()
            raise OSError("the audio decoder did not start; reinstall the avioflow package")

    @staticmethod
    def borrow() -> "_Worker":
        with suppress(IndexError):
            while not (worker := _idle.pop()).is_running:
                worker.stop()
            return worker
        return _Worker()

    def give_back(self) -> None:
        self.ask("")
        if self.is_running and not _idle:
            _idle.append(self)
        else:
            self.stop()

    @property
    def is_running(self) -> bool:
        # This is false in a forked copy of this process too, since the worker is not its child.
        return self._process.poll() is None

    def ask(self, request: str | None) -> Any:
        """The reply, or None if the worker has crashed."""
        try:
            pickle.dump(request, self._requests)
            self._requests.flush()
            return pickle.load(self._replies)
        except (OSError, EOFError, ValueError, pickle.UnpicklingError):
            self.stop()
            return None
        except BaseException:
            # Its reply may be half read.
            self.stop()
            raise

    def stop(self) -> None:
        self._process.kill()
        self._process.wait()
        self._replies.close()
        with suppress(OSError):
            self._requests.close()


# Starting a worker takes longer than decoding a line of dialogue, so one is kept for the next file.
_idle: list[_Worker] = []


@atexit.register
def _stop_idle_workers() -> None:
    while _idle:
        _idle.pop().stop()
