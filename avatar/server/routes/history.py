"""The trainer's routes for a learner's history: progress, export and deletion."""

from functools import partial
from pathlib import Path

from flask import Blueprint, Response, jsonify, request

from ... import tutor
from ..http import options
from ..tasks.workers import Workers
from .trainer import finish, requested_language, requested_learner

_EXPORTS = {"csv": (tutor.to_csv, "text/csv"), "json": (tutor.to_json, "application/json")}


def blueprint(workers: Workers, *, data_dir: Path) -> Blueprint:
    routes = Blueprint("history", __name__, url_prefix="/api/trainer")
    history = tutor.History(data_dir)

    @routes.errorhandler(tutor.HistoryError)
    def unusable(error: tutor.HistoryError) -> tuple[Response, int]:
        return jsonify(error=str(error)), 500

    @routes.get("/progress")
    def progress() -> Response:
        plain = options.whole_number("plain", request.args.get("plain", 0), 0, 1) == 1
        return jsonify(finish(workers, partial(_progress, data_dir, requested_learner(), requested_language(), plain)))

    @routes.get("/history.<any(csv, json):kind>")
    def export(kind: str) -> Response:
        learner, (write, media_type) = requested_learner(), _EXPORTS[kind]
        headers = {"Content-Disposition": f'attachment; filename="pronunciation-history.{kind}"'}
        return Response(write(learner, history.attempts(learner)), mimetype=media_type, headers=headers)

    @routes.delete("/history")
    def delete() -> Response:
        return jsonify(deleted=history.delete(requested_learner()))

    return routes


def _progress(data_dir: Path, learner: str, lang: str, plain: bool) -> dict[str, object]:
    history = tutor.History(data_dir)
    attempts = history.attempts(learner, lang=lang)
    return {
        "attempts": [
            {"time": it.time, "text": it.text, "score": it.plain_score if plain else it.score} for it in attempts
        ],
        "proposals": tutor.propose(attempts, tutor.load_lesson(lang, data_dir=data_dir), plain=plain),
        "learners": history.learners(),
    }
