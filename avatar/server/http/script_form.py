"""Receives the form of /api/align: a recording, its script and their language."""

import tempfile
from contextlib import ExitStack
from dataclasses import replace
from pathlib import Path
from typing import IO

from flask import abort, request
from werkzeug.formparser import FormDataParser

from ..limits import Limits
from ..tasks.analysis import Analysis, Script
from . import options

_MAX_PARTS = 8
_HOW = "Send a form with the files audio and script. With curl, use -F audio=@FILE -F script=@FILE."


def receive(analysis: Analysis, limits: Limits) -> Analysis:
    """Stores both files in the analysis's folder, and gives the analysis that aligns them."""
    if request.mimetype != "multipart/form-data":
        abort(415, _HOW)
    if analysis.delay is not None:
        abort(400, "Alignment uses the whole recording. Leave out delay.")
    with ExitStack() as opened:

        def new_file(*_: object, **__: object) -> IO[bytes]:
            return opened.enter_context(tempfile.NamedTemporaryFile(dir=analysis.folder, delete=False))

        parser = FormDataParser(new_file, max_form_memory_size=limits.script_bytes, max_form_parts=_MAX_PARTS)
        _, fields, files = parser.parse(
            request.stream, request.mimetype, request.content_length, request.mimetype_params
        )
    if "audio" not in files or "script" not in files:
        abort(400, _HOW)
    audio, script = files["audio"], files["script"]
    Path(audio.stream.name).replace(analysis.upload)
    stored = Script(Path(script.stream.name), options.file_name(script.filename), fields.get("lang", "en")[:20])
    if stored.path.stat().st_size > limits.script_bytes:
        abort(
            413,
            f"{stored.name}: over the limit of {limits.script_bytes / 1e6:g} MB. Send this recording's script alone.",
        )
    return replace(analysis, name=options.file_name(audio.filename), script=stored)
