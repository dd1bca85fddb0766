"""avatar score: recordings and their texts to pronunciation reports."""

import argparse
import warnings
from functools import partial
from pathlib import Path
from typing import TYPE_CHECKING, Any, BinaryIO

from visemes.phonetics.languages import SCORED_LANGUAGES

from ...track_formats import Format
from .. import batch, options, scripts

if TYPE_CHECKING:
    from visemes import AudioFile, Report


def add_arguments(parser: argparse.ArgumentParser) -> None:
    batch.add_arguments(parser)
    scripts.add_arguments(parser, languages=SCORED_LANGUAGES)
    parser.add_argument("--reference", type=Path, metavar="FILE", help="native speakers, from `avatar reference`")
    parser.add_argument("--plain", action="store_true", help="score by the two z-scores alone, without the calibration")
    options.add_recognizer(parser, default="accurate")


def run(args: argparse.Namespace) -> int:
    from visemes import InputError, Lexicon, Reference

    lexicon = Lexicon.load(args.lexicon) if args.lexicon else None
    reference = Reference.load(args.reference) if args.reference else None
    if reference and reference.lang != args.lang:
        raise InputError(f"{args.reference}: is a reference for another language; add --lang {reference.lang}")
    process = partial(
        _score,
        lang=args.lang,
        lexicon=lexicon,
        reference=reference,
        plain=args.plain,
        recognizer=options.recognizer(args),
    )
    return batch.run(args, scripts.for_batch(args), process, Format(".json", _write), side_file=scripts.beside)


def _score(recording: "AudioFile", script: scripts.Script, **settings: Any) -> "Report":
    from visemes import score

    report = score(recording, scripts.text_of(script, recording), **settings)
    if report.advice:
        warnings.warn(f"{recording.path}: {report.advice}", stacklevel=1)
    return report


def _write(report: "Report", _: Path, file: BinaryIO) -> None:
    file.write(report.to_json().encode())
