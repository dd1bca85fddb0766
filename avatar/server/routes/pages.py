"""The pages and the files that they load."""

import re
from pathlib import Path, PurePosixPath

from flask import Blueprint, Response, jsonify, request, send_from_directory
from werkzeug.exceptions import NotFound

import visemes
from avatar import resources

# Stated here because the Windows registry often calls JavaScript text/plain, which browsers refuse to run.
_MEDIA_TYPES = {
    ".css": "text/css",
    ".glb": "model/gltf-binary",
    ".html": "text/html",
    ".js": "text/javascript",
    ".json": "application/json",
    ".mp3": "audio/mpeg",
    ".svg": "image/svg+xml",
    ".txt": "text/plain",
    ".wasm": "application/wasm",
    ".woff2": "font/woff2",
}


def blueprint() -> Blueprint:
    routes = Blueprint("pages", __name__)
    web_root = resources.web_root()
    if not (web_root / "head.html").is_file():
        raise visemes.InputError(f"{web_root}: the pages are not built. Run `make run` in the checkout.")

    @routes.get("/")
    def head() -> Response:
        return _send(web_root, "head.html")

    @routes.get("/<any(trainer, studio, program):name>")
    def page(name: str) -> Response:
        return _send(web_root, f"{name}.html")

    @routes.get("/static/<name>")
    def static(name: str) -> Response:
        return _send(web_root / "static", name)

    @routes.get("/assets/<any(character, samples):folder>/<name>")
    def asset(folder: str, name: str) -> Response:
        return _send(resources.asset(folder), name)

    @routes.app_errorhandler(NotFound)
    def lost(error: NotFound) -> tuple[Response, int]:
        if request.path.startswith("/api/") or "text/html" not in request.headers.get("Accept", ""):
            return jsonify(error=error.description), 404
        # Links are relative, so that a proxy may serve the pages from a folder.
        to_root = "../" * (request.path.count("/") - 1)
        html = (web_root / "lost.html").read_text(encoding="utf-8")
        return Response(re.sub(r' (href|src)="', rf"\g<0>{to_root}", html)), 404

    return routes


def _send(folder: Path, name: str) -> Response:
    media_type = _MEDIA_TYPES.get(PurePosixPath(name).suffix, "application/octet-stream")
    return send_from_directory(folder, name, mimetype=media_type)
