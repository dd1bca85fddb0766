"""avatar animate: recordings to tracks."""

import argparse
from functools import partial
from pathlib import Path
from typing import TYPE_CHECKING, Any

from visemes.phonetics.languages import LANGUAGES

from .. import batch
from ..arguments import cues, formats, options

if TYPE_CHECKING:
    import visemes

    from ...staging import Cue
    from ..batch.recordings import Recording


def add_arguments(parser: argparse.ArgumentParser) -> None:
    batch.add_arguments(parser, sheets=True)
    formats.add_track_format(parser)
    parser.add_argument(
        "--phones",
        type=Path,
        metavar="FILE",
        help="follow these timed phones: a TextGrid or Azure viseme events, or a folder with a file for each recording",
    )
    options.add_delay(parser, default=None, without="use the whole file")
    options.add_recognizer(parser, default="fast")
    options.add_language_hint(parser)
    options.add_speaker(parser)
    options.add_direction(parser)
    cues.add_argument(parser, "emotion, gaze and motion")
    options.add_gestures(parser, lines=True)


def run(args: argparse.Namespace) -> int:
    import visemes

    from ..arguments import phone_files

    file_format = formats.track_format(args)
    delay = None if args.delay is None else options.delay_seconds(args.delay)
    if args.recognizer != "fast" and (args.phones or delay is not None):
        other = "--phones, which takes its place" if args.phones else "--delay, since it hears the whole recording"
        raise visemes.InputError(f"--recognizer {args.recognizer} cannot be used with {other}; leave one of them out")
    if args.phones:
        phone_files.check(args)
    elif file_format.needs_words:
        raise visemes.InputError(
            f"--format {file_format.suffix[1:]}: captions need words; use `avatar align` with a script"
        )

    def phones_of(recording: "Recording") -> visemes.formats.TimedPhones | None:
        if not args.phones:
            return None
        phones = visemes.formats.read_phones(phone_files.require(args, recording.path))
        if file_format.needs_words and not phones.words:
            raise visemes.InputError(f"{phones.source}: has no words for captions; use `avatar align` with a script")
        return phones

    recognition = {} if args.phones else {"recognizer": options.recognizer(args), "lang": args.lang}
    acting = options.direction(args, options.speaker(args.speaker))
    process = partial(_animate, **recognition, **acting, cued=cues.read(args), delay=delay, seed=args.seed or 0)
    return batch.run(args, phones_of, process, file_format, side_file=partial(phone_files.find, args), lines=True)


def _animate(
    recording: "visemes.AudioFile", phones: "visemes.formats.TimedPhones | None", cued: "list[Cue]", **settings: Any
) -> "visemes.Track":
    import visemes

    # A sheet may name a language for which the recognizer has no hint.
    if settings.get("lang") not in LANGUAGES:
        settings["lang"] = None
    track = phones.animate(recording, **settings) if phones else None
    if cued:
        return cues.followed(recording, track, cued, **settings)
    return track or visemes.animate(recording, **settings)
