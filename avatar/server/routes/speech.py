"""The speech routes: text in, and its sound and track out, a sentence for each request."""

import base64
import threading
from collections.abc import Iterator
from contextlib import contextmanager
from functools import partial
from typing import Annotated, Any, Literal

import msgspec
from flask import Blueprint, Response, abort, jsonify, request
from werkzeug.exceptions import ServiceUnavailable

import visemes
from visemes.util.limits import FASTEST_SPEECH, SLOWEST_SPEECH
from visemes.util.storage import jsonio

from ... import voices
from .. import pcm
from ..http import options
from ..limits import Limits
from ..tasks.speech import MAX_TEXTS, SpeechService, UnknownTextError, voice_name
from ..tasks.workers import WorkerLostError

_POLL_SECONDS = 0.3
# JSON may spell one character in twelve bytes.
_BYTES_A_CHARACTER = 13
_EXAMPLE = 'Send JSON such as {"text": "Hello", "lang": "en", "voice": "neural"}.'

_Language = jsonio.one_of(voices.DEFAULT_VOICES)
_Emotion = jsonio.one_of(visemes.EMOTIONS)


class _SpeechRequest(msgspec.Struct, forbid_unknown_fields=True):
    """Except for `voice`, the fields are arguments of `visemes.say`."""

    text: str
    voice: Literal["neural", "kokoro", "embedded"] = "neural"
    lang: _Language | None = None  # type: ignore[valid-type]
    speed: Annotated[float, msgspec.Meta(ge=SLOWEST_SPEECH, le=FASTEST_SPEECH)] = 1
    emotion: _Emotion = "neutral"  # type: ignore[valid-type]
    intensity: options.Strength = 1
    gestures: Any = msgspec.field(default_factory=dict)
    articulation: options.Strength = 1
    seed: options.Seed = 0


def blueprint(limits: Limits, service: SpeechService) -> Blueprint:
    routes = Blueprint("speech", __name__, url_prefix="/api")
    slots = threading.BoundedSemaphore(MAX_TEXTS)

    @routes.post("/voices/<lang>")
    def prepare_voice(lang: str) -> Response:
        retry = options.flag("retry", request.args.get("retry", 0))
        if (kind := request.args.get("voice", "neural")) not in ("neural", "kokoro"):
            raise visemes.InputError("voice must be neural or kokoro.")
        return jsonify(service.downloads.prepare(str(voice_name(kind, lang)), patience=_POLL_SECONDS, retry=retry))

    @routes.post("/speech")
    def begin() -> Response:
        request.max_content_length = _BYTES_A_CHARACTER * limits.text_characters + 1024
        too_long = f"The text is over the limit of {limits.text_characters} characters. Cut it, or use `avatar say`."
        if (request.content_length or 0) > request.max_content_length:
            abort(413, too_long)
        asked = options.from_json(request.get_data(), _SpeechRequest, advice=_EXAMPLE)
        if len(asked.text) > limits.text_characters:
            abort(413, too_long)
        how: dict[str, Any] = msgspec.structs.asdict(asked)
        # Broken markup is reported before a voice is waited for.
        document = visemes.Ssml.parse(asked.text)
        lang = asked.lang or (document and document.lang) or "en"
        how.update(lang=lang, voice=voice_name(asked.voice, lang), gestures=options.gestures(asked.gestures))
        with _speaking(slots):
            return sentence(service.begin(**how))

    @routes.post("/speech/<key>")
    def next_sentence(key: str) -> Response:
        with _speaking(slots):
            return sentence(key)

    def sentence(key: str) -> Response:
        answer = service.next_sentence(key, partial(_to_json, key))
        return Response(answer, mimetype="application/json") if answer else Response(status=204)

    return routes


@contextmanager
def _speaking(slots: threading.BoundedSemaphore) -> Iterator[None]:
    if not slots.acquire(blocking=False):
        raise ServiceUnavailable("The server is busy with other texts. Try again in a moment.", retry_after=5)
    try:
        yield
    except voices.DownloadError as error:
        abort(502, f"{error}. Try again, or use the embedded voice.")
    except WorkerLostError:
        abort(500, "The voice did not finish this sentence. Try again, or use the other voice.")
    except UnknownTextError:
        abort(404, "The server no longer has this text. Send it again.")
    finally:
        slots.release()


def _to_json(key: str, speech: visemes.Speech) -> bytes:
    return jsonio.encode(
        {
            "next": f"/api/speech/{key}",
            "sample_rate": speech.sample_rate,
            "audio": base64.b64encode(pcm.encode(speech.samples)).decode(),
            "track": jsonio.Raw(speech.track.to_json()),
            "warnings": speech.warnings,
        }
    )
