"""The caption route: a track's words in, their captions out."""

from dataclasses import asdict
from functools import partial

import numpy as np
import orjson
from flask import Blueprint, Response, abort, jsonify

import visemes

from ..http import bodies, options
from ..limits import Limits
from ..tasks.workers import WorkerLostError, Workers

_LONGEST_SECONDS = 24 * 3600
_SHAPE = 'Send {"duration": 2.5, "words": [{"start": 0.3, "end": 0.6, "word": "Hello"}]}, as in a track.'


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
    def seconds(fields: dict[str, object], name: str) -> float:
        return options.number(name, fields[name], 0, _LONGEST_SECONDS)

    try:
        sent = orjson.loads(body)
        words = [visemes.WordSpan(seconds(it, "start"), seconds(it, "end"), str(it["word"])) for it in sent["words"]]
        duration = seconds(sent, "duration")
    except (orjson.JSONDecodeError, KeyError, TypeError):
        raise visemes.InputError(_SHAPE) from None
    nothing = np.zeros(0, np.float32)
    return visemes.Track(duration=duration, phones=[], words=words, curves={}, pitch=nothing, energy=nothing)
