"""The speech routes: text in, and its sound and track out, a sentence for each request."""

import secrets
import threading
from collections.abc import Callable
from functools import partial

from flask import Blueprint, Response, abort, jsonify, request
from werkzeug.exceptions import ServiceUnavailable

import visemes

from ... import voices
from ..http import options
from ..limits import Limits
from ..tasks import speaking
from ..tasks.workers import WorkerLostError, Workers
from ..voice_downloads import VoiceDownloads

_VOICES = ("neural", "embedded")
_SENTENCE_SECONDS = 120
_POLL_SECONDS = 0.3
# JSON may spell one character in twelve bytes.
_BYTES_A_CHARACTER = 13


def blueprint(limits: Limits) -> Blueprint:
    routes = Blueprint("speech", __name__, url_prefix="/api")
    speaker, downloads = _Speaker(), VoiceDownloads()

    @routes.post("/voices/<lang>")
    def prepare_voice(lang: str) -> Response:
        return jsonify(downloads.prepare(_neural_voice(lang), patience=_POLL_SECONDS))

    @routes.post("/speech")
    def begin() -> Response:
        request.max_content_length = _BYTES_A_CHARACTER * limits.text_characters + 1024
        too_long = f"The text is over the limit of {limits.text_characters} characters. Cut it, or use `avatar say`."
        if (request.content_length or 0) > request.max_content_length:
            abort(413, too_long)
        body = request.get_json(force=True, silent=True)
        if not isinstance(body, dict) or not isinstance(text := body.pop("text", None), str):
            raise visemes.InputError('Send JSON such as {"text": "Hello", "lang": "en", "voice": "neural"}.')
        if len(text) > limits.text_characters:
            abort(413, too_long)
        lang, voice = body.pop("lang", "en"), body.pop("voice", "neural")
        name = _neural_voice(lang)
        if voice not in _VOICES:
            raise visemes.InputError(f"voice must be {' or '.join(_VOICES)}.")
        if (emotion := body.pop("emotion", "neutral")) not in visemes.EMOTIONS:
            raise visemes.InputError(f"emotion must be one of {', '.join(visemes.EMOTIONS)}.")
        how = {
            "lang": lang,
            "emotion": emotion,
            "intensity": options.number("intensity", body.pop("intensity", 1), 0, options.MAX_STRENGTH),
            "gestures": options.gestures(body.pop("gestures", {})),
            "seed": options.seed(body.pop("seed", 0)),
        }
        if body:
            raise visemes.InputError(f"{next(iter(body))[:40]!r} is not known. Send text, voice, {', '.join(how)}.")
        # Half of a surrogate pair cannot be written back as JSON.
        text, key = text.encode(errors="ignore").decode(), secrets.token_urlsafe(16)
        return speaker.run(partial(speaking.begin, key, text, name if voice == "neural" else None, **how))

    @routes.post("/speech/<key>")
    def next_sentence(key: str) -> Response:
        return speaker.run(partial(speaking.next_sentence, key))

    return routes


def _neural_voice(lang: object) -> str:
    if not isinstance(lang, str) or lang not in voices.DEFAULT_VOICES:
        raise visemes.InputError(f"lang must be one of {', '.join(voices.DEFAULT_VOICES)}.")
    return voices.DEFAULT_VOICES[lang]


class _Speaker:
    """One process, started when it is first wanted, takes the sentences of all texts in turn."""

    def __init__(self) -> None:
        self._workers: Workers | None = None
        self._lock = threading.Lock()
        self._slots = threading.BoundedSemaphore(speaking.MAX_TEXTS)

    def run(self, job: Callable[[], bytes | None]) -> Response:
        if not self._slots.acquire(blocking=False):
            raise ServiceUnavailable("The server is busy with other texts. Try again in a moment.", retry_after=5)
        try:
            with self._lock:
                self._workers = self._workers or Workers(1, timeout=_SENTENCE_SECONDS)
            sentence = self._workers.run(job)
        except voices.DownloadError as error:
            abort(502, f"{error}. Try again, or use the embedded voice.")
        except WorkerLostError:
            abort(500, "The voice did not finish this sentence. Try again, or use the other voice.")
        finally:
            self._slots.release()
        if sentence is None:
            abort(404, "The server no longer has this text. Send it again.")
        return Response(sentence, mimetype="application/json") if sentence else Response(status=204)
