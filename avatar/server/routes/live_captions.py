"""The routes of the studio's live captions: what is on screen, blanking, and the saved subtitles."""

import warnings
from functools import partial
from io import BytesIO
from pathlib import Path
from typing import Any

from flask import Blueprint, Response, abort, jsonify, request, send_file

import visemes
from visemes.util.storage import jsonio

from ...studio.captions.transcripts import Transcripts
from ...track_formats import SUBTITLES, subtitles, track_of_words
from ..http import options
from ..http.uploads import cannot_store
from ..studio.broadcast import Broadcast
from ..tasks.workers import WorkerLostError, Workers

_NEVER_STORED = {"Cache-Control": "no-store"}
_LONGEST = 10**7
# The last subtitle may stay on for this long after its words.
_TAIL_SECONDS = 3


def blueprint(broadcast: Broadcast, workers: Workers) -> Blueprint:
    routes = Blueprint("live_captions", __name__, url_prefix="/api/studio")
    routes.register_error_handler(OSError, cannot_store)

    def transcripts() -> Transcripts:
        return broadcast.studio.captions.transcripts

    @routes.get("/captions")
    def screen() -> Response:
        body = jsonio.encode(broadcast.studio.captions.screen)
        return Response(body, mimetype="application/json", headers=_NEVER_STORED)

    @routes.get("/captions.txt")
    def text() -> Response:
        body = "".join(f"{row.text}\n" for row in broadcast.studio.captions.screen.rows)
        return Response(body, mimetype="text/plain", headers=_NEVER_STORED)

    @routes.route("/captions/blanked/<int:row>", methods=["PUT", "DELETE"])
    def blank(row: int) -> tuple[str, int]:
        broadcast.studio.captions.blank(row, blanked=request.method == "PUT")
        return "", 204

    @routes.get("/transcripts")
    def listing() -> Response:
        return jsonify(transcripts=transcripts().listing())

    @routes.post("/transcripts")
    def start_new() -> tuple[str, int]:
        broadcast.studio.captions.start_new_transcript()
        return "", 204

    @routes.delete("/transcripts/<name>")
    def remove(name: str) -> Response:
        transcripts().remove(name)
        return listing()

    @routes.get(f"/transcripts/<name>/<any({', '.join(SUBTITLES)}):kind>")
    def export(name: str, kind: str) -> Response:
        chosen = broadcast.studio.show.settings.captions
        settings: dict[str, Any] = {"line_length": chosen.line_length, "mark_speakers": chosen.mark_speakers}
        if kind == "stl":
            settings |= {"fps": _number("fps", 25), "start_timecode": request.args.get("timecode") or "00:00:00:00"}
        times = (_number("from", 0), _number("to", _LONGEST))
        try:
            data = workers.run(partial(_subtitles, transcripts(), name, times, kind, settings))
        except WorkerLostError:
            abort(500, "The subtitles were not finished. Try again.")
        return send_file(BytesIO(data), "application/octet-stream", as_attachment=True, download_name=f"{name}.{kind}")

    return routes


def _number(name: str, default: float) -> float:
    return options.number(name, request.args.get(name, default), -_LONGEST, _LONGEST)


def _subtitles(store: Transcripts, name: str, times: tuple[float, float], kind: str, settings: dict[str, Any]) -> bytes:
    start, end = times
    if not (words := store.words(name, start=start, end=end)):
        raise visemes.InputError(f"“{name}” has no words on air in that time. Choose another transcript.")
    duration = max(min(words[-1].end + _TAIL_SECONDS, end - start), words[-1].end)
    file = BytesIO()
    # Live speech is often faster than the reading speed, and the server's log is no place to say so.
    with warnings.catch_warnings(action="ignore"):
        subtitles(kind, **settings).write(track_of_words(words, duration), Path(name), file)
    return file.getvalue()
