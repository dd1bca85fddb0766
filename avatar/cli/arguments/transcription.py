"""What the commands that transcribe share: their options, Whisper's download, the workers and the progress bar."""

import argparse
import os
from collections.abc import Callable, Iterable, Iterator
from contextlib import closing
from functools import lru_cache, partial
from pathlib import Path
from typing import TYPE_CHECKING, Any

from visemes.util.lists import entries
from visemes.util.processes.memory import keep_freed_memory

from ..terminal.progress import DownloadBar, Progress

if TYPE_CHECKING:
    from visemes import AudioFile, Track, Transcriber

# Whisper gains little from more.
_MOST_THREADS = 8


def add_model(parser: argparse._ActionsContainer, *other_flags: str) -> None:
    parser.add_argument(
        "--whisper",
        *other_flags,
        metavar="MODEL",
        help="tiny, base, small, medium, large-v3, large-v3-turbo, OWNER/NAME on the Hugging Face Hub, or a folder "
        "(default: small, downloaded once)",
    )


def add_names(parser: argparse._ActionsContainer) -> None:
    parser.add_argument(
        "--names",
        action="append",
        metavar="LIST|FILE",
        help="names and terms for Whisper to spell as given: with commas between them, or a text file with one a line",
    )


def model_folder(args: argparse.Namespace) -> Path:
    """Whisper's folder, downloaded before any worker starts."""
    from visemes import DEFAULT_WHISPER, InputError

    from ... import voices

    keep_freed_memory()
    model = args.whisper or DEFAULT_WHISPER
    try:
        return voices.fetch_whisper(model, progress=DownloadBar(model if "/" in model else f"openai/whisper-{model}"))
    except voices.DownloadError as error:
        raise InputError(f"{error}; check the connection, or give --whisper a folder") from error


@lru_cache(maxsize=1)
def transcriber(folder: Path, threads: int = 0) -> "Transcriber":
    """The cache keeps Whisper loaded from one recording of a batch to the next."""
    from visemes import Transcriber

    return Transcriber(folder, threads=threads)


def settings(args: argparse.Namespace) -> dict[str, Any]:
    """The arguments of `visemes.transcribe` for --whisper, --lang, --names, --lexicon and --workers."""
    from visemes import Lexicon, require_extra

    from ...jobs import cores

    require_extra("speech", "faster_whisper", load=False)
    return {
        "lang": args.lang,
        "names": [name for given in vars(args).get("names") or () for name in _names(given)],
        "lexicon": Lexicon.load(args.lexicon) if args.lexicon else None,
        "model": model_folder(args),
        "threads": min(max(cores() // (args.workers or 1), 1), _MOST_THREADS),
    }


def transcribed(audio: "AudioFile", *, workers: int = 1, **arguments: Any) -> "Track":
    """`visemes.transcribe` with a progress bar. The `workers` share the recording."""
    from visemes import transcribe

    shown = 0
    with Progress(100, "%") as bar:

        def show(share: float) -> None:
            nonlocal shown
            before, shown = shown, int(100 * share)
            bar.advance(shown - before, label=audio.path.name)

        return transcribe(audio, mapper=partial(_in_workers, workers), progress=show, **arguments)


def _in_workers(workers: int, function: Callable[[Any], Any], items: Iterable[Any]) -> Iterator[Any]:
    from ...jobs import run_jobs

    with closing(run_jobs(partial(_call, function), items, workers=workers)) as outcomes:
        for _, outcome in outcomes:
            if isinstance(outcome, Exception):
                raise outcome
            yield outcome


def _call(function: Callable[[Any], Any], item: Any) -> Any:
    keep_freed_memory()
    return function(item)


def _names(given: str) -> tuple[str, ...]:
    from visemes import read_text

    is_file = os.path.isfile(given) or given.lower().endswith((".txt", ".csv"))  # noqa: PTH113 (it may be too long)
    return entries(read_text(given) if is_file else given)
