"""The routes for characters: their list, files, rig tables and mappings."""

from contextlib import ExitStack
from functools import partial

from flask import Blueprint, Response, abort, jsonify, request

from ...characters import Character, Mapping
from ...packing import page_table
from ..http import bodies, character_form, options
from ..http.uploads import Uploads, cannot_store
from ..limits import Limits
from ..stores.characters import FILES, CharacterStore, UnknownCharacterError, mapping_text, prepare
from ..tasks.workers import WorkerLostError, Workers


def blueprint(limits: Limits, workers: Workers, store: CharacterStore) -> Blueprint:
    routes = Blueprint("characters", __name__, url_prefix="/api/characters")
    uploads = Uploads(at_once=limits.uploads, max_bytes=limits.character_bytes, data_dir=store.folder)

    @routes.errorhandler(UnknownCharacterError)
    def unknown(_: UnknownCharacterError) -> tuple[Response, int]:
        return jsonify(error="The server has no such character. Choose another, or drop its file on the page."), 404

    routes.register_error_handler(OSError, cannot_store)

    @routes.get("")
    def entries() -> Response:
        listed = store.entries()
        added = {entry.id: store.added(entry.id) for entry in listed if entry.removable}
        return jsonify(characters=listed, added=added, max_bytes=limits.character_bytes)

    @routes.post("")
    def add() -> tuple[Response, int]:
        bodies.check_length(limits.character_bytes, what="The character", fix="Export a lighter one.")
        if sum(entry.removable for entry in store.entries()) >= limits.characters:
            abort(409, f"The server holds its limit of {limits.characters} characters. Remove one first.")
        store.make_room()
        with ExitStack() as held, uploads.folder(held) as folder:
            prepared = folder / "character"
            character_form.receive(prepared / FILES, max_files=limits.character_files)
            try:
                entry = workers.run(partial(prepare, prepared))
            except WorkerLostError:
                abort(400, "The character is broken: reading it crashed or took too long. Export it again.")
            return jsonify(store.add(prepared, entry)), 201

    @routes.get("/<key>")
    def report(key: str) -> Response:
        return jsonify(store.load(key).report())

    @routes.delete("/<key>")
    def remove(key: str) -> tuple[str, int]:
        store.remove(key)
        return "", 204

    @routes.get("/<key>/model")
    def model(key: str) -> Response:
        revision = store.revision(key)
        is_known = revision in request.if_none_match
        response = Response(status=304) if is_known else Response(store.load(key).glb(), mimetype="model/gltf-binary")
        response.set_etag(revision)
        response.headers["Cache-Control"] = "private, no-cache"
        return response

    @routes.get("/<key>/rig")
    def rig(key: str) -> Response:
        return jsonify(page_table(store.load(key)))

    @routes.get("/<key>/mapping")
    def mapping(key: str) -> Response:
        return Response(mapping_text(store.load(key).mapping), mimetype="application/json")

    @routes.put("/<key>/mapping")
    def save_mapping(key: str) -> Response:
        return _outcome(store.save_mapping(key, _sent_mapping(limits)))

    @routes.post("/<key>/preview")
    def preview(key: str) -> Response:
        return _outcome(store.load(key).remapped(_sent_mapping(limits)))

    return routes


def _outcome(character: Character) -> Response:
    mapping, shapes = character.mapping.to_json(), character.shape_mixes()
    return jsonify(rig=page_table(character), report=character.report(), mapping=mapping, shapes=shapes)


def _sent_mapping(limits: Limits) -> Mapping:
    body = bodies.read(limits.script_bytes, what="The mapping", fix="Is it the right file?")
    return Mapping.parse(body, name=options.file_name(request.args.get("name", "the mapping")))
