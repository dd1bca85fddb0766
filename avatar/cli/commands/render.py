"""avatar render: a recording to a video."""

import argparse
import re
import signal
import tempfile
import threading
from collections.abc import Iterator
from contextlib import contextmanager
from dataclasses import replace
from fractions import Fraction
from pathlib import Path
from typing import TYPE_CHECKING, Any

from ..arguments import cast, cues, options, scripts, transcription
from ..arguments.formats import add_caption_options, caption_options
from ..terminal import messages
from ..terminal.progress import Progress

if TYPE_CHECKING:
    from visemes import AudioFile, Profile, Track, formats

    from ...staging import Cue, Microphone, Performance

_SIZES = {"360p": "640x360", "480p": "854x480", "720p": "1280x720", "1080p": "1920x1080", "4k": "3840x2160"}
_MAX_SECONDS = 24 * 3600
# Starting a worker costs as much as drawing some dozens of frames. Past a few workers, the encoder is the limit.
_FRAMES_A_WORKER, _MOST_DEFAULT_WORKERS = 150, 4
# Decoders disagree a little on the length of compressed sound.
_LENGTH_TOLERANCE = 0.25


def add_arguments(parser: argparse.ArgumentParser) -> None:
    add = parser.add_argument
    add(
        "recording", nargs="+", type=Path, metavar="AUDIO", help="a recording or a video, or one for each of two people"
    )
    add("-o", "--output", type=Path, required=True, metavar="FILE", help=".mp4, .webm or .mov with alpha, or .webp")
    add("--track", type=Path, metavar="FILE", help="play this track, from `avatar say`, `align` or `animate`")
    add("--duration", type=options.number(float, 0, _MAX_SECONDS), metavar="S", help="stop after so many seconds")
    cues.add_argument(parser, "emotion, gaze, motion, shot and title")
    options.add_workers(parser, without=f"up to {_MOST_DEFAULT_WORKERS}, by the cores and the length")

    cast.add_arguments(parser)

    add = parser.add_argument_group(
        "picture", "A time is seconds or M:SS. --shot, --motion and --title may be repeated."
    ).add_argument
    backgrounds = "a picture, a video, a colour such as '#00b140', studio (default), plain or transparent"
    add("--background", metavar="FILE", help=backgrounds)
    add("--size", type=_size, default="720p", metavar="WxH", help=f"pixels, or {', '.join(_SIZES)} (default: 720p)")
    add("--fps", type=_rate, default="30", metavar="N", help="frames a second, such as 25 or 29.97 (default: 30)")
    timed = {"type": _cue, "action": "append", "default": [], "metavar": "NAME[@TIME]"}
    add("--shot", **timed, help="close, medium (default), full, or both people")  # type: ignore[arg-type]
    add("--motion", **timed, help="wave, point-left, point-right, shrug, nod, bow or a BVH file")  # type: ignore[arg-type]
    title = {**timed, "type": _title, "metavar": "TEXT[|LINE][@TIME]"}
    add("--title", **title, help="a lower-third title, for 5 seconds")  # type: ignore[arg-type]
    add("--no-name-titles", action="store_true", help="leave out the titles that name the people")
    strength = options.number(float, 0, options.MAX_STRENGTH)
    add("--beats", type=strength, metavar="X", help="arm gestures on accents, 0 to 2 (default: as --gestures)")
    add("--no-shadow", action="store_true", help="leave out the shadow on the floor")

    scripts.add_arguments(parser, without="none")
    # Whisper finds the language by itself.
    parser.set_defaults(lang=None)
    group = parser.add_argument_group("captions", "A script, or a track with words, gives captions too.")
    add = group.add_argument
    add("--captions", type=Path, metavar="FILE", help="show an SRT or WebVTT file as it is timed, in any language")
    add("--no-captions", action="store_true", help="show no captions, even if the words are known")
    add("--caption-style", default="box", metavar="NAME", help="box (default), broadcast, outline or large")
    add("--font", type=Path, metavar="FILE", help="a TrueType or OpenType font for the captions and titles")
    add_caption_options(group)
    options.add_direction(parser)
    options.add_gestures(parser)


