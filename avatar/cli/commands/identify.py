"""avatar identify: whose voice a recording is, or who speaks when in it."""

import argparse
from dataclasses import asdict
from pathlib import Path
from typing import TYPE_CHECKING

from visemes.util.storage import jsonio

from ...resources import data_folder
from ..arguments import known_speakers, options
from ..terminal import messages

if TYPE_CHECKING:
    from visemes import AudioFile, Profile

_NOBODY = "nobody known"


def add_arguments(parser: argparse.ArgumentParser) -> None:
    parser.add_argument(
        "inputs", nargs="+", type=Path, metavar="AUDIO", help="audio or video files, or folders of them"
    )
    known_speakers.add_arguments(parser, without="the profiles in the server's data folder")
    parser.add_argument("--turns", action="store_true", help="say who speaks when, in recordings of several people")
    parser.add_argument("--json", action="store_true", help="print a line of JSON for each recording")
    options.add_channel(parser)


def run(args: argparse.Namespace) -> int:
    from visemes import InputError, open_audio

    from ..batch.recordings import find_recordings

    fail = messages.Failures()

    stored = data_folder() / "speakers"
    speakers = known_speakers.load(args.speakers or ([stored] if any(stored.glob("*.json")) else []))
    by_turns = args.turns or args.speaker_count
    if not (speakers or by_turns):
        raise InputError(
            "nobody is known yet; make a profile with `avatar calibrate FOLDER -o NAME.json` and give it to "
            "--speakers, or add --turns to see who speaks when, without names"
        )
    for recording in find_recordings(args.inputs, fail):
        name = messages.printable(str(recording.path))
        messages.status(name)
        try:
            with open_audio(recording.path, channel=args.channel) as audio:
                result, text = _turns(audio, speakers, args.speaker_count) if by_turns else _identity(audio, speakers)
        except InputError as problem:
            fail(problem, recording.path)
            continue
        messages.status("")
        print(jsonio.encode({"file": name, **result}, ascii_only=True).decode() if args.json else f"{name}:{text}")
    return fail.exit_status


def _identity(audio: "AudioFile", speakers: "dict[str, Profile]") -> tuple[dict[str, object], str]:
    from visemes import identify

    identity = identify(audio, speakers)
    nearest, score = next(iter(identity.scores.items()))
    text = f" {nearest} ({score:.2f})" if identity.speaker else f" {_NOBODY} (nearest is {nearest}, at {score:.2f})"
    return asdict(identity), messages.printable(text)


def _turns(audio: "AudioFile", speakers: "dict[str, Profile]", count: int | None) -> tuple[dict[str, object], str]:
    from visemes import diarize

    def show(seconds: float, total: float | None) -> None:
        messages.status(f"{audio.path}: {seconds / 60:.0f}" + (f" of {total / 60:.0f}" if total else "") + " minutes")

    turns = diarize(audio, count=count, speakers=speakers, progress=show)
    lines = (f"\n{turn.start:9.2f} {turn.end:9.2f}  {messages.printable(turn.speaker)}" for turn in turns)
    return {"turns": [asdict(turn) for turn in turns]}, "".join(lines) or " no speech"
