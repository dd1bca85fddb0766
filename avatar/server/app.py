"""Builds the application from the routes, the WebSockets and the middleware."""

from pathlib import Path

from flask import Flask, Response, jsonify
from starlette.routing import Mount, Router, WebSocketRoute
from starlette.types import ASGIApp
from werkzeug.exceptions import HTTPException, InternalServerError

import visemes

from .. import resources
from ..live.arbiter import OutputArbiter
from ..studio.shows.library import Library
from .http.bridge import FlaskBridge
from .http.responses import SecurityHeaders
from .limits import Limits
from .live.socket import LiveEndpoint
from .network.access import Access, Guard
from .routes import (
    captions,
    characters,
    exports,
    idle,
    live_captions,
    motions,
    pages,
    speakers,
    speech,
    status,
    studio,
    tracks,
    trainer,
)
from .stores.characters import CharacterStore
from .stores.speakers import Speakers
from .studio.broadcast import Broadcast
from .studio.socket import StudioEndpoint
from .tasks.speech import SpeechService
from .tasks.workers import Workers


def create_app(
    *,
    access: Access,
    limits: Limits,
    workers: Workers,
    speech_service: SpeechService,
    arbiter: OutputArbiter,
    store: CharacterStore,
    broadcast: Broadcast,
    data_dir: Path | None,
) -> ASGIApp:
    data_folder = data_dir or resources.data_folder()
    profiles = Speakers(data_folder)
    flask = Flask(__name__, static_folder=None)
    flask.register_blueprint(pages.blueprint())
    flask.register_blueprint(status.blueprint(limits))
    flask.register_blueprint(idle.blueprint())
    flask.register_blueprint(motions.blueprint())
    flask.register_blueprint(tracks.blueprint(limits, workers, profiles, data_dir=data_dir))
    flask.register_blueprint(
        speakers.blueprint(limits, workers, profiles, on_change=broadcast.reload_speaker, upload_dir=data_dir)
    )
    flask.register_blueprint(captions.blueprint(limits, workers))
    flask.register_blueprint(speech.blueprint(limits, speech_service))
    flask.register_blueprint(characters.blueprint(limits, workers, store))
    flask.register_blueprint(exports.blueprint(limits, workers, store, upload_dir=data_dir))
    flask.register_blueprint(
        trainer.blueprint(limits, workers, speech_service.downloads, data_dir=data_folder, upload_dir=data_dir)
    )
    flask.register_blueprint(studio.blueprint(broadcast, Library(data_folder / "studio"), limits))
    flask.register_blueprint(live_captions.blueprint(broadcast, workers))
    flask.register_error_handler(visemes.InputError, _bad_input)
    flask.register_error_handler(HTTPException, _http_error)
    flask.register_error_handler(InternalServerError, _server_fault)

    routes = [
        WebSocketRoute("/api/live", LiveEndpoint(limits, arbiter, profiles).serve),
        WebSocketRoute("/api/studio/live", StudioEndpoint(broadcast, limits).serve),
        Mount("", FlaskBridge(flask, limits)),
    ]
    return SecurityHeaders(Guard(Router(routes), access))


def _bad_input(error: visemes.InputError) -> tuple[Response, int]:
    return jsonify(error=str(error)), 400


def _http_error(error: HTTPException) -> tuple[Response, int, list[tuple[str, str]]]:
    headers = [header for header in error.get_headers() if header[0] != "Content-Type"]
    return jsonify(error=error.description), error.code or 500, headers


def _server_fault(error: InternalServerError) -> tuple[Response, int]:
    """Flask has logged the traceback of an exception that no route caught."""
    match cause := error.original_exception:
        case None:
            text = error.description
        case ImportError():
            text = f"A library of the server does not load ({cause}). Run `avatar doctor` there."
        case MemoryError():
            text = "The server ran out of memory. Send something smaller, or close other programs there."
        case OSError(strerror=str()):
            text = f"The server's system refused this work ({cause.strerror}). Try again, or see the server's log."
        case _:
            text = f"This met a fault in the server ({type(cause).__name__}). The server's log has the details."
    return jsonify(error=text), 500
