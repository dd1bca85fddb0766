"""Where each recording's script comes from: a file beside it, --text, or Whisper."""

import argparse
import os
import unicodedata
from collections.abc import Callable, Collection
from dataclasses import dataclass, replace
from pathlib import Path
from typing import TYPE_CHECKING

from visemes.phonetics.languages import TEXT_LANGUAGES, language_code

from . import options, transcription

if TYPE_CHECKING:
    from visemes import AudioFile

    from ..batch.recordings import Recording


@dataclass(frozen=True)
class Whisper:
    """Stands for a script that the worker will get by transcribing the recording."""

    folder: Path
    lang: str


Script = str | Whisper


def add_arguments(
    parser: argparse.ArgumentParser,
    *,
    without: str = "<stem>.txt beside each recording",
    languages: Collection[str] = TEXT_LANGUAGES,
) -> None:
    options.add_language(parser, languages)
    where = parser.add_mutually_exclusive_group()
    where.add_argument(
        "--text",
        type=Path,
        metavar="FILE",
        help=f"the script, as plain text, TextGrid, SRT or WebVTT (default: {without})",
    )
    where.add_argument("--transcribe", action="store_true", help="get the script from Whisper")
    transcription.add_model(parser)


def source(args: argparse.Namespace, *, speakers: bool = False) -> Callable[["AudioFile"], str]:
    """A function from a recording to its script. An error that would affect every recording is raised now."""
    _require_speech()
    script_of = _scripts(args, speakers=speakers)
    return lambda recording: text_of(script_of(recording.path), recording)


def for_batch(args: argparse.Namespace, *, speakers: bool = False) -> Callable[["Recording"], Script]:
    """As `source`, but `text_of` is left to the workers, so that a finished recording is not transcribed again."""
    from visemes import InputError

    if not args.cluster:
        _require_speech()
    if args.transcribe:
        if args.cluster:
            raise InputError("--transcribe runs on this machine only; leave out --cluster, or write the scripts first")
        # Whisper is large, and uses every core itself.
        args.workers = args.workers or 1
    script_of = _scripts(args, speakers=speakers)

    def of_line(recording: "Recording") -> Script:
        row = recording.row
        if row and row.text:
            return unicodedata.normalize("NFC", row.text)
        script = script_of(recording.path)
        return (
            replace(script, lang=language_code(row.lang))
            if isinstance(script, Whisper) and row and row.lang
            else script
        )

    return of_line


def _require_speech() -> None:
    from visemes import require_extra

    require_extra("speech", "espeakng_loader", load=False)


def _scripts(args: argparse.Namespace, *, speakers: bool) -> Callable[[Path], Script]:
    from visemes import InputError, formats

    if args.transcribe:
        whisper = _whisper(args)
        return lambda _: whisper
    if args.whisper:
        raise InputError("--whisper only chooses the model; add --transcribe")
    shared = formats.read_script(args.text, speakers=speakers) if args.text else None
    return lambda recording: shared or formats.read_script(_required_beside(recording), speakers=speakers)


def text_of(script: Script, recording: "AudioFile") -> str:
    from visemes import InputError

    if isinstance(script, str):
        return script
    if text := transcription.transcriber(script.folder).transcribe(recording, lang=script.lang):
        return text
    raise InputError(f"{recording.path}: no speech was heard, so there is nothing to transcribe; check the recording")


def beside(recording: Path) -> Path | None:
    """The script that lies beside a recording."""
    return next(filter(os.path.isfile, map(recording.with_suffix, (".txt", ".TXT"))), None)


def _required_beside(recording: Path) -> Path:
    from visemes import InputError, open_audio

    if path := beside(recording):
        return path
    # A recording that is missing too is the first thing to report.
    open_audio(recording).close()
    name = recording.with_suffix(".txt").name
    raise InputError(f"{recording}: has no script; write {name} beside it, name one with --text, or use --transcribe")


def _whisper(args: argparse.Namespace) -> Whisper:
    folder = transcription.model_folder(args)
    transcription.transcriber(folder)
    return Whisper(folder, args.lang)
