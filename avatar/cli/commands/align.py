"""avatar align: recordings and their scripts to tracks with words."""

import argparse
from dataclasses import replace
from functools import partial
from typing import TYPE_CHECKING, Any

from .. import batch
from ..arguments import cues, formats, options, scripts

if TYPE_CHECKING:
    from visemes import AudioFile, Track

    from ...staging import Cue
    from ..batch.recordings import Recording


def add_arguments(parser: argparse.ArgumentParser) -> None:
    batch.add_arguments(parser, sheets=True)
    scripts.add_arguments(parser)
    parser.add_argument("--verbatim", action="store_true", help="trust the script: place its words however they sound")
    formats.add_track_format(parser)
    options.add_recognizer(parser, default="fast")
    options.add_speaker(parser)
    options.add_direction(parser)
    cues.add_argument(parser, "emotion, gaze and motion")
    options.add_gestures(parser, lines=True)


def run(args: argparse.Namespace) -> int:
    from visemes import Lexicon

    from ..batch.lines import speaker_of

    file_format = formats.track_format(args)
    process = partial(
        _align,
        lang=args.lang,
        lexicon=Lexicon.load(args.lexicon) if args.lexicon else None,
        cued=cues.read(args),
        verbatim=args.verbatim,
        recognizer=options.recognizer(args),
        seed=args.seed or 0,
        **options.direction(args, options.speaker(args.speaker)),
    )
    script_of = scripts.for_batch(args, speakers=True)

    def read(recording: "Recording") -> tuple[scripts.Script, str | None]:
        return script_of(recording), speaker_of(recording)

    return batch.run(args, read, process, file_format, side_file=scripts.beside, lines=True)


def _align(
    recording: "AudioFile", line: tuple[scripts.Script, str | None], cued: "list[Cue]", **settings: Any
) -> "Track":
    from visemes import align

    script, speaker = line
    track = align(recording, scripts.text_of(script, recording), **settings)
    track.words = [replace(span, speaker=span.speaker or speaker) for span in track.words]
    acting = {
        name: settings[name] for name in ("gestures", "seed", "speaker", "style", "articulation") if name in settings
    }
    return cues.followed(recording, track, cued, **acting) if cued else track
