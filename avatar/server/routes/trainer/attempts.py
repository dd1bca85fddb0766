"""The route that scores a learner's attempt, and keeps it."""

from contextlib import ExitStack, suppress
from pathlib import Path

from flask import Blueprint, Response, request

from visemes.util.storage import jsonio

from .... import tutor
from ....tutor.learners.locks import Locks
from ....tutor.texts import check_text
from ...http import bodies, options
from ...http.uploads import Uploads
from ...limits import Limits
from ...tasks.tutoring.scoring import Scoring
from ...tasks.workers import Workers
from .arguments import admitted_learner, finish, requested_accent, requested_language


def blueprint(limits: Limits, workers: Workers, *, data_dir: Path, upload_dir: Path | None) -> Blueprint:
    routes = Blueprint("attempts", __name__)
    uploads = Uploads(at_once=limits.attempts, max_bytes=limits.attempt_bytes, data_dir=upload_dir)
    history, locks = tutor.History(data_dir), Locks(data_dir)

    @routes.post("/attempts")
    def attempt() -> Response:
        lang, accent = requested_language(), requested_accent()
        text = check_text(request.args["text"]) if "text" in request.args else None
        with ExitStack() as held, uploads.folder(held) as folder:
            scoring = Scoring(
                upload=folder / "upload",
                name=options.file_name(request.args.get("name")),
                text=text,
                lang=lang,
                accent=accent,
                data_dir=data_dir,
                max_seconds=limits.attempt_seconds,
            )
            # A browser that is still sending would take a refusal for a lost connection.
            bodies.store(scoring.upload)
            # Without a history, the score is still worth having.
            with suppress(tutor.HistoryError):
                admitted_learner(locks)
            outcome = finish(workers, scoring)
        saved, warning = False, outcome.warning
        if outcome.attempt:
            try:
                history.add(admitted_learner(locks), outcome.attempt)
                saved = True
            except tutor.HistoryError as error:
                warning = f"This attempt was not saved. {error}"
        answer = {"saved": saved, "warning": warning, "result": jsonio.Raw(outcome.answer)}
        return Response(jsonio.encode(answer), mimetype="application/json")

    return routes
