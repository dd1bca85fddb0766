"""The studio's routes: its state, commands, shows and files."""

from collections.abc import Iterator
from io import BytesIO
from pathlib import Path

import msgspec
from flask import Blueprint, Response, abort, jsonify, request, send_file

import visemes
from visemes.util.storage import jsonio

from ...body import Motion
from ...studio.control.commands import Command
from ...studio.shows import show
from ...studio.shows.library import PICTURE_TYPES, USES, Library
from ...studio.shows.refusals import SettingError
from ...studio.tracking import zoom_table
from ...studio.tracking.receivers import serial_ports
from ..http import bodies, options
from ..http.uploads import cannot_store
from ..limits import Limits
from ..studio.broadcast import Broadcast

_COMMAND_BYTES = 100_000


def blueprint(broadcast: Broadcast, library: Library, limits: Limits) -> Blueprint:
    """`library` serves the routes that need only files, so that they do not start the studio and open its ports."""
    routes = Blueprint("studio", __name__, url_prefix="/api/studio")

    def answer(**more: object) -> Response:
        fields = {**broadcast.studio.settings(), **broadcast.status(), **more}
        return Response(jsonio.encode(fields), mimetype="application/json")

    def files_changed(**more: object) -> Response:
        broadcast.studio.files_changed()
        return answer(**more)

    def removed(kind: str, name: str) -> Response:
        if not (shows := library.shows_using(kind, name)):
            return files_changed()
        warning = f"“{name}” is deleted, but these shows use it: {', '.join(shows)}. Add it again, or change them."
        broadcast.studio.files_changed()
        broadcast.studio.notices.tell("deleted", warning)
        return answer(warning=warning)

    routes.register_error_handler(OSError, cannot_store)

    @routes.errorhandler(SettingError)
    def refused(error: SettingError) -> tuple[Response, int]:
        return jsonify(error=str(error), **error.details), 400

    @routes.get("")
    def state() -> Response:
        broadcast.studio.show.sync()
        return answer()

    @routes.post("/commands")
    def command() -> Response:
        broadcast.studio.execute(Command.of(show.parse_json(_body(_COMMAND_BYTES), name="The command")))
        return answer()

    @routes.patch("/show")
    def change() -> Response:
        broadcast.studio.show.change(show.parse_json(_body(show.MAX_BYTES), name="The settings"))
        return answer()

    @routes.get("/show")
    def export() -> Response:
        running = broadcast.studio.show
        running.sync()
        file = BytesIO(running.settings.to_file())
        return send_file(file, "application/json", as_attachment=True, download_name=f"{running.name}.json")

    @routes.post("/shows")
    def add_show() -> Response:
        running, name = broadcast.studio.show, _name()
        if data := _body(show.MAX_BYTES):
            broadcast.studio.import_show(Path(name).stem, show.Show.from_file(data, name=name))
        else:
            running.add(name if request.args.get("name") else running.name, running.settings)
        return answer()

    @routes.post("/shows/<name>/open")
    def open_show(name: str) -> Response:
        broadcast.studio.show.open(name)
        return answer()

    @routes.delete("/shows/<name>")
    def remove_show(name: str) -> Response:
        broadcast.studio.show.remove(name)
        return files_changed()

    @routes.put("/zoom-table")
    def set_zoom_table() -> Response:
        table = zoom_table.read_zoom_table(_body(zoom_table.MAX_BYTES), name=_name())
        broadcast.studio.show.change({"tracking": {"zoom_table": msgspec.to_builtins(table)}})
        return answer()

    @routes.get("/serial-ports")
    def list_serial_ports() -> Response:
        return jsonify(ports=serial_ports())

    @routes.get(f"/uses/<any({', '.join(USES)}):kind>/<name>")
    def uses(kind: str, name: str) -> Response:
        return jsonify(shows=library.shows_using(kind, name))

    @routes.post("/motions")
    def add_motion() -> Response:
        return files_changed(added=broadcast.studio.library.add_motion(_body(Motion.MOST_BYTES), file=_name()))

    @routes.delete("/motions/<name>")
    def remove_motion(name: str) -> Response:
        broadcast.studio.library.remove_motion(name)
        return removed("motions", name)

    @routes.post("/pictures")
    def add_picture() -> Response:
        if not request.content_length:
            raise visemes.InputError(f"{_name()}: is empty. Choose another file.")
        return files_changed(added=library.pictures.add(_name(), _blocks(limits.upload_bytes)))

    @routes.get("/pictures/<name>")
    def picture(name: str) -> Response:
        try:
            path = broadcast.studio.library.pictures.find(name)
        except visemes.InputError as error:
            abort(404, str(error))
        return send_file(path.resolve(), PICTURE_TYPES[path.suffix.lower()])

    @routes.delete("/pictures/<name>")
    def remove_picture(name: str) -> Response:
        broadcast.studio.library.pictures.find(name).unlink()
        return removed("pictures", name)

    @routes.post("/recordings")
    def add_recording() -> Response:
        return files_changed(added=library.add_recording(_blocks(limits.upload_bytes), file=_name()))

    @routes.delete("/recordings/<name>")
    def remove_recording(name: str) -> Response:
        library.recordings.find(name).unlink()
        return removed("recordings", name)

    return routes


def _name() -> str:
    return options.file_name(request.args.get("name"))


def _body(max_bytes: int) -> bytes:
    return b"".join(_blocks(max_bytes))


def _blocks(max_bytes: int) -> Iterator[bytes]:
    bodies.check_length(max_bytes, what=f"{_name()}:", fix="Choose a smaller file.")
    return bodies.blocks()
