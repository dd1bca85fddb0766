"""Receives the form of a character's files, which may be in folders."""

import os
import re
from pathlib import Path
from typing import IO

from flask import abort, request
from werkzeug.formparser import FormDataParser

_HOW = "Send a form with the character's files. With curl, use -F file=@FILE for each."
# What Windows refuses, or takes for a drive, a stream or a device.
_UNFIT = re.compile(r'[\0-\x1f:*?"<>|]|^(?=(con|prn|aux|nul|com\d|lpt\d) *(\.|$))', re.IGNORECASE)
_MAX_NAME_BYTES, _MAX_DEPTH = 255, 16


def receive(folder: Path, *, max_files: int) -> None:
    if request.mimetype != "multipart/form-data":
        abort(415, _HOW)
    files: list[IO[bytes]] = []

    def new_file(*_: object, filename: str | None = None, **__: object) -> IO[bytes]:
        # One file is open at a time, since some systems allow a process only 256.
        if files:
            _finish(files[-1])
        if len(files) == max_files:
            abort(413, f"A character may have {max_files:,} files. Send its own folder alone, or export one .glb.")
        files.append(_create(folder, filename or ""))
        return files[-1]

    try:
        parser = FormDataParser(new_file, max_form_memory_size=1 << 20, max_form_parts=max_files + 1, silent=False)
        parser.parse(request.stream, request.mimetype, request.content_length, request.mimetype_params)
    except ValueError:
        abort(400, _HOW)
    finally:
        if files:
            _finish(files[-1])
    if not files:
        abort(400, _HOW)


def _create(folder: Path, name: str) -> IO[bytes]:
    parts = [_UNFIT.sub("_", part) for part in re.split(r"[/\\]", name)]
    if len(parts) > _MAX_DEPTH or any(not part.strip(". ") or len(part.encode()) > _MAX_NAME_BYTES for part in parts):
        abort(400, f"{name[:200]!r}: cannot be stored under this name. Rename it.")
    path = folder.joinpath(*parts)
    try:
        path.parent.mkdir(parents=True, exist_ok=True)
        return path.open("xb")
    except (FileExistsError, NotADirectoryError):
        abort(400, f"{name[:200]!r}: two files have this name. Send each once.")


def _finish(file: IO[bytes]) -> None:
    if not file.closed:
        with file:
            file.flush()
            os.fsync(file.fileno())
