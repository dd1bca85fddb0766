"""What a page of another site may use: the head's script, a character, the idle, the motions and the live socket."""

import re
from urllib.parse import urlsplit

from starlette.requests import HTTPConnection
from starlette.responses import Response

import visemes

_SCRIPTS = re.compile(r"/static/[^/]+")
_API = re.compile(r"/api/(info|idle|motions|live|characters/[^/]+/(model|rig))")
_USUAL_PORTS = {"http": 80, "https": 443}
_SCOPE_KEY = "avatar.is_embedded"


def origin(text: str) -> str:
    """An origin as browsers send it, from one as people write it."""
    try:
        parts = urlsplit(text.strip())
        host, port = (parts.hostname or "").encode("idna").decode(), parts.port
        is_bare = not (parts.path.strip("/") or parts.query or parts.fragment or parts.username)
        if parts.scheme and re.fullmatch(r"[\w.:-]+", host) and is_bare:
            host = f"[{host}]" if ":" in host else host
            return f"{parts.scheme}://{host}" + ("" if port in (None, _USUAL_PORTS.get(parts.scheme)) else f":{port}")
    except ValueError:
        pass
    raise visemes.InputError(
        f"--allow-origin {text}: not an origin. Give the site's scheme, host and port, as in http://localhost:3000."
    )


def is_script(request: HTTPConnection) -> bool:
    """Scripts import one another without a token, and are the same on every server."""
    return bool(_SCRIPTS.fullmatch(request.scope["path"]))


def is_open(request: HTTPConnection) -> bool:
    reads = request.scope.get("method", "GET") in ("GET", "HEAD", "OPTIONS")
    return reads and (is_script(request) or bool(_API.fullmatch(request.scope["path"])))


def mark(request: HTTPConnection) -> None:
    request.scope[_SCOPE_KEY] = True


def is_marked(request: HTTPConnection) -> bool:
    """Whether the request came from another site, or with the embedding token."""
    return _SCOPE_KEY in request.scope


def preflight() -> Response:
    """Chrome asks before a public site reaches a private address."""
    headers = {"Access-Control-Allow-Headers": "Authorization", "Access-Control-Allow-Private-Network": "true"}
    return Response(status_code=204, headers=headers)
