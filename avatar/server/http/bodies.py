"""Reads a request's body within a limit, and words the refusals. `what` names the body in them."""

import shutil
from collections.abc import Iterator
from contextlib import suppress
from functools import partial
from pathlib import Path

from flask import abort, request
from werkzeug.exceptions import ClientDisconnected

BLOCK_BYTES = 1 << 18
CUT_SHORT = "The upload stopped before its end. Send it again."


def check_length(max_bytes: int, *, what: str, fix: str) -> None:
    if request.content_length is None and "Transfer-Encoding" in request.headers:
        abort(411, "Send the request's body with a Content-Length.")
    if (request.content_length or 0) > max_bytes:
        abort(413, f"{what} is over the limit of {max_bytes / 1e6:g} MB. {fix}")


def read(max_bytes: int, *, what: str, fix: str) -> bytes:
    check_length(max_bytes, what=what, fix=fix)
    return b"".join(blocks())


def store(path: Path) -> None:
    """Writes the body to a file. Call `check_length` first, as for `blocks`."""
    with path.open("wb") as file:
        shutil.copyfileobj(request.stream, file, BLOCK_BYTES)


def blocks() -> Iterator[bytes]:
    received = 0
    with suppress(ClientDisconnected):
        for block in iter(partial(request.stream.read, BLOCK_BYTES), b""):
            received += len(block)
            yield block
    if received < (request.content_length or 0):
        abort(408, CUT_SHORT)
