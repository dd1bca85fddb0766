"""Turns the voices on air into words, in a worker process of low priority. It skips what it has no time for."""

import math
import threading
import time
from collections import deque
from collections.abc import Callable
from dataclasses import replace
from pathlib import Path
from typing import Literal, NamedTuple, Protocol

import numpy as np

import visemes
from visemes import WordSpan
from visemes.util.lists import entries
from visemes.util.processes.memory import keep_freed_memory
from visemes.util.processes.workers import Worker, WorkerLostError

from ...jobs import cores
from ..taps import AudioChunk
from .settings import CaptionSettings

# Times are seconds. Once _MOST_BACKLOG of sound is waiting, all but the last _KEPT_BACKLOG is skipped.
_MOST_BACKLOG, _KEPT_BACKLOG = 6.0, 4.0
# A voice that sends nothing for this long has stopped.
_GAP = 0.4
_ROUND = 0.1
_LOADING_TIMEOUT, _ROUND_TIMEOUT = 600, 60
_RETRY_SECONDS = 5
_BEHIND_SECONDS = 20
# Twenty seconds of two voices. It only fills while the worker is stalled.
_MOST_PIECES = 4000
_MOST_THREADS = 4

State = Literal["off", "downloading", "loading", "live", "behind", "failed"]


class CaptionModels(Protocol):
    def caption_model(self, name: str, *, retry: bool) -> Path | tuple[int, int]:
        """Its folder, or the bytes so far and in all while it is downloaded. Raises InputError if it cannot be had."""


class Sound(NamedTuple):
    """A voice's sound since the last round. It ends at `time`, and `skips` if some before it was left out."""

    character: int
    samples: np.ndarray
    sample_rate: int
    time: float
    skips: bool = False
    ends: bool = False


class Words(NamedTuple):
    character: int
    words: list[WordSpan]
    pending_since: float | None


class Backlog:
    """The sound that waits for the recognizer. One thread may `add` while another `take`s."""

    def __init__(self) -> None:
        self._pieces: deque[AudioChunk] = deque(maxlen=_MOST_PIECES)
        self._open: dict[int, AudioChunk] = {}
        self.add = self._pieces.append

    def take(self, now: float) -> list[Sound]:
        runs: dict[int, list[list[AudioChunk]]] = {character: [[]] for character in self._open}
        before = dict(self._open)
        for chunk in [self._pieces.popleft() for _ in range(len(self._pieces))]:
            own, last = runs.setdefault(chunk.character, [[]]), self._open.get(chunk.character)
            if last and not _continues(last, chunk):
                own.append([])
            own[-1].append(chunk)
            self._open[chunk.character] = chunk
        sounds = []
        for character, own in runs.items():
            has_stopped = now - self._open[character].time > _GAP
            is_late = any(run and now - run[0].time > _MOST_BACKLOG for run in own)
            for run in own:
                last = run[-1] if run else before[character]
                kept = [chunk.samples for chunk in run if not is_late or now - chunk.time <= _KEPT_BACKLOG]
                samples = np.concatenate([last.samples[:0], *kept])
                ends = has_stopped or run is not own[-1]
                if run or ends:
                    sounds.append(Sound(character, samples, last.sample_rate, last.time, len(kept) < len(run), ends))
            if has_stopped:
                del self._open[character]
        return sounds


def _continues(last: AudioChunk, chunk: AudioChunk) -> bool:
    is_same = (chunk.sample_rate, chunk.source) == (last.sample_rate, last.source)
    return is_same and chunk.time - len(chunk.samples) / chunk.sample_rate - last.time <= _GAP


