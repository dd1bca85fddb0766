"""The caption route: a track's words in, their captions out."""

import warnings
from dataclasses import asdict
from functools import partial
from typing import Annotated

import msgspec
from flask import Blueprint, Response, abort, jsonify

import visemes

from ...track_formats import track_of_words
from ..http import bodies, options
from ..limits import Limits
from ..tasks.workers import WorkerLostError, Workers

_SHAPE = 'Send {"duration": 2.5, "words": [{"start": 0.3, "end": 0.6, "word": "Hello"}]}, as in a track.'

_Seconds = Annotated[float, msgspec.Meta(ge=0, le=24 * 3600)]


class _Word(msgspec.Struct):
    start: _Seconds
    end: _Seconds
    word: str | int
    speaker: str | None = None
    lang: str | None = None


class _Words(msgspec.Struct):
    duration: _Seconds
    words: list[_Word]


def blueprint(limits: Limits, workers: Workers) -> Blueprint:
    routes = Blueprint("captions", __name__, url_prefix="/api")

    @routes.post("/captions")
    def captions() -> Response:
        body = bodies.read(limits.script_bytes, what="The list of words", fix="Send no curves with it.")
        try:
            found = workers.run(partial(_captions, _sent_track(body)))
        except WorkerLostError:
            abort(500, "The captions were not finished. Try again.")
        return jsonify(
            captions=[{key: value for key, value in asdict(it).items() if value is not None} for it in found]
        )

    return routes


def _captions(track: visemes.Track) -> list[visemes.formats.Caption]:
    """The warning about captions that are too fast is hidden, since the page shows them anyway."""
    with warnings.catch_warnings(action="ignore"):
        return visemes.formats.captions(track)


def _sent_track(body: bytes) -> visemes.Track:
    sent = options.from_json(body, _Words, advice=_SHAPE)
    words = [visemes.WordSpan(it.start, it.end, str(it.word), it.speaker, it.lang) for it in sent.words]
    return track_of_words(words, sent.duration)
