"""The choices of --format, and the options that belong to them."""

import argparse
import hashlib
import sys
from dataclasses import replace
from pathlib import Path
from typing import TYPE_CHECKING, Any

from visemes.util.limits import LINE_LENGTHS, READING_SPEEDS

from ... import track_formats
from ...track_formats import Format
from . import options

if TYPE_CHECKING:
    from visemes import Track

_RHUBARB = tuple(f"rhubarb-{layout}" for layout in track_formats.RHUBARB_LAYOUTS)
# The formats that each option applies to. An error message suggests the first.
_FORMATS_BY_OPTION = {
    "character": track_formats.KEYED,
    "mapping": track_formats.KEYED,
    **dict.fromkeys(("skin", "hair", "clothes"), ("glb",)),
    "key-error": track_formats.KEYED,
    "proxy-meshes": ("glb-clip",),
    "fps": (*track_formats.KEYED, "json", "livelink-csv", "rhubarb-dat", "stl"),
    "reading-speed": track_formats.SUBTITLES,
    "line-length": track_formats.SUBTITLES,
    "mark-speakers": track_formats.SUBTITLES,
    "start-timecode": ("stl",),
    "extendedShapes": _RHUBARB,
    "datFrameRate": ("rhubarb-dat", *_RHUBARB),
    "datUsePrestonBlair": ("rhubarb-dat", *_RHUBARB),
}
_MAX_FPS = 240
_DAT_RATES = (24, 100)
# Television's rates, as people write them.
_NTSC_RATES = {23.976: 24, 23.98: 24, 29.97: 30, 59.94: 60}


def add_track_format(parser: argparse.ArgumentParser) -> None:
    names = track_formats.NAMES
    parser.add_argument(
        "--format", choices=names, metavar="F", help=f"{', '.join(names)} (default: by the suffix of -o, or else json)"
    )
    parser.add_argument(
        "--fps",
        type=options.number(float, 1, _MAX_FPS),
        metavar="N",
        help=f"frames a second, for {', '.join(_FORMATS_BY_OPTION['fps'])} "
        "(default: the track's, but 60 for livelink-csv, 24 for rhubarb-dat and 25 for stl)",
    )
    group = parser.add_argument_group(f"for --format {', '.join(track_formats.KEYED)}")
    group.add_argument("--character", type=Path, metavar="FILE", help="a glTF, GLB or VRM, key faces, or built-in-2")
    group.add_argument("--mapping", type=Path, metavar="FILE", help="its mapping (default: <stem>.mapping.json)")
    options.add_colours(group)
    group.add_argument(
        "--key-error",
        type=options.number(float, 0, 0.2),
        metavar="X",
        help="drop keys while morph weights stay within this; 0 keeps every frame (default: 0.01, and 0 for glb)",
    )
    group.add_argument(
        "--proxy-meshes",
        action="store_true",
        default=None,
        help="for glb-clip, add a triangle for each mesh, so that an engine's glTF importer sees morphs and a skeleton",
    )
    group = parser.add_argument_group(f"for --format {', '.join(track_formats.SUBTITLES)}")
    add_caption_options(group)
    group.add_argument(
        "--start-timecode",
        metavar="HH:MM:SS:FF",
        help="for stl, the timecode of the recording's start (default: 00:00:00:00)",
    )
    add_rhubarb_options(parser)


def add_caption_options(group: argparse._ArgumentGroup) -> None:
    group.add_argument(
        "--reading-speed",
        type=options.number(float, *READING_SPEEDS),
        metavar="N",
        help="the most characters a second (default: 17)",
    )
    group.add_argument(
        "--line-length",
        type=options.number(int, *LINE_LENGTHS),
        metavar="N",
        help="the most characters a line (default: 37)",
    )
    group.add_argument(
        "--mark-speakers",
        choices=("colour", "color", "name", "none"),
        metavar="HOW",
        help="how speakers are told apart: colour (default), name or none",
    )


def caption_options(args: argparse.Namespace) -> dict[str, Any]:
    return _given(reading_speed=args.reading_speed, line_length=args.line_length, mark_speakers=args.mark_speakers)


def add_rhubarb_options(parser: argparse.ArgumentParser) -> None:
    group = parser.add_argument_group("for Rhubarb's formats")
    group.add_argument(
        "--extendedShapes",
        type=_shape_letters,
        metavar="LETTERS",
        help='which of the optional shapes G, H and X are drawn, or "" for none (default: GHX)',
    )
    group.add_argument(
        "--datFrameRate",
        type=options.number(float, *_DAT_RATES),
        metavar="FPS",
        help="for DAT, 24 to 100 (default: 24)",
    )
    group.add_argument(
        "--datUsePrestonBlair", action="store_true", default=None, help="for DAT, name shapes as Preston Blair does"
    )


