"""Finds what a show refers to: its character, its speaker's profile, and a voice for its typed lines."""

from collections.abc import Callable, Iterator
from functools import partial
from pathlib import Path

import visemes

from ... import voices
from ...studio.camera import Face
from ...studio.lines import Line
from ..character_store import CharacterStore, UnknownCharacterError
from ..routes.speakers import Speakers
from ..tasks import speaking
from ..tasks.workers import Workers

_SENTENCE_SECONDS = 120

# In the speech process, the rest of the line that is being spoken.
_sentences: Iterator[visemes.Speech] = iter(())


class ServerCast:
    def __init__(self, characters: CharacterStore, data_dir: Path) -> None:
        self._characters = characters
        self._profiles = Speakers(data_dir)
        self._workers: Workers | None = None

    def face(self, character: str) -> Face:
        try:
            return Face.of(self._characters.load(character).table)
        except UnknownCharacterError:
            raise visemes.InputError("The show's character is not on this server. Add it, or choose another.") from None

    def speaker(self, name: str) -> visemes.Profile:
        return visemes.Profile.load(self._profiles.find(name))

    def synthesize(self, line: Line, tell: Callable[[str], None]) -> Iterator[visemes.Speech]:
        """In a process of its own, so that neither another page's text nor the GIL holds up the show."""
        workers = self._workers = self._workers or Workers(1, timeout=_SENTENCE_SECONDS)
        name = voices.DEFAULT_VOICES[line.lang] if line.voice == "neural" else None
        try:
            if name and not voices.has_voice(name):
                tell("The neural voice is being downloaded, which happens once. The line follows.")
                voices.fetch_voice(name)
            speech = workers.run(partial(_begin, line, name))
        except voices.DownloadError as error:
            tell(f"The embedded voice speaks instead: {error}.")
            speech = workers.run(partial(_begin, line, None))
        while speech:
            yield speech
            speech = workers.run(_next_sentence)

    def close(self) -> None:
        if self._workers:
            self._workers.close()


def _begin(line: Line, voice: str | None) -> visemes.Speech | None:
    global _sentences
    _sentences = visemes.say_sentences(
        line.text,
        lang=line.lang,
        voice=speaking.loaded(voice) if voice else None,
        emotion=line.emotion,
        intensity=line.intensity,
        gestures=line.gestures,
    )
    return _next_sentence()


def _next_sentence() -> visemes.Speech | None:
    return next(_sentences, None)
