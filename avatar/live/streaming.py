"""The live loop."""

import threading
import time
from collections.abc import Iterable, Mapping, Sequence
from concurrent.futures import ThreadPoolExecutor
from dataclasses import KW_ONLY, dataclass, replace
from itertools import zip_longest

from visemes import DEFAULT_DELAY, FPS, Animator, Frame, Gestures, Profile

from ..outputs import Output
from .rest import PAUSE, ease_to_rest
from .source import Samples, Source


@dataclass(frozen=True)
class Voice:
    """A source, and where its face goes. `column` picks one of the `channels` that the source was opened with."""

    source: Source
    outputs: Sequence[Output]
    _: KW_ONLY
    column: int | None = None
    delay: float = DEFAULT_DELAY
    gestures: Gestures = Gestures()
    seed: int = 0
    speaker: Profile | None = None
    style: Mapping[str, float] | None = None
    articulation: float = 1.0
    lang: str | None = None


def stream(
    source: Source,
    outputs: Sequence[Output],
    *,
    delay: float = DEFAULT_DELAY,
    gestures: Gestures = Gestures(),
    seed: int = 0,
    speaker: Profile | None = None,
    stop: threading.Event | None = None,
) -> None:
    """Animate `source` until it ends or `stop` is set. However that ends, the face is left at rest."""
    stream_voices([Voice(source, outputs, delay=delay, gestures=gestures, seed=seed, speaker=speaker)], stop=stop)


def stream_voices(voices: Sequence[Voice], *, stop: threading.Event | None = None) -> None:
    """Animate several voices until all have ended. An error in one sets `stop`, and is raised once all are at rest."""
    stop = stop or threading.Event()
    faces: dict[Source, list[_Face]] = {}
    for voice in voices:
        faces.setdefault(voice.source, []).append(_Face(voice))
    if len(faces) == 1:
        _follow(*faces.popitem(), stop)
        return
    with ThreadPoolExecutor(len(faces), "voice") as threads:
        running = [threads.submit(_follow, *pair, stop) for pair in faces.items()]
        try:
            # Short waits, since Windows delivers no Ctrl-C during a long one.
            while not all(job.done() for job in running) and not stop.wait(0.1):
                if any(job.done() and job.exception() for job in running):
                    stop.set()
        except BaseException:
            stop.set()
            raise
    for job in running:
        job.result()


class _Face:
    def __init__(self, voice: Voice) -> None:
        self._voice = voice
        self._animator = Animator(
            voice.source.sample_rate,
            voice.delay,
            gestures=voice.gestures,
            seed=voice.seed,
            speaker=voice.speaker,
            style=voice.style,
            articulation=voice.articulation,
            lang=voice.lang,
        )
        self._shown: Frame | None = None

    def hear(self, chunk: Samples) -> None:
        column = self._voice.column
        for frame in self._on_source_clock(self._animator.push(chunk if column is None else chunk[:, column])):
            self.show(frame)

    def show(self, frame: Frame) -> None:
        self._shown = frame
        for output in self._voice.outputs:
            output.send(frame)

    def last_frames(self) -> list[Frame]:
        return self._on_source_clock(self._animator.flush())

    def frames_to_rest(self, frame_time: float) -> list[Frame]:
        return ease_to_rest(self._shown, frame_time=frame_time) if self._shown else []

    def _on_source_clock(self, frames: list[Frame]) -> list[Frame]:
        """The engine's clock leaves out skipped audio."""
        skipped = self._voice.source.skipped
        return [replace(frame, time=frame.time + skipped) for frame in frames] if skipped else frames


def _follow(source: Source, faces: list[_Face], stop: threading.Event) -> None:
    heard_at = time.monotonic()
    is_resting = False
    try:
        for chunk in source.chunks():
            if stop.is_set():
                break
            if len(chunk):
                is_resting = False
                for face in faces:
                    face.hear(chunk)
                heard_at = time.monotonic()
            elif time.monotonic() - heard_at > PAUSE and not is_resting:
                # The audio's clock stands still, and the frames' times with it.
                _play(faces, [face.frames_to_rest(0) for face in faces])
                is_resting = True
        last_frames = [face.last_frames() for face in faces]
        is_resting = is_resting and not any(last_frames)
        _play(faces, last_frames)
    finally:
        if not is_resting:
            _play(faces, [face.frames_to_rest(1 / FPS) for face in faces])


def _play(faces: list[_Face], frames: Iterable[list[Frame]]) -> None:
    """Sends each face's frames at 100 a second, for when no audio sets the pace."""
    for moment in zip_longest(*frames):
        time.sleep(1 / FPS)
        for face, frame in zip(faces, moment, strict=True):
            if frame:
                face.show(frame)
