"""Routes that describe the server."""

import dataclasses

from flask import Blueprint, Response, jsonify

import visemes

from ..http.options import MAX_STRENGTH
from ..limits import Limits


def blueprint(limits: Limits) -> Blueprint:
    routes = Blueprint("status", __name__, url_prefix="/api")

    @routes.get("/health")
    def health() -> Response:
        return jsonify(status="ok")

    @routes.get("/info")
    def info() -> Response:
        return jsonify(
            version=1,
            curves=visemes.CURVES,
            delay={"default": visemes.DEFAULT_DELAY, "max": visemes.MAX_DELAY},
            gestures={"default": dataclasses.asdict(visemes.Gestures()), "max": MAX_STRENGTH},
            limits={
                "upload_bytes": limits.upload_bytes,
                "recording_seconds": limits.recording_seconds,
                "text_characters": limits.text_characters,
                "message_bytes": limits.message_bytes,
            },
        )

    return routes