class Recognizer:
    """Runs in the worker. Each round gives it the settings and the new sound, and gets words on the server's clock."""

    def __init__(self, model: Path, threads: int) -> None:
        self._model, self._threads = model, threads
        self._voices: dict[int, tuple[object, visemes.LiveTranscriber]] = {}
        self._preloaded: visemes.LiveTranscriber | None = None

    def __call__(self, request: tuple[CaptionSettings, list[Sound]]) -> list[Words]:
        settings, sounds = request
        if not sounds:
            keep_freed_memory()
            # This loads the model, keeps it loaded, and checks the languages.
            self._preloaded = self._transcriber(settings, 16_000)
        return [self._hear(settings, sound) for sound in sounds]

    def _hear(self, settings: CaptionSettings, sound: Sound) -> Words:
        key = (sound.sample_rate, settings.languages)
        if self._voices.get(sound.character, (None,))[0] != key:
            self._voices[sound.character] = key, self._transcriber(settings, sound.sample_rate)
        voice = self._voices[sound.character][1]
        voice.names = entries(settings.names)
        if sound.skips:
            voice.skip()
        # A machine that has fallen behind has no time for a second pass.
        words = (voice.flush if sound.ends or sound.skips else voice.push)(sound.samples)
        shift, pending = sound.time - voice.time, voice.pending_since
        timed = [replace(word, start=word.start + shift, end=word.end + shift) for word in words]
        return Words(sound.character, timed, None if pending is None else pending + shift)

    def _transcriber(self, settings: CaptionSettings, sample_rate: int) -> "visemes.LiveTranscriber":
        return visemes.LiveTranscriber(self._model, sample_rate, lang=settings.languages, threads=self._threads)


class Recognition:
    """A thread that keeps one model's worker fed until it is closed, and starts another if that one is lost."""

    def __init__(self, settings: CaptionSettings, models: CaptionModels, on_words: Callable[[Words], None]) -> None:
        self.settings = settings
        self.problem = ""
        self.download = (0, 0)
        self.skips = 0
        self._state: State = "loading"
        self._models, self._on_words = models, on_words
        self._backlog = Backlog()
        self._skipped_at, self._taken_at = -math.inf, math.inf
        self._worker: Worker | None = None
        self._closed = threading.Event()
        threading.Thread(target=self._run, name="caption recognition", daemon=True).start()

    @property
    def state(self) -> State:
        now = time.perf_counter()
        is_behind = now - self._skipped_at < _BEHIND_SECONDS or now - self._taken_at > _MOST_BACKLOG
        return "behind" if is_behind and self._state == "live" else self._state

    def hear(self, chunk: AudioChunk) -> None:
        if self._state == "live":
            self._backlog.add(chunk)

    def close(self) -> None:
        self._closed.set()
        if worker := self._worker:
            worker.kill()

    def _run(self) -> None:
        retry = True
        while not self._closed.is_set():
            wait: float = _RETRY_SECONDS
            try:
                visemes.require_extra("speech", "faster_whisper", load=False)
                model = self._models.caption_model(self.settings.model, retry=retry)
                if isinstance(model, Path):
                    self._recognize(model)
                else:
                    self._state, self.problem, self.download, wait = "downloading", "", model, 2 * _ROUND
            except visemes.InputError as error:
                self._state, self.problem = "failed", str(error)
            except WorkerLostError as error:
                self._state, self.problem, wait = "failed", f"the recognizer stopped ({error}); it starts again", 1
            except Exception as error:  # whatever a model does, the show goes on
                self._state, self.problem = "failed", f"the recognizer failed ({error!r}); it starts again"
            retry = False
            self._closed.wait(wait)

    def _recognize(self, model: Path) -> None:
        if not self.problem:
            self._state = "loading"
        # Half of the cores are left to the face and the pages.
        recognizer = Recognizer(model, min(max(cores() // 2, 1), _MOST_THREADS))
        worker = self._worker = Worker(recognizer, low_priority=True, quiet=True)
        try:
            if not self._closed.is_set():
                worker.run((self.settings, []), timeout=_LOADING_TIMEOUT)
            self._backlog, self._taken_at, self._state, self.problem = Backlog(), math.inf, "live", ""
            while not self._closed.wait(_ROUND):
                if not worker.is_running:
                    raise WorkerLostError("its process has ended")
                now = self._taken_at = time.perf_counter()
                if sounds := self._backlog.take(now):
                    if any(sound.skips for sound in sounds):
                        self._skipped_at, self.skips = now, self.skips + 1
                    for words in worker.run((self.settings, sounds), timeout=_ROUND_TIMEOUT):
                        if not self._closed.is_set():
                            self._on_words(words)
        finally:
            worker.close()
