"""--cues, for the commands that follow a cue file."""

import argparse
from collections.abc import Sequence
from dataclasses import replace
from pathlib import Path
from typing import TYPE_CHECKING, Any

if TYPE_CHECKING:
    from visemes import AudioFile, Track

    from ...staging import Cue


def add_argument(parser: argparse.ArgumentParser, changes: str) -> None:
    about = f"a CSV or XLSX table that changes {changes} at given times or words"
    parser.add_argument("--cues", type=Path, metavar="FILE", help=about)


def read(args: argparse.Namespace) -> "list[Cue]":
    from ...staging import read_cues

    return read_cues(args.cues) if args.cues else []


def followed(recording: "AudioFile", track: "Track | None", cues: "Sequence[Cue]", **settings: Any) -> "Track":
    """The track with the cued emotions and looks in its curves, and the cued motions in its marks.

    `settings` are those of `visemes.animate`. Shots and titles are for a video, and are passed over.
    """
    from visemes import Mark

    from ...staging import perform
    from ...staging.cues.cue import times_of
    from ...staging.looks import with_looks

    times = times_of(cues, track.words if track else [])
    timed = [replace(cue, at=time) for cue, time in zip(cues, times, strict=True)]
    own = [cue for cue in timed if cue.action in ("emotion", "gaze", "motion")]
    settings |= {"channel": recording.channel, "keep_emotion": False}
    performance = perform(recording.path, track, cues=own, **settings)
    names = [(time, getattr(cue.value, "name", "")) for time, _, cue in performance.cues]
    marks = [*(track.marks if track else ()), *(Mark(time, time, "motion", name) for time, name in names if name)]
    return replace(with_looks(performance, 0, seed=settings["seed"]), marks=sorted(marks, key=lambda mark: mark.start))
