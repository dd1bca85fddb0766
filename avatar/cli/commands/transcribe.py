"""avatar transcribe: recordings with no script to tracks with words, speakers and languages."""

import argparse
from functools import partial
from pathlib import Path
from typing import TYPE_CHECKING, Any

from visemes.util.processes.memory import keep_freed_memory

from .. import batch
from ..arguments import formats, known_speakers, options, transcription

if TYPE_CHECKING:
    from visemes import AudioFile, Track


def add_arguments(parser: argparse.ArgumentParser) -> None:
    batch.add_arguments(parser, workers="1, which uses up to eight cores")
    parser.add_argument(
        "--lang",
        metavar="L",
        help="the language, such as en, or those that may be spoken, such as es,eu (default: found in the speech)",
    )
    transcription.add_model(parser, "--model")
    transcription.add_names(parser)
    parser.add_argument("--lexicon", type=Path, metavar="FILE", help="a file of your own pronunciations")
    known_speakers.add_arguments(parser, without="nobody is known, and voices are numbered")
    formats.add_track_format(parser)
    options.add_recognizer(parser, default="fast")
    options.add_direction(parser)
    options.add_gestures(parser, lines=True)


def run(args: argparse.Namespace) -> int:
    from visemes import InputError, transcription_languages

    from ..batch.recordings import find_recordings

    if args.cluster:
        raise InputError("transcription runs on this machine only; leave out --cluster, and use --workers")
    file_format = formats.track_format(args)
    speakers = known_speakers.load(args.speakers or [])
    settings = {**options.direction(args, None), **transcription.settings(args), "seed": args.seed or 0}
    settings |= {"speakers": speakers, "speaker_count": args.speaker_count, "recognizer": options.recognizer(args)}
    # A bad model or language would fail for every recording.
    transcription.transcriber(settings["model"], settings["threads"])
    transcription_languages(args.lang, model=settings["model"], threads=settings["threads"])

    # Workers take a recording each, unless there are too few recordings for that.
    workers = args.workers or 1
    is_shared = workers == 1 or len(find_recordings(args.inputs, lambda _: None)) < workers
    args.workers = 1 if is_shared else workers
    process = partial(_transcribe, workers=workers if is_shared else None, **settings)
    # The manifest must see these values, since the result depends on them and the arguments only name their files.
    sources = settings["names"], {name: repr(profile.voice_print) for name, profile in speakers.items()}
    return batch.run(
        args, lambda _: sources, process, file_format, side_file=lambda _: None, lines=True, find=find_recordings
    )


def _transcribe(recording: "AudioFile", _: object, *, workers: int | None, **settings: Any) -> "Track":
    """`workers` share this recording. It is None when this process is itself a worker of a batch."""
    from visemes import transcribe

    keep_freed_memory()
    transcription.transcriber(settings["model"], settings["threads"])
    if workers:
        return transcription.transcribed(recording, workers=workers, **settings)
    return transcribe(recording, **settings)
