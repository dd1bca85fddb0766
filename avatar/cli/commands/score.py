"""avatar score: recordings and their texts to pronunciation reports."""

import argparse
import sys
import warnings
from functools import partial
from pathlib import Path
from typing import TYPE_CHECKING, Any, BinaryIO

from visemes.phonetics.languages import SCORED_LANGUAGES

from ...track_formats import Format
from .. import batch
from ..arguments import options, scripts
from ..terminal.score_summary import Summary

if TYPE_CHECKING:
    from visemes import AudioFile, Report


def add_arguments(parser: argparse.ArgumentParser) -> None:
    batch.add_arguments(parser)
    scripts.add_arguments(parser, languages=SCORED_LANGUAGES)
    options.add_accent(parser)
    parser.add_argument("--reference", type=Path, metavar="FILE", help="a reference from `avatar reference`")
    parser.add_argument("--plain", action="store_true", help="score by the two z-scores alone, without the calibration")
    options.add_recognizer(parser, default="accurate")


def run(args: argparse.Namespace) -> int:
    from visemes import InputError, Lexicon, Reference

    lexicon = Lexicon.load(args.lexicon) if args.lexicon else None
    reference = Reference.load(args.reference) if args.reference else None
    if reference and reference.lang != args.lang:
        raise InputError(f"{args.reference}: is a reference for another language; add --lang {reference.lang}")
    is_summary = not args.output and not args.out_dir and sys.stdout.isatty()
    process = partial(
        _score,
        lang=args.lang,
        accent=options.accent(args),
        lexicon=lexicon,
        reference=reference,
        plain=args.plain,
        recognizer=options.recognizer(args),
        # The summary has the advice already.
        warns=not (is_summary and sys.stderr.isatty()),
    )
    written = Format(".txt", Summary.for_terminal().write) if is_summary else Format(".json", _write)
    return batch.run(args, scripts.for_batch(args), process, written, side_file=scripts.beside)


def _score(recording: "AudioFile", script: scripts.Script, *, warns: bool, **settings: Any) -> "Report":
    from visemes import score

    report = score(recording, scripts.text_of(script, recording), **settings)
    if report.advice and warns:
        warnings.warn(f"{recording.path}: {report.advice}", stacklevel=1)
    return report


def _write(report: "Report", _: Path, file: BinaryIO) -> None:
    file.write(report.to_json().encode())
