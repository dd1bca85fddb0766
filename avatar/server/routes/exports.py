"""The export routes: a track in, and out in any format of the command line."""

import warnings
from contextlib import ExitStack
from functools import partial
from pathlib import Path
from urllib.parse import quote

from flask import Blueprint, Response, abort, jsonify, request

import visemes

from ... import track_formats
from ..http import bodies, options
from ..http.uploads import Uploads, file_blocks
from ..limits import Limits
from ..stores.characters import DEFAULT, CharacterStore, UnknownCharacterError
from ..tasks.workers import WorkerLostError, Workers


def blueprint(limits: Limits, workers: Workers, store: CharacterStore, *, upload_dir: Path | None) -> Blueprint:
    routes = Blueprint("exports", __name__, url_prefix="/api/exports")
    uploads = Uploads(at_once=limits.uploads, max_bytes=limits.track_bytes, data_dir=upload_dir)

    @routes.get("")
    def formats() -> Response:
        found = {name: track_formats.named(name) for name in track_formats.NAMES}
        listed = [{"name": name, "suffix": it.suffix, "needs_words": it.needs_words} for name, it in found.items()]
        return jsonify(formats=listed, max_bytes=limits.track_bytes)

    @routes.post("/<name>")
    def export(name: str) -> Response:
        if name not in track_formats.NAMES:
            abort(404, f"{name[:40]!r} is not a format. Use {', '.join(track_formats.NAMES)}.")
        try:
            file_format = track_formats.named(name, partial(store.load, request.args.get("character", DEFAULT)))
        except UnknownCharacterError:
            abort(404, "The server no longer has this character. Choose another.")
        with ExitStack() as held, uploads.folder(held) as folder:
            source, result = folder / "track", folder / "result"
            bodies.store(source)
            file_name = options.file_name(request.args.get("name"))
            try:
                warning = workers.run(partial(_export, file_format, source, result, file_name))
            except WorkerLostError:
                abort(500, "The export did not finish. Try again.")
            response = Response(file_blocks(result), mimetype="application/octet-stream")
            if warning:
                response.headers["Avatar-Warning"] = quote(warning)
            response.call_on_close(held.pop_all().close)
            return response

    return routes


def _export(file_format: track_formats.Format[visemes.Track], source: Path, result: Path, name: str) -> str:
    """Writes the result, and returns any warnings, such as one about subtitles that are too fast."""
    try:
        track = visemes.Track.load(source)
    except visemes.InputError as error:
        raise visemes.InputError(str(error).replace(str(source), name)) from None
    with result.open("wb") as file, warnings.catch_warnings(record=True) as caught:
        # Rhubarb's files hold the recording's absolute path, and the server knows only its name.
        file_format.write(track, Path("/", Path(name).name), file)
    return " ".join(f"{it.message}." for it in caught if it.category is UserWarning)
