"""Decides who may use the server: by Host, by Origin and, off loopback, by token."""

import hmac
import ipaddress
from dataclasses import dataclass
from urllib.parse import quote, urlencode

from starlette.requests import HTTPConnection
from starlette.responses import RedirectResponse, Response
from starlette.types import ASGIApp, Receive, Scope, Send

from ..http.responses import refusal, shared_with
from . import embedding


@dataclass(frozen=True, kw_only=True)
class Access:
    token: str | None = None
    host_names: frozenset[str] = frozenset()  # in lower case, besides localhost
    origins: frozenset[str] = frozenset()  # other sites that may embed the head

    @property
    def embedding_token(self) -> str | None:
        """A token for other sites' pages, where anyone can read it.

        It opens only what embedding needs, and the main token cannot be derived from it.
        """
        if self.token is None or not self.origins:
            return None
        return hmac.new(self.token.encode(), b"embedding", "sha256").hexdigest()[:32]

    def knows(self, host_header: str) -> bool:
        """Whether the Host header is allowed.

        A name must be listed, to prevent DNS rebinding. An IP address is allowed if it is loopback, or if the server
        has a token.
        """
        name, colon, port = host_header.lower().rpartition(":")
        if not (colon and port.isdecimal()):
            name = host_header.lower()
        try:
            address = ipaddress.ip_address(name.removeprefix("[").removesuffix("]"))
        except ValueError:
            return name == "localhost" or name in self.host_names
        return address.is_loopback or self.token is not None

    def accepts(self, token: str) -> bool:
        return self.token is None or _same(token, self.token)

    def accepts_for_embedding(self, token: str) -> bool:
        return self.embedding_token is not None and _same(token, self.embedding_token)


class Guard:
    """ASGI middleware, so that requests and WebSockets pass the same checks."""

    def __init__(self, app: ASGIApp, access: Access) -> None:
        self._app = app
        self._access = access

    async def __call__(self, scope: Scope, receive: Receive, send: Send) -> None:
        request = HTTPConnection(scope)
        answer = self._intercept(request) or self._app
        if self._access.origins and embedding.is_open(request):
            send = shared_with(request.headers["origin"] if self._is_embedder(request) else None, send)
        await answer(scope, receive, send)

    def _is_embedder(self, request: HTTPConnection) -> bool:
        return request.headers.get("origin", "").lower() in self._access.origins and embedding.is_open(request)

    def _intercept(self, request: HTTPConnection) -> Response | None:
        if not self._access.knows(request.headers.get("host", "")):
            return refusal(request, 403, "This host name is not allowed. Start the server with --allow-host NAME.")
        if _comes_from_another_site(request):
            if not self._is_embedder(request):
                advice = "Open its own page, or to embed the head, start the server with --allow-origin."
                return refusal(request, 403, f"Other sites may not use this server. {advice}")
            embedding.mark(request)
            if request.scope.get("method") == "OPTIONS":
                return embedding.preflight()
            if embedding.is_script(request):
                return None
        if self._access.token is None or request.scope["path"] == "/api/health":
            return None

        in_address = self._access.accepts(request.query_params.get("token", ""))
        if in_address and _is_navigation(request):
            return _move_token_to_cookie(request)
        scheme, _, bearer = request.headers.get("authorization", "").partition(" ")
        in_header = scheme.lower() == "bearer" and self._access.accepts(bearer)
        if in_address or in_header or self._access.accepts(request.cookies.get(_cookie_name(request), "")):
            return None
        if embedding.is_open(request) and self._access.accepts_for_embedding(request.query_params.get("token", bearer)):
            embedding.mark(request)
            return None
        response = refusal(request, 401, "This server needs its token. Open the address that `avatar serve` printed.")
        response.headers["WWW-Authenticate"] = "Bearer"
        return response


def _same(given: str, token: str) -> bool:
    return hmac.compare_digest(given.encode(errors="replace"), token.encode())


def _is_navigation(request: HTTPConnection) -> bool:
    # Browsers send no Sec-Fetch headers over plain http off loopback, so Accept has to tell.
    return (
        request.scope.get("method") == "GET"
        and not request.scope["path"].startswith("/api/")
        and "text/html" in request.headers.get("accept", "")
        and request.headers.get("sec-fetch-dest", "document") == "document"
    )


def _comes_from_another_site(request: HTTPConnection) -> bool:
    host = request.headers["host"].lower()
    origin = request.headers.get("origin")
    # Either scheme will do, because a proxy may have taken off the TLS.
    if origin is not None and origin.lower() not in (f"http://{host}", f"https://{host}"):
        return True
    # Images and scripts are fetched without an Origin. A link from elsewhere to a page is harmless.
    is_foreign = request.headers.get("sec-fetch-site", "none") not in ("none", "same-origin")
    return is_foreign and not _is_navigation(request)


def _cookie_name(request: HTTPConnection) -> str:
    # Cookies ignore ports, and two servers on one machine have two tokens.
    return f"avatar-token-{request.scope['server'][1]}"


def _move_token_to_cookie(request: HTTPConnection) -> Response:
    """Takes the token out of the address bar, where a shared screen would show it."""
    query = urlencode([item for item in request.query_params.multi_items() if item[0] != "token"])
    path = "/" + quote(request.scope["path"].lstrip("/"))
    response = RedirectResponse(f"{path}?{query}" if query else path, status_code=303)
    is_secure = request.scope["scheme"] == "https"
    response.set_cookie(_cookie_name(request), request.query_params["token"], httponly=True, secure=is_secure)
    return response
