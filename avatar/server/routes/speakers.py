"""The routes for speakers' profiles."""

import warnings
from collections.abc import Callable
from contextlib import ExitStack, suppress
from functools import partial
from pathlib import Path

from flask import Blueprint, Response, abort, jsonify, request

import visemes

from ..http.uploads import Uploads, cannot_store
from ..limits import Limits
from ..stores.speakers import Speakers
from ..tasks.workers import WorkerLostError, Workers

_HOW = "Send a profile as the body, or a form whose files are named by their style, as with curl -F neutral=@FILE."


def blueprint(
    limits: Limits, workers: Workers, speakers: Speakers, *, on_change: Callable[[str], None], upload_dir: Path | None
) -> Blueprint:
    """`on_change` is given the name of a profile that was added, replaced or deleted."""
    routes = Blueprint("speakers", __name__, url_prefix="/api/speakers")
    uploads = Uploads(at_once=limits.uploads, max_bytes=limits.calibration_bytes, data_dir=upload_dir)
    routes.register_error_handler(OSError, cannot_store)

    def received(name: str) -> tuple[visemes.Profile, list[str]]:
        with ExitStack() as held, uploads.folder(held) as folder:
            if request.mimetype != "multipart/form-data":
                return visemes.Profile.from_json(visemes.decode_text(request.get_data(), name=name), name=name), []
            try:
                return workers.run(partial(_calibrate, _recordings(folder)))
            except WorkerLostError:
                abort(500, "The calibration did not finish. Send shorter recordings.")

    @routes.get("")
    def names() -> Response:
        return jsonify(speakers=speakers.names())

    @routes.get("/<name>")
    def download(name: str) -> Response:
        return Response(speakers.find(name).read_bytes(), mimetype="application/json")

    @routes.get("/<name>/status")
    def status(name: str) -> Response:
        profile = speakers.load(name)
        return jsonify(recognizer=profile.recognizer, outdated=visemes.is_outdated(profile))

    @routes.post("")
    def add() -> tuple[Response, int]:
        wanted = speakers.free_name(request.args.get("name", ""))
        profile, notes = received(wanted)
        name = speakers.add(request.args["name"], [profile.to_json().encode()])
        on_change(name)
        return jsonify(name=name, styles=profile.styles, warnings=notes), 201

    @routes.put("/<name>")
    def replace(name: str) -> Response:
        speakers.find(name)
        profile, notes = received(name)
        with suppress(visemes.InputError):
            profile = profile.keeping_styles_of(speakers.load(name))
        speakers.write(name, [profile.to_json().encode()])
        on_change(name)
        return jsonify(name=name, styles=profile.styles, warnings=notes)

    @routes.delete("/<name>")
    def remove(name: str) -> tuple[str, int]:
        speakers.find(name).unlink()
        on_change(name)
        return "", 204

    return routes


def _recordings(folder: Path) -> dict[str, list[Path]]:
    recordings: dict[str, list[Path]] = {}
    for number, (style, file) in enumerate(request.files.items(multi=True), 1):
        file.save(path := folder / f"recording {number}")
        recordings.setdefault(style, []).append(path)
    return recordings or abort(400, _HOW)


def _calibrate(recordings: dict[str, list[Path]]) -> tuple[visemes.Profile, list[str]]:
    def with_names(problem: object) -> str:
        text = str(problem)
        for style, paths in recordings.items():
            for path in paths:
                text = text.replace(f"{path}:", f"{path.name} ({style}):")
        return text

    with warnings.catch_warnings(record=True) as caught:
        warnings.simplefilter("always")
        try:
            profile = visemes.calibrate(recordings)
        except visemes.InputError as error:
            raise visemes.InputError(with_names(error)) from None
    return profile, list(dict.fromkeys(with_names(warning.message) for warning in caught))