def track_format(args: argparse.Namespace, character: Path | None = None) -> Format["Track"]:
    """`character` takes the place of --character and --mapping."""
    from visemes import InputError

    name = args.format or _name_by_suffix(args.output)
    for option, accepting in _FORMATS_BY_OPTION.items():
        if getattr(args, option.replace("-", "_")) is not None and name not in accepting:
            raise InputError(f"--{option} has no effect on --format {name}; add --format {accepting[0]}")
    if name == "rhubarb-dat" and args.fps and not _DAT_RATES[0] <= args.fps <= _DAT_RATES[1]:
        raise InputError(f"--fps {args.fps:g}: --format {name} needs {_DAT_RATES[0]} to {_DAT_RATES[1]}")
    if name in _RHUBARB:
        return rhubarb_format(name.removeprefix("rhubarb-"), args)
    if name in track_formats.SUBTITLES:
        return _subtitle_format(name, args)
    file_format = track_formats.PLAIN.get(name) or _keyed_format(name, args, character)
    if args.fps is None:
        return file_format
    if name in track_formats.PLAIN and args.fps % 1:
        raise InputError(f"--fps {args.fps:g}: --format {name} needs a whole frame rate; use {round(args.fps)}")
    if name == "livelink-csv":
        file_format = track_formats.live_link(int(args.fps))
    fps = _NTSC_RATES[args.fps] * 1000 / 1001 if args.fps in _NTSC_RATES else args.fps
    return track_formats.at_frame_rate(file_format, fps)


def needs_character(args: argparse.Namespace) -> bool:
    return (args.format or _name_by_suffix(args.output)) in track_formats.KEYED


def _name_by_suffix(output: Path | None) -> str:
    suffix = output.suffix.lower() if output else ""
    return next((name for name in track_formats.NAMES if track_formats.named(name).suffix.lower() == suffix), "json")


def rhubarb_format(layout: str, args: argparse.Namespace) -> Format["Track"]:
    settings = _given(
        extended_shapes=args.extendedShapes,
        frame_rate=args.datFrameRate or vars(args).get("fps"),
        preston_blair=args.datUsePrestonBlair,
    )
    return track_formats.rhubarb(layout, **settings)


def _subtitle_format(name: str, args: argparse.Namespace) -> Format["Track"]:
    from visemes import WordSpan, formats

    settings = caption_options(args) | _given(fps=args.fps, start_timecode=args.start_timecode)
    if name == "stl":
        # Settings that STL cannot hold are refused before the slow work.
        formats.to_stl(track_formats.track_of_words([WordSpan(0, 1, "a")], 1), **settings)
        _refuse_terminal(name, ".stl", args)
    return track_formats.subtitles(name, **settings)


def _given(**settings: Any) -> dict[str, Any]:
    return {name: value for name, value in settings.items() if value is not None}


def _refuse_terminal(name: str, suffix: str, args: argparse.Namespace) -> None:
    from visemes import InputError

    if not args.out_dir and args.output in (None, Path("-")) and sys.stdout.isatty():
        raise InputError(
            f"--format {name} is binary, and cannot be shown in a terminal; give -o FILE{suffix} or --out-dir"
        )


def _keyed_format(name: str, args: argparse.Namespace, other: Path | None) -> Format["Track"]:
    from ...characters import load_character

    if name.startswith("glb"):
        _refuse_terminal(name, ".glb", args)
    character = load_character(other) if other else load_character(args.character, mapping=args.mapping)
    # A sheet may name characters that take no colours, beside those that do.
    if not other or character.table["colours"]:
        character = character.coloured(**options.colours(args))
    # A character may be several files, and its mapping may have been found beside it.
    contents = hashlib.sha256(character.glb() + repr(character.table).encode()).hexdigest()
    settings = _given(key_error=args.key_error, proxy_meshes=args.proxy_meshes)
    return replace(track_formats.keyed(name, character, **settings), contents=contents, inputs=character.files)


def _shape_letters(text: str) -> str:
    # Rhubarb accepts the basic shapes here too.
    if not set(text.upper()) <= set("ABCDEFGHX"):
        raise argparse.ArgumentTypeError(f"{text!r} is not some of the letters G, H and X")
    return text
