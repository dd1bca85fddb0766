"""Turns one uploaded file into a track, and into a WAV file that any browser plays."""

import warnings
import wave
from collections.abc import Iterator
from dataclasses import dataclass
from pathlib import Path
from typing import Any

import numpy as np
from numpy.typing import NDArray

import visemes

from .. import pcm

# Above this rate the limit on length shrinks, so that it also bounds the size of the WAV file.
_HIGHEST_USUAL_RATE = 192_000


class TooLongError(visemes.InputError):
    """The recording is past the limit on decoded length."""


@dataclass(frozen=True)
class Script:
    path: Path
    name: str
    lang: str


@dataclass(frozen=True, kw_only=True)
class Analysis:
    folder: Path
    name: str  # what the user calls the file
    delay: float | None
    gestures: visemes.Gestures
    seed: int
    speaker: visemes.Profile | None
    wants_audio: bool
    max_seconds: float
    style: dict[str, float] | None = None
    articulation: float = 1.0
    script: Script | None = None
    verbatim: bool = False
    channel: int | None = None

    @property
    def upload(self) -> Path:
        return self.folder / "upload"

    @property
    def track(self) -> Path:
        return self.folder / "track.json"

    @property
    def audio(self) -> Path:
        return self.folder / "audio.wav"

    def __call__(self) -> str | None:
        """Writes the files, and gives the warning about a damaged recording if there is one."""
        try:
            with warnings.catch_warnings(record=True) as caught:
                warnings.simplefilter("always")
                with visemes.open_audio(self.upload, channel=self.channel) as audio:
                    self._decode(audio)
                    track = self._animate(audio)
        except TooLongError:
            raise
        except visemes.InputError as error:
            raise visemes.InputError(self._with_name(error)) from None
        track.save(self.track)
        return next((self._with_name(it.message) for it in caught if str(self.upload) in str(it.message)), None)

    def _animate(self, audio: visemes.AudioFile) -> visemes.Track:
        acting: dict[str, Any] = {"gestures": self.gestures, "seed": self.seed, "speaker": self.speaker}
        acting.update(style=self.style, articulation=self.articulation)
        if self.script is None:
            return visemes.animate(audio, delay=self.delay, **acting)
        text = visemes.formats.read_script(self.script.path, speakers=True)
        return visemes.align(audio, text, lang=self.script.lang, verbatim=self.verbatim, **acting)

    def _with_name(self, problem: object) -> str:
        text = str(problem).replace("--verbatim", "verbatim=1").replace(str(self.upload), self.name)
        return text.replace(str(self.script.path), self.script.name) if self.script else text

    def _decode(self, source: visemes.AudioFile) -> None:
        blocks = within_limit(source, self.max_seconds, name=self.name)
        if not self.wants_audio:
            for _ in blocks:
                pass
            return
        with wave.open(str(self.audio), "wb") as wav:
            wav.setparams((1, pcm.SAMPLE_BYTES, source.sample_rate, 0, "NONE", ""))
            for block in blocks:
                wav.writeframesraw(pcm.encode(block))


def within_limit(source: visemes.AudioFile, max_seconds: float, *, name: str) -> Iterator[NDArray[np.float32]]:
    """Counts what is decoded, because a header can claim any length."""
    max_seconds *= min(1, _HIGHEST_USUAL_RATE / source.sample_rate)
    samples = 0
    for block in source.blocks():
        samples += len(block)
        if samples > max_seconds * source.sample_rate:
            raise TooLongError(
                f"{name}: longer than the limit of {max_seconds / 60:.3g} minutes. Cut it, or use `avatar animate`."
            )
        yield block
