"""The upload routes: any audio file in, with or without its script, and its track out."""

import secrets
from collections.abc import Callable, Iterator
from contextlib import ExitStack
from pathlib import Path
from urllib.parse import quote

from flask import Blueprint, Response, abort, request

import visemes

from ..http import bodies, options, script_form
from ..http.uploads import Uploads, file_blocks
from ..limits import Limits
from ..stores.speakers import Speakers
from ..tasks.analysis import Analysis
from ..tasks.workers import WorkerLostError, Workers


def blueprint(limits: Limits, workers: Workers, speakers: Speakers, *, data_dir: Path | None) -> Blueprint:
    routes = Blueprint("tracks", __name__, url_prefix="/api")
    uploads = Uploads(at_once=limits.uploads, max_bytes=limits.upload_bytes, data_dir=data_dir)

    @routes.post("/track")
    def track() -> Response:
        if request.mimetype == "multipart/form-data":
            abort(415, "Send the audio file itself as the body, not a form. With curl, use --data-binary @FILE.")
        return answer(_receive_audio)

    @routes.post("/align")
    def align() -> Response:
        return answer(lambda analysis: script_form.receive(analysis, limits))

    def answer(receive: Callable[[Analysis], Analysis]) -> Response:
        with ExitStack() as held, uploads.folder(held) as folder:
            analysis = receive(_requested_analysis(folder, limits, speakers))
            try:
                warning = workers.run(analysis)
            except WorkerLostError as error:
                abort(500, f"{analysis.name}: the analysis was stopped ({error}). Try again, or send a shorter part.")
            response = _track_and_audio(analysis) if analysis.wants_audio else _track_alone(analysis)
            if warning:
                response.headers["Avatar-Warning"] = quote(warning)
            response.call_on_close(held.pop_all().close)
            return response

    return routes


def _receive_audio(analysis: Analysis) -> Analysis:
    bodies.store(analysis.upload)
    return analysis


def _requested_analysis(folder: Path, limits: Limits, speakers: Speakers) -> Analysis:
    query = request.args.to_dict()
    query.pop("token", None)
    name = options.file_name(query.pop("name", None))
    delay = options.number("delay", query.pop("delay"), 0, visemes.MAX_DELAY) if "delay" in query else None
    seed = options.seed(query.pop("seed", 0))
    channel = options.whole_number("channel", query.pop("channel"), 1, 64) if "channel" in query else None
    wants_audio = options.flag("audio", query.pop("audio", 0))
    verbatim = options.flag("verbatim", query.pop("verbatim", 0))
    articulation = options.articulation(query.pop("articulation", 1))
    # It is not called `emotion`, since that is the strength of a gesture.
    style = query.pop("style", None)
    intensity = options.number("intensity", query.pop("intensity", 1), 0, options.MAX_STRENGTH)
    return Analysis(
        folder=folder,
        name=name,
        delay=delay,
        seed=seed,
        channel=channel,
        speaker=speakers.profile(query.pop("speaker", None)),
        gestures=options.gestures(query),
        style=None if style is None else {style: intensity},
        articulation=articulation,
        wants_audio=wants_audio,
        verbatim=verbatim,
        max_seconds=limits.recording_seconds,
    )


def _track_alone(analysis: Analysis) -> Response:
    return Response(file_blocks(analysis.track), mimetype="application/json")


def _track_and_audio(analysis: Analysis) -> Response:
    """The track and the decoded sound as one multipart response.

    Browsers parse that natively, and the recording then has to be uploaded only once.
    """
    boundary = secrets.token_hex(16)
    parts = (("track", analysis.track, "application/json"), ("audio", analysis.audio, "audio/wav"))

    def body() -> Iterator[bytes]:
        for field, path, media_type in parts:
            disposition = f'Content-Disposition: form-data; name="{field}"; filename="{path.name}"'
            yield f"--{boundary}\r\n{disposition}\r\nContent-Type: {media_type}\r\n\r\n".encode()
            yield from file_blocks(path)
            yield b"\r\n"
        yield f"--{boundary}--\r\n".encode()

    return Response(body(), content_type=f"multipart/form-data; boundary={boundary}")
