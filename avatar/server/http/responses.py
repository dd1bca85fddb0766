"""What responses have in common: the security headers and the form of a refusal."""

from starlette.datastructures import MutableHeaders
from starlette.requests import HTTPConnection
from starlette.responses import JSONResponse, PlainTextResponse, Response
from starlette.types import ASGIApp, Message, Receive, Scope, Send

_CONTENT_POLICY = (
    "default-src 'none'",
    "script-src 'self' 'wasm-unsafe-eval'",  # the mesh decoder is WebAssembly
    "style-src 'self'",
    "font-src 'self'",
    "img-src 'self' blob: data:",  # three.js reads a character's textures through blob addresses
    "media-src 'self' blob:",  # the studio's videos, and the trainer's webcam film, which stays in the browser
    "connect-src 'self' blob:",
    "base-uri 'none'",
    "form-action 'none'",
    "frame-ancestors 'none'",
)
# The KTX2 decoder generates code, so it runs in a worker that may do so and can reach nothing.
_POLICIES = {"/static/decoder.worker.js": "default-src 'none'; script-src blob: 'unsafe-eval'"}
_HEADERS = {
    "Content-Security-Policy": "; ".join(_CONTENT_POLICY),
    "Cross-Origin-Resource-Policy": "same-origin",
    "Permissions-Policy": "microphone=(self), camera=(self)",
    "Referrer-Policy": "same-origin",
    "X-Content-Type-Options": "nosniff",
}


def refusal(request: HTTPConnection, status: int, message: str) -> Response:
    """JSON for programs, and plain text for a person who opened a page."""
    if request.scope["path"].startswith("/api/"):
        return JSONResponse({"error": message}, status)
    return PlainTextResponse(message, status)


def shared_with(origin: str | None, send: Send) -> Send:
    """Lets a page of that origin read the response. Caches are told that it depends on who asks."""

    async def send_shared(message: Message) -> None:
        if message["type"] == "http.response.start":
            headers = MutableHeaders(scope=message)
            headers.add_vary_header("Origin")
            if origin:
                headers["Access-Control-Allow-Origin"] = origin
        await send(message)

    return send_shared


class SecurityHeaders:
    def __init__(self, app: ASGIApp) -> None:
        self._app = app

    async def __call__(self, scope: Scope, receive: Receive, send: Send) -> None:
        async def send_with_headers(message: Message) -> None:
            if message["type"] == "http.response.start":
                headers = MutableHeaders(scope=message)
                headers.update(_HEADERS)
                if policy := _POLICIES.get(scope["path"]):
                    headers["Content-Security-Policy"] = policy
                headers.setdefault("Cache-Control", "no-store")
                del headers["Date"]  # Flask adds one to files, and uvicorn adds its own
            await send(message)

        await self._app(scope, receive, send_with_headers)
