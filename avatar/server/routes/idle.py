"""The face while nobody speaks: the engine's answer to silence, for a page to play in a loop."""

import functools
import threading

import numpy as np
from flask import Blueprint, Response, request

import visemes

from ..http import options

_SECONDS = 30
_SAMPLE_RATE = 16_000


def blueprint() -> Blueprint:
    routes = Blueprint("idle", __name__, url_prefix="/api")
    one_at_a_time = threading.Lock()
    # This runs at startup, so that a server whose engine cannot load never reports itself healthy.
    _idle_track(visemes.Gestures())

    @routes.get("/idle")
    def idle() -> Response:
        gestures = options.gestures({name: value for name, value in request.args.items() if name != "token"})
        with one_at_a_time:
            return Response(_idle_track(gestures), mimetype="application/json")

    return routes


@functools.lru_cache(maxsize=16)
def _idle_track(gestures: visemes.Gestures) -> str:
    silence = np.zeros(_SECONDS * _SAMPLE_RATE, np.float32)
    return visemes.animate(silence, sample_rate=_SAMPLE_RATE, gestures=gestures).to_json()
