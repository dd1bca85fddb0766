"""The caption route: a track's words in, their captions out."""

from dataclasses import asdict
from functools import partial
from typing import Annotated

import msgspec
import numpy as np
from flask import Blueprint, Response, abort, jsonify

import visemes

from ..http import bodies, options
from ..limits import Limits
from ..tasks.workers import WorkerLostError, Workers

_SHAPE = 'Send {"duration": 2.5, "words": [{"start": 0.3, "end": 0.6, "word": "Hello"}]}, as in a track.'

_Seconds = Annotated[float, msgspec.Meta(ge=0, le=24 * 3600)]


class _Word(msgspec.Struct):
    start: _Seconds
    end: _Seconds
    word: str | int


class _Words(msgspec.Struct):
    duration: _Seconds
    words: list[_Word]


def blueprint(limits: Limits, workers: Workers) -> Blueprint:
    routes = Blueprint("captions", __name__, url_prefix="/api")

    @routes.post("/captions")
    def captions() -> Response:
        body = bodies.read(limits.script_bytes, what="The list of words", fix="Send no curves with it.")
        try:
            found = workers.run(partial(visemes.formats.captions, _track_of_words(body)))
        except WorkerLostError:
            abort(500, "The captions were not finished. Try again.")
        return jsonify(captions=[asdict(caption) for caption in found])

    return routes


def _track_of_words(body: bytes) -> visemes.Track:
    sent = options.from_json(body, _Words, advice=_SHAPE)
    words = [visemes.WordSpan(it.start, it.end, str(it.word)) for it in sent.words]
    nothing = np.zeros(0, np.float32)
    return visemes.Track(duration=sent.duration, phones=[], words=words, curves={}, pitch=nothing, energy=nothing)
