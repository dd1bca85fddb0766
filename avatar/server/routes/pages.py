"""The pages and the files that they load."""

import re
from pathlib import Path, PurePosixPath

from flask import Blueprint, Response, jsonify, render_template_string, request, send_from_directory
from werkzeug.exceptions import NotFound

import visemes
from visemes.phonetics.languages import LANGUAGES

from ... import resources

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
        return _page(web_root, "head")

    @routes.get("/<any(trainer, studio, program, captions):name>")
    def page(name: str) -> Response:
        return _page(web_root, name)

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
        html = _rendered(web_root, "lost")
        return Response(re.sub(r' (href|src)="', rf"\g<0>{to_root}", html)), 404

    return routes


def _page(web_root: Path, name: str) -> Response:
    response = Response(_rendered(web_root, name), headers={"Cache-Control": "no-cache"})
    response.add_etag()
    response.make_conditional(request)
    return response


def _rendered(web_root: Path, name: str) -> str:
    """A page is a Jinja template, so that its menus have the engine's languages."""
    return render_template_string((web_root / f"{name}.html").read_text("utf-8"), languages=LANGUAGES.values())


def _send(folder: Path, name: str) -> Response:
    media_type = _MEDIA_TYPES.get(PurePosixPath(name).suffix, "application/octet-stream")
    return send_from_directory(folder, name, mimetype=media_type)
