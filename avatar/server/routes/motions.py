"""The body's idle and the shipped motions, for an embedded head to play."""

import functools

from flask import Blueprint, Response

from visemes.util.storage import jsonio

from ...packing import page_motions


def blueprint() -> Blueprint:
    routes = Blueprint("motions", __name__, url_prefix="/api")
    encoded = functools.cache(lambda: jsonio.encode(page_motions()))

    @routes.get("/motions")
    def motions() -> Response:
        return Response(encoded(), mimetype="application/json")

    return routes
