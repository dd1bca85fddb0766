"""Routes for what is taught: a lesson, the right way to say a text, and the models that both need."""

from collections.abc import Callable
from functools import partial
from pathlib import Path

from flask import Blueprint, Response, jsonify, request

import visemes

from .... import tutor, voices
from ....tutor.lessons.tips import PAGE_LANGUAGES
from ....tutor.texts import check_text
from ...limits import Limits
from ...stores.downloads import Downloads
from ...tasks.tutoring import examples, natives, scoring
from ...tasks.workers import Workers
from .arguments import finish, requested_accent, requested_flag, requested_language

_POLL_SECONDS = 2


def blueprint(limits: Limits, workers: Workers, voice_downloads: Downloads, *, data_dir: Path) -> Blueprint:
    routes = Blueprint("lessons", __name__)
    whispers = Downloads(voices.find_whisper, voices.fetch_whisper)
    encoders = Downloads(lambda _: visemes.find_encoder(), lambda _, progress: visemes.fetch_encoder(progress))

    @routes.get("/lesson")
    def lesson() -> Response:
        lang, accent = requested_language(), requested_accent()
        found = tutor.load_lesson(lang, data_dir=data_dir, accent=accent)
        faults = list(found.faults)
        if found.reference or any(it.recording for it in found.sentences):
            faults += finish(workers, partial(natives.faults_of, found, limits.attempt_seconds))
        unusable = {fault.path for fault in faults}
        return jsonify(
            version=1,
            sentences=[
                {"text": it.text, "sounds": it.sounds, "pair": it.pair, "teacher": it.is_teachers}
                | {"recorded": not unusable.issuperset(it.recordings)}
                for it in found.sentences
            ],
            tips=tutor.load_tips(lang),
            translated_tips={code: tutor.load_tips(lang, written_in=code) for code in PAGE_LANGUAGES[1:]},
            drills=tutor.load_drills(lang, accent=accent),
            postures=visemes.tract_postures(lang),
            problems=list(map(str, faults)),
            faults=[natives.described(fault, data_dir) for fault in faults],
            has_voice=_is_found(partial(voices.has_voice, examples.voice_name(lang, accent))),
            voice_megabytes=examples.voice_megabytes(lang, accent),
            has_whisper=_is_found(scoring.whisper_folder),
            has_encoder=_is_found(visemes.find_encoder),
            max_seconds=limits.attempt_seconds,
        )

    @routes.post("/example")
    def example() -> Response:
        text, lang, accent = check_text(request.args.get("text")), requested_language(), requested_accent()
        job = partial(examples.example, text, lang, accent, data_dir, limits.attempt_seconds)
        return Response(finish(workers, job), mimetype="application/json")

    @routes.post("/voice")
    def prepare_voice() -> Response:
        return _prepare(voice_downloads, examples.voice_name(requested_language(), requested_accent()))

    @routes.post("/whisper")
    def prepare_whisper() -> Response:
        return _prepare(whispers, scoring.WHISPERS[0])

    @routes.post("/encoder")
    def prepare_encoder() -> Response:
        return _prepare(encoders, "the accurate recognizer")

    return routes


def _prepare(downloads: Downloads, name: str) -> Response:
    return jsonify(downloads.prepare(name, patience=_POLL_SECONDS, retry=requested_flag("retry")))


def _is_found(find: Callable[[], object]) -> bool:
    try:
        return bool(find())
    except visemes.InputError:
        # The speech extra is missing, which the learner is told on asking for the first example.
        return False
