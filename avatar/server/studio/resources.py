"""Finds what a show refers to: its characters, its speakers' profiles, voices for its lines, and its recordings."""

import warnings
from collections.abc import Iterator
from functools import partial
from pathlib import Path

import visemes

from ... import voices
from ...studio.performance.camera import HeadGeometry
from ...studio.performance.lines import Line, Notify
from ...studio.rundown.passages import passages
from ...studio.rundown.preparer import Recording
from ...studio.shows.show import LineSettings
from ..limits import Limits
from ..stores.characters import CharacterStore, UnknownCharacterError
from ..stores.downloads import Downloads
from ..stores.speakers import Speakers
from ..tasks.analysis import within_limit
from ..tasks.speech import SpeechService, voice_name
from ..tasks.workers import Workers

_VOICES = ("kokoro", "neural", "embedded")
# In the other languages, a man's voice has to be named.
_MEN = {
    ("kokoro", "en"): "am_michael",
    ("kokoro", "es"): "em_alex",
    ("neural", "en"): "en_US-john-medium",
    ("neural", "es"): "es_ES-davefx-medium",
}


class ServerResources:
    def __init__(
        self, characters: CharacterStore, data_dir: Path, speech: SpeechService, workers: Workers, limits: Limits
    ) -> None:
        self._characters = characters
        self._profiles = Speakers(data_dir)
        self._speech, self._workers, self._limits = speech, workers, limits
        self._whispers = Downloads(voices.find_whisper, voices.fetch_whisper)

    def face(self, character: str) -> HeadGeometry:
        try:
            loaded = self._characters.load(character)
        except UnknownCharacterError:
            raise visemes.InputError("The show's character is not on this server. Add it, or choose another.") from None
        return HeadGeometry.of(loaded.table, loaded.skeleton)

    def speaker(self, name: str) -> visemes.Profile:
        return self._profiles.load(name)

    def caption_model(self, name: str, *, retry: bool) -> Path | tuple[int, int]:
        status = self._whispers.prepare(name, patience=0, retry=retry)
        if status["state"] == "failed":
            raise visemes.InputError(str(status["error"]))
        is_ready = status["state"] == "ready"
        return voices.fetch_whisper(name) if is_ready else (int(status["bytes"]), int(status["total"]))

    def synthesize(self, line: Line, tell: Notify) -> Iterator[visemes.Speech]:
        key, problem = None, ""
        how = {name: value for name, value in line._asdict().items() if name not in ("text", "voice")}
        for voice in _voices_for(line.voice):
            if voice and self._speech.downloads.prepare(voice, patience=0)["state"] == "downloading":
                tell("The neural voice is being downloaded, which happens once. The line follows.")
            try:
                key = self._speech.begin(line.text, voice, lang=line.voice.lang, **how)
            except voices.DownloadError as error:
                problem = str(error)
                continue
            tell(f"The {'neural' if voice else 'embedded'} voice speaks instead: {problem}." if problem else "")
            break
        while key and (speech := self._speech.next_sentence(key, _unchanged)):
            if speech.warnings:
                tell(f"In {'; '.join(speech.warnings)}.")
            yield speech

    def animate(self, file: Path, recording: Recording, tell: Notify) -> Iterator[visemes.Speech]:
        try:
            track, damage = self._workers.run(partial(_animate, file, recording, self._limits.recording_seconds))
            tell(damage.replace(str(file), recording.name))
            with visemes.open_audio(file) as audio:
                yield from passages(track, audio.blocks(), audio.sample_rate)
        except visemes.InputError as error:
            raise visemes.InputError(str(error).replace(str(file), recording.name)) from None


def _voices_for(wanted: LineSettings) -> list[str | None]:
    """The voices to try, in order. The last is None, for the embedded voice, which needs no download."""
    kinds = _VOICES[_VOICES.index(wanted.voice) :]
    men = [_MEN[kind, wanted.lang] for kind in kinds if wanted.male and (kind, wanted.lang) in _MEN]
    # The embedded voice is a man's too.
    usual = [voice_name(kind, wanted.lang) for kind in (kinds[-1:] if men else kinds)]
    name = wanted.name.strip() if wanted.voice != "embedded" else ""
    if name and not voices.is_voice_name(name):
        raise visemes.InputError(f"{name[:60]!r} is not the name of a voice; give one like am_michael, or none")
    return list(dict.fromkeys([*filter(None, [name]), *men, *usual]))


def _animate(file: Path, recording: Recording, max_seconds: float) -> tuple[visemes.Track, str]:
    """Runs in a worker. It also gives the warning about a damaged file."""
    style = None if not recording.emotion else {} if recording.emotion == "neutral" else {recording.emotion: 1.0}
    with warnings.catch_warnings(record=True) as caught, visemes.open_audio(file) as audio:
        warnings.simplefilter("always")
        for _ in within_limit(audio, max_seconds, name=recording.name):
            pass
        track = visemes.animate(
            audio,
            speaker=recording.speaker,
            style=style,
            gestures=recording.gestures,
            articulation=recording.articulation,
        )
    return track, next((str(it.message) for it in caught if str(file) in str(it.message)), "")


def _unchanged(speech: visemes.Speech) -> visemes.Speech:
    return speech
