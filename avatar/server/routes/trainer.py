"""The trainer's routes for a lesson: its sentences, the right way to say one, and a learner's attempt."""

from collections.abc import Callable
from contextlib import ExitStack
from functools import partial
from pathlib import Path
from typing import TypeVar

from flask import Blueprint, Response, abort, jsonify, request

import visemes
from visemes.util import jsonio

from ... import tutor, voices
from ...tutor.history import check_name
from ...tutor.lessons import check_language, check_text
from ..downloads import Downloads
from ..http import bodies, options
from ..http.uploads import Uploads
from ..limits import Limits
from ..tasks import tutoring
from ..tasks.workers import WorkerLostError, Workers

Result = TypeVar("Result")

_POLL_SECONDS = 2


def blueprint(limits: Limits, workers: Workers, *, data_dir: Path, upload_dir: Path | None) -> Blueprint:
    routes = Blueprint("trainer", __name__, url_prefix="/api/trainer")
    uploads = Uploads(at_once=limits.attempts, max_bytes=limits.attempt_bytes, data_dir=upload_dir)
    whispers = Downloads(voices.find_whisper, voices.fetch_whisper)
    history = tutor.History(data_dir)

    @routes.get("/lesson")
    def lesson() -> Response:
        lang = requested_language()
        found = tutor.load_lesson(lang, data_dir=data_dir)
        return jsonify(
            version=1,
            sentences=[
                {"text": it.text, "sounds": it.sounds, "pair": it.pair, "teacher": it.is_teachers}
                | {"recorded": it.recording is not None}
                for it in found.sentences
            ],
            tips=tutor.load_tips(lang),
            problems=found.problems,
            has_voice=voices.has_voice(voices.DEFAULT_VOICES[lang]),
            has_whisper=_has_whisper(),
            max_seconds=limits.attempt_seconds,
        )

    @routes.post("/example")
    def example() -> Response:
        text, lang = check_text(request.args.get("text")), requested_language()
        job = partial(tutoring.example, text, lang, data_dir, limits.attempt_seconds)
        return Response(finish(workers, job), mimetype="application/json")

    @routes.post("/whisper")
    def prepare_whisper() -> Response:
        retry = options.whole_number("retry", request.args.get("retry", 0), 0, 1) == 1
        return jsonify(whispers.prepare(tutoring.WHISPERS[0], patience=_POLL_SECONDS, retry=retry))

    @routes.post("/attempts")
    def attempt() -> Response:
        learner, lang = requested_learner(), requested_language()
        text = check_text(request.args["text"]) if "text" in request.args else None
        with ExitStack() as held, uploads.folder(held) as folder:
            scoring = tutoring.Scoring(
                upload=folder / "upload",
                name=options.file_name(request.args.get("name")),
                text=text,
                lang=lang,
                reference=tutor.load_lesson(lang, data_dir=data_dir).reference,
                max_seconds=limits.attempt_seconds,
            )
            bodies.store(scoring.upload)
            verdict = finish(workers, scoring)
        saved, warning = False, None
        if verdict.attempt:
            try:
                history.add(learner, verdict.attempt)
                saved = True
            except tutor.HistoryError as error:
                # The score is still worth having.
                warning = f"This attempt was not saved. {error}"
        answer = {"saved": saved, "warning": warning, "result": jsonio.Raw(verdict.answer)}
        return Response(jsonio.encode(answer), mimetype="application/json")

    return routes


def requested_language() -> str:
    return check_language(request.args.get("lang", "en"))


def requested_learner() -> str:
    return check_name(request.args.get("learner", ""))


def finish(workers: Workers, job: Callable[[], Result]) -> Result:
    try:
        return workers.run(job)
    except WorkerLostError:
        abort(500, "The server did not finish this. Try again.")


def _has_whisper() -> bool:
    try:
        return tutoring.whisper_folder() is not None
    except visemes.InputError:
        # The first example says that the speech extra is missing.
        return False
