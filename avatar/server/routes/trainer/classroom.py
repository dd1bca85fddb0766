"""The teacher's routes. Each needs the teacher's key."""

from dataclasses import asdict
from functools import partial
from pathlib import Path

import msgspec
from flask import Blueprint, Response, jsonify, request

from .... import tutor
from ....tutor.learners.export import class_to_csv
from ....tutor.learners.locks import Locks
from ...tasks.workers import Workers
from .arguments import TEACHER_HEADER, finish, requested_body, requested_language


class _Reset(msgspec.Struct):
    learner: str


def blueprint(workers: Workers, *, data_dir: Path) -> Blueprint:
    routes = Blueprint("classroom", __name__)
    locks = Locks(data_dir)

    @routes.before_request
    def check_key() -> None:
        locks.admit_teacher(request.headers.get(TEACHER_HEADER, ""))

    @routes.get("/class")
    def summary() -> Response:
        lang = requested_language()
        summary = finish(workers, partial(tutor.summarize_class, data_dir, lang))
        examples = {phone: tip.example for phone, tip in tutor.load_tips(lang).items() if tip.example}
        return jsonify(**asdict(summary), examples=examples)

    @routes.get("/class.csv")
    def export() -> Response:
        headers = {"Content-Disposition": 'attachment; filename="class-history.csv"'}
        return Response(finish(workers, partial(_export, data_dir)), mimetype="text/csv", headers=headers)

    @routes.post("/class/reset")
    def reset() -> Response:
        return jsonify(passphrase=locks.reset(requested_body(_Reset, '{"learner": "Ana"}').learner))

    return routes


def _export(data_dir: Path) -> bytes:
    history = tutor.History(data_dir)
    return class_to_csv({name: history.attempts(name) for name in history.learners()})