def run(args: argparse.Namespace) -> int:
    # trimesh catches every exception around its slow optional imports, even KeyboardInterrupt.
    with _interrupt_kept():
        from ...body import Motion
        from ...jobs import cores
        from ...staging import Cue
        from ...video import Scene, render

    _check_output(args)
    characters = cast.characters(args)
    scene = Scene(
        character=characters[0],
        background=args.background,
        size=args.size,
        fps=args.fps,
        shots=args.shot,
        motions=[(time, Motion.load(name)) for time, name in args.motion],
        beats=args.gestures if args.beats is None else args.beats,
        nods=options.gestures(args).nods,
        blinks=options.gestures(args).blinks,
        shadow=not args.no_shadow,
        caption_style=args.caption_style,
        name_titles=not args.no_name_titles,
        font=args.font,
        seed=args.seed,
    )
    cued = cues.read(args)
    cued += [Cue(time, "title", text) for time, text in args.title]
    timed_captions = _timed_captions(args)
    with _sound(args) as sound:
        performance = _performance(args, sound, cued)
        pitches = performance.pitches()
        if not args.character and len(pitches) > 1 and 0 < pitches[0] < pitches[1]:
            characters = cast.characters(args, man_first=True)
        captions = [] if args.no_captions else _captions(args, performance, timed_captions)
        guest = characters[1] if len(characters) > 1 else None
        scene = replace(scene, character=characters[0], guest=guest, captions=captions)
        duration = performance.duration
        if args.duration is not None:
            duration = min(max(args.duration, float(1 / scene.fps)), duration)

        count = scene.frame_count(duration)
        workers = args.workers or max(1, min(cores(), _MOST_DEFAULT_WORKERS, count // _FRAMES_A_WORKER))
        with Progress(count, "frames") as progress, messages.drivers_silenced():
            how: dict[str, Any] = {"channel": sound.channel, "workers": workers, "cluster": args.cluster}
            render(sound.path, performance, args.output, scene, duration=duration, on_frame=progress.advance, **how)
    return 0


@contextmanager
def _interrupt_kept() -> Iterator[None]:
    """Holds back a Ctrl-C until the block ends, so that nothing inside can catch it."""
    if threading.current_thread() is not threading.main_thread():
        yield
        return
    received: list[int] = []
    handler = signal.signal(signal.SIGINT, lambda number, _: received.append(number))
    try:
        yield
    finally:
        signal.signal(signal.SIGINT, handler)
        if received:
            signal.raise_signal(signal.SIGINT)


@contextmanager
def _sound(args: argparse.Namespace) -> "Iterator[Microphone]":
    """What is heard in the video, and what a script is aligned with."""
    from ...staging import Microphone
    from ...video import mix

    if not (microphones := cast.microphones(args)):
        yield Microphone(args.recording[0], *args.channel)
        return
    with tempfile.TemporaryDirectory() as folder:
        # The temporary file is named after the recordings, since messages about it show its name.
        name = " and ".join(path.stem[:40] for path in args.recording)
        mix(microphones, mixed := Path(folder, f"{name}.wav"))
        yield Microphone(mixed)


def _performance(args: argparse.Namespace, sound: "Microphone", cued: "list[Cue]") -> "Performance":
    from visemes import InputError, open_audio

    from ...staging import Cue, perform

    profiles = [options.speaker(path) for path in cast.each(args, "speaker")]
    acting = {"seed": args.seed, **options.direction(args, profiles[0])}
    if args.track and len(profiles) == 1 and not any(cue.action == "emotion" for cue in cued):
        if args.acted_emotion or args.intensity != 1 or args.articulation != 1:
            # An emotion cue has the face animated again. This one leaves the emotion to the options and the track.
            cued = [Cue(0, "emotion", "auto"), *cued]
        elif args.speaker:
            raise InputError(f"{args.track}: a track keeps its emotions; give --speaker to the command that makes it")
    if args.track and (args.text or args.transcribe or args.whisper):
        raise InputError(f"{args.track}: a track is played as it is; leave out --text and --transcribe")
    with open_audio(sound.path, channel=sound.channel) as audio:
        track = _transcribed(args, audio, acting, profiles) if args.transcribe else _track(args, audio, acting)
    return perform(
        sound.path,
        track,
        channel=sound.channel,
        people=[name or "" for name in cast.each(args, "name")],
        cues=cued,
        microphones=cast.microphones(args),
        profiles=profiles,
        track_file=args.track,
        keep_emotion=bool(args.track),
        **{name: value for name, value in acting.items() if name != "speaker"},
    )


def _captions(
    args: argparse.Namespace, performance: "Performance", timed: "list[formats.Caption] | None"
) -> "list[formats.Caption]":
    settings = caption_options(args)
    if not timed:
        return performance.captions(**settings)
    return timed if settings.get("mark_speakers") == "none" else performance.coloured(timed)


def _check_output(args: argparse.Namespace) -> None:
    """Refuses a bad output path, or makes its folder, before the slow work starts."""
    from ...inputs import protect_inputs, refuse_folder
    from ...video.media.encoder import format_of

    format_of(args.output)
    refuse_folder(args.output)
    motions = [name for _, name in args.motion]
    protect_inputs([*options.files_named(args), args.background, *motions], [args.output])
    args.output.parent.mkdir(parents=True, exist_ok=True)


def _timed_captions(args: argparse.Namespace) -> "list[formats.Caption] | None":
    """The captions in --captions. If that file has no times, it becomes the script instead."""
    from visemes import InputError, formats

    captions = formats.read_captions(args.captions) if args.captions else None
    if args.captions and captions is None:
        if args.text or args.transcribe or args.track:
            raise InputError(f"{args.captions}: has no times; give an SRT or WebVTT file, or leave out --captions")
        args.text = args.captions
    return captions


def _track(args: argparse.Namespace, audio: "AudioFile", acting: dict[str, Any]) -> "Track | None":
    """The track from --track, or from aligning a script. None if neither is given."""
    from visemes import InputError, Lexicon, Track, align

    if args.track:
        track = Track.load(args.track)
        length = sum(map(len, audio.blocks())) / audio.sample_rate
        if abs(length - track.duration) > _LENGTH_TOLERANCE:
            lengths = f"lasts {track.duration:.1f} s, and the recording {length:.1f} s"
            raise InputError(f"{args.track}: {lengths}; give the track of this recording")
        return track
    if not (args.text or args.whisper):
        return None
    script = scripts.source(args, speakers=True)(audio)
    lexicon = Lexicon.load(args.lexicon) if args.lexicon else None
    return align(audio, script, lang=args.lang or "en", lexicon=lexicon, **acting)


def _transcribed(
    args: argparse.Namespace, audio: "AudioFile", acting: dict[str, Any], profiles: "list[Profile | None]"
) -> "Track":
    from ...staging.interview.turns import known_voices

    people = {"speakers": known_voices(profiles), "speaker_count": len(profiles)} if len(profiles) > 1 else {}
    return transcription.transcribed(
        audio, workers=args.workers or 1, **transcription.settings(args), **people, **acting
    )


def _size(text: str) -> tuple[int, int]:
    if not (sides := re.fullmatch(r"(\d{1,9}) ?[x×:*] ?(\d{1,9})", _SIZES.get(text.lower(), text.lower()))):
        raise argparse.ArgumentTypeError(f"{text!r} is not a size such as 1080x1920 or 720p")
    return int(sides[1]), int(sides[2])


def _rate(text: str) -> Fraction:
    if not re.fullmatch(r"\d{1,6}([.,]\d{1,9}|/[1-9]\d{0,5})?", text):
        raise argparse.ArgumentTypeError(f"{text!r} is not a rate such as 25, 29.97 or 30000/1001")
    return Fraction(text.replace(",", "."))


def _cue(text: str) -> tuple[float, str]:
    """A file's name may hold an @ too."""
    from ...staging.cues.cue_file import parse_time

    name, _, when = text.rpartition("@")
    if not name or when.lower().endswith(".bvh"):
        return 0.0, text
    if (time := parse_time(when)) is None:
        raise argparse.ArgumentTypeError(f"{when!r} is not a time such as 2.5 or 1:05")
    return time, name


def _title(text: str) -> tuple[float, str]:
    """An @ that no time follows is part of the text."""
    try:
        return _cue(text)
    except argparse.ArgumentTypeError:
        return 0.0, text
