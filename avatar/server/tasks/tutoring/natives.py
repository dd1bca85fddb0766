"""Opens a teacher's recordings and reference, or says what is wrong with them."""

import time
from functools import lru_cache
from pathlib import Path

import visemes

from .... import tutor
from ....tutor.lessons.teacher_files import Fault
from .takes import STILL, Samples, decoded

# A lesson opens after this long, and its remaining recordings are tried when it is next opened.
_CHECKING_SECONDS = 8


def aligned(path: Path, text: str, lang: str, max_seconds: float) -> tuple[Samples, int, visemes.Track] | Fault:
    try:
        samples, rate = decoded(path, max_seconds, name=str(path))
    except visemes.InputError as error:
        return Fault.of(path, "bad-recording", error)
    # A missing extra is raised here, and not blamed on the file.
    visemes.pronounce(text, lang=lang)
    try:
        return samples, rate, visemes.align(samples, text, lang=lang, sample_rate=rate, gestures=STILL)
    except visemes.InputError:
        return Fault(path, "other-sentence", "does not say its sentence; check its .txt file, or record it again")


def reference_of(lesson: tutor.Lesson) -> visemes.Reference | Fault | None:
    return _reference(lesson.reference, lesson.lang, _stamp(lesson.reference)) if lesson.reference else None


def faults_of(lesson: tutor.Lesson, max_seconds: float) -> list[Fault]:
    """The faults that are found only by opening the reference and aligning the recordings."""
    found, deadline = [reference_of(lesson)], time.monotonic() + _CHECKING_SECONDS
    for sentence in lesson.sentences:
        for path in sentence.recordings:
            if time.monotonic() < deadline:
                found.append(_fault(path, sentence.text, lesson.lang, max_seconds, _stamp(path)))
    return [it for it in found if isinstance(it, Fault)]


@lru_cache(maxsize=50_000)
def _fault(path: Path, text: str, lang: str, max_seconds: float, stamp: object) -> Fault | None:
    result = aligned(path, text, lang, max_seconds)
    return result if isinstance(result, Fault) else None


@lru_cache(maxsize=len(tutor.LANGUAGES))
def _reference(path: Path, lang: str, stamp: object) -> visemes.Reference | Fault:
    try:
        reference = visemes.Reference.load(path)
    except visemes.InputError as error:
        cause = str(error).removeprefix(f"{path}: ")
    else:
        if reference.lang == lang:
            return reference
        cause = f"is for {reference.lang!r}, not {lang!r}; move it to that language's folder"
    return Fault(path, "bad-reference", f"{cause}. The shipped reference is used")


def _stamp(path: Path) -> tuple[int, int, int] | None:
    """Changes with the file, so that the caches open it again."""
    try:
        about = path.stat()
    except OSError:
        return None
    return about.st_mtime_ns, about.st_ctime_ns, about.st_size


def described(fault: Fault, data_dir: Path) -> dict[str, str]:
    """The fault as JSON, from which the page makes a message in its own language."""
    return {"file": fault.path.relative_to(data_dir).as_posix(), "cause": fault.cause, "detail": fault.detail}
