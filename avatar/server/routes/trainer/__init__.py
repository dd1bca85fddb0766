"""The trainer's routes."""

from pathlib import Path

from flask import Blueprint, Response, jsonify

from ....tutor.refusals import Code, TutorError
from ...limits import Limits
from ...stores.downloads import Downloads
from ...tasks.workers import Workers
from . import attempts, classroom, history, lessons

# 401 is for the server's own token.
_STATUSES: dict[Code | None, int] = {
    "locked": 403,
    "wrong-passphrase": 403,
    "no-teacher-key": 403,
    "wrong-teacher-key": 403,
    "long-recording": 413,
    "too-many-guesses": 429,
    "history-unusable": 500,
}


def blueprint(
    limits: Limits, workers: Workers, voice_downloads: Downloads, *, data_dir: Path, upload_dir: Path | None
) -> Blueprint:
    routes = Blueprint("trainer", __name__, url_prefix="/api/trainer")
    routes.register_blueprint(lessons.blueprint(limits, workers, voice_downloads, data_dir=data_dir))
    routes.register_blueprint(attempts.blueprint(limits, workers, data_dir=data_dir, upload_dir=upload_dir))
    routes.register_blueprint(history.blueprint(workers, data_dir=data_dir))
    routes.register_blueprint(classroom.blueprint(workers, data_dir=data_dir))
    routes.register_error_handler(TutorError, _refusal)
    return routes


def _refusal(error: TutorError) -> tuple[Response, int, dict[str, str]]:
    headers = {"Retry-After": str(error.values["seconds"])} if error.code == "too-many-guesses" else {}
    return jsonify(error=str(error), code=error.code, values=error.values), _STATUSES.get(error.code, 400), headers
