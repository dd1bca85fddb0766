"""avatar calibrate: one person's recordings to a profile, with their voice print and any styles that they act."""

import argparse
import unicodedata
from collections.abc import Iterator
from contextlib import suppress
from pathlib import Path

from ..arguments import options
from ..terminal import messages


def add_arguments(parser: argparse.ArgumentParser) -> None:
    parser.add_argument(
        "folder",
        type=Path,
        metavar="DIR",
        help="holds one person's recordings, or a folder of them for each style, one of which is `neutral`",
    )
    parser.add_argument("-o", "--output", type=Path, metavar="PROFILE", required=True, help="write the profile here")
    options.add_channel(parser)


def run(args: argparse.Namespace) -> int:
    from visemes import AudioFile, InputError, Profile, calibrate, open_audio

    from ...inputs import protect_inputs, refuse_folder
    from ..batch.recordings import find_recordings

    fail = messages.Failures()

    def readable(paths: list[Path]) -> Iterator[AudioFile]:
        for path in paths:
            messages.status(str(path))
            try:
                with open_audio(path, channel=args.channel) as audio:
                    yield audio
            except InputError as problem:
                fail(problem)

    if not args.folder.is_dir():
        raise InputError(f"{args.folder}: no such folder; give one that holds the recordings of one person")
    refuse_folder(args.output)
    # An empty folder is no error here. `calibrate` reports it together with the other styles that have too little
    # speech.
    styles = {
        unicodedata.normalize("NFC", folder.name): [one.path for one in find_recordings([folder], lambda _: None)]
        for folder in sorted(args.folder.iterdir())
        if folder.is_dir() and not folder.name.startswith((".", "__MACOSX"))
    }
    loose = [one.path for one in find_recordings([args.folder], lambda _: None) if one.path.parent == args.folder]
    if loose and not any(styles.values()):
        styles = {"neutral": loose}
    protect_inputs((path for paths in styles.values() for path in paths), [args.output])
    try:
        profile = calibrate({name: readable(paths) for name, paths in styles.items()})
    except InputError as problem:
        raise InputError(f"{args.folder}: {problem}") from None
    with suppress(InputError, OSError):
        profile = profile.keeping_styles_of(Profile.load(args.output)) if args.output.is_file() else profile
    args.output.parent.mkdir(parents=True, exist_ok=True)
    profile.save(args.output)
    if profile.styles:
        messages.note(f"{args.output}: knows the voice, and {', '.join(profile.styles)}; use it with --speaker")
    else:
        messages.note(f"{args.output}: knows the voice, and no styles; give it to --speakers to name the person")
    return fail.exit_status
