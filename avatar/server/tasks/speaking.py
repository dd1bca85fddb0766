"""What the speech process does. It keeps each text's place between one sentence and the next."""

import base64
from collections.abc import Iterator
from functools import cache
from typing import Any

import orjson

import visemes

from ... import voices
from .. import pcm

# Nobody says when a text is given up, so the one that has waited longest makes room.
MAX_TEXTS = 16

_texts: dict[str, Iterator[visemes.Speech]] = {}


def begin(key: str, text: str, voice: str | None, **options: Any) -> bytes | None:
    """The first sentence, as `next_sentence` gives it. The options are those of `say_sentences`."""
    speaker = loaded(voice) if voice else None
    _texts[key] = visemes.say_sentences(text, voice=speaker, **options)
    return next_sentence(key)


def next_sentence(key: str) -> bytes | None:
    """JSON, which is empty after the last sentence. None if the text is not known."""
    sentences = _texts.pop(key, None)
    if sentences is None:
        return None
    speech = next(sentences, None)
    if speech is None:
        return b""
    _texts[key] = sentences
    if len(_texts) > MAX_TEXTS:
        del _texts[next(iter(_texts))]
    return orjson.dumps(
        {
            "next": f"/api/speech/{key}",
            "sample_rate": speech.sample_rate,
            "audio": base64.b64encode(pcm.encode(speech.samples)).decode(),
            "track": orjson.Fragment(speech.track.to_json()),
        }
    )


@cache
def loaded(name: str) -> visemes.PiperVoice:
    return voices.load_voice(name)
