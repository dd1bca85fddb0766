"""avatar reference: native speakers' recordings to a reference for `avatar score`."""

import argparse
from collections.abc import Iterator
from pathlib import Path

from visemes.phonetics.languages import SCORED_LANGUAGES

from ..arguments import options, scripts
from ..terminal import messages


def add_arguments(parser: argparse.ArgumentParser) -> None:
    parser.add_argument("audio", nargs="+", type=Path, metavar="DIR", help="folders of recordings, or single ones")
    parser.add_argument("-o", "--output", type=Path, metavar="FILE", required=True, help="write the reference here")
    options.add_channel(parser)
    scripts.add_arguments(parser, languages=SCORED_LANGUAGES)
    options.add_accent(parser)
    options.add_recognizer(parser, default="accurate")


def run(args: argparse.Namespace) -> int:
    from visemes import AudioFile, InputError, Lexicon, Reference, open_audio

    from ...inputs import protect_inputs, refuse_folder
    from ..batch.recordings import find_recordings

    fail = messages.Failures()

    accent = options.accent(args)
    lexicon = Lexicon.load(args.lexicon) if args.lexicon else None
    text_of, recordings = scripts.source(args), find_recordings(args.audio, fail)
    if not recordings:
        return 1
    refuse_folder(args.output)
    paths = [recording.path for recording in recordings]
    protect_inputs([*options.files_named(args), *paths, *map(scripts.beside, paths)], [args.output])

    def pairs() -> Iterator[tuple[AudioFile, str]]:
        for done, recording in enumerate(recordings, 1):
            messages.status(f"{done}/{len(recordings)} {recording.relative}")
            try:
                with open_audio(recording.path, channel=args.channel) as audio:
                    yield audio, text_of(audio)
            except InputError as problem:
                fail(problem, recording.path)

    reference = Reference.build(
        pairs(), lang=args.lang, accent=accent, lexicon=lexicon, on_error=fail, recognizer=options.recognizer(args)
    )
    args.output.parent.mkdir(parents=True, exist_ok=True)
    reference.save(args.output)
    messages.note(f"{args.output}: made from {reference.recordings} of {len(recordings)} recordings")
    return fail.exit_status
