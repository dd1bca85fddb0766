"""The choices of --format, and the options that belong to them."""

import argparse
import hashlib
import sys
from dataclasses import replace
from pathlib import Path
from typing import TYPE_CHECKING

from .. import track_formats
from ..track_formats import Format
from . import options

if TYPE_CHECKING:
    from visemes import Track

# A format for each option that belongs to some.
_OWNERS = {
    "character": "glb",
    "mapping": "glb",
    "extendedShapes": "rhubarb-tsv",
    "datFrameRate": "rhubarb-dat",
    "datUsePrestonBlair": "rhubarb-dat",
}


def add_track_format(parser: argparse.ArgumentParser) -> None:
    names = track_formats.NAMES
    parser.add_argument(
        "--format", choices=names, metavar="F", help=f"{', '.join(names)} (default: by the suffix of -o, or else json)"
    )
    group = parser.add_argument_group("for --format glb")
    group.add_argument("--character", type=Path, metavar="FILE", help="a glTF, GLB or VRM, or a folder of key faces")
    group.add_argument("--mapping", type=Path, metavar="FILE", help="its mapping (default: <stem>.mapping.json)")
    add_rhubarb_options(parser)


def add_rhubarb_options(parser: argparse.ArgumentParser) -> None:
    group = parser.add_argument_group("for Rhubarb's formats")
    group.add_argument(
        "--extendedShapes",
        type=_shape_letters,
        metavar="LETTERS",
        help='which of the optional shapes G, H and X are drawn, or "" for none (default: GHX)',
    )
    group.add_argument(
        "--datFrameRate", type=options.number(float, 24, 100), metavar="FPS", help="for DAT, 24 to 100 (default: 24)"
    )
    group.add_argument(
        "--datUsePrestonBlair", action="store_true", default=None, help="for DAT, name shapes as Preston Blair does"
    )


def track_format(args: argparse.Namespace) -> Format["Track"]:
    from visemes import InputError

    name = args.format or _name_by_suffix(args.output)
    for option, owner in _OWNERS.items():
        if getattr(args, option) is not None and not name.startswith(owner.partition("-")[0]):
            raise InputError(f"--{option} has no effect on --format {name}; add --format {owner}")
    if name == "glb":
        return _glb_format(args)
    return track_formats.PLAIN.get(name) or rhubarb_format(name.removeprefix("rhubarb-"), args)


def _name_by_suffix(output: Path | None) -> str:
    suffix = output.suffix.lower() if output else ""
    return next((name for name in track_formats.NAMES if track_formats.named(name).suffix.lower() == suffix), "json")


def rhubarb_format(layout: str, args: argparse.Namespace) -> Format["Track"]:
    given = {
        "extended_shapes": args.extendedShapes,
        "frame_rate": args.datFrameRate,
        "preston_blair": args.datUsePrestonBlair,
    }
    return track_formats.rhubarb(layout, **{name: value for name, value in given.items() if value is not None})


def _glb_format(args: argparse.Namespace) -> Format["Track"]:
    from visemes import InputError

    from ..characters import load_character

    if not args.out_dir and args.output in (None, Path("-")) and sys.stdout.isatty():
        raise InputError("--format glb is no text for a terminal; give -o FILE.glb or --out-dir")
    character = load_character(args.character, mapping=args.mapping)
    # A character may be several files, and its mapping may have been found beside it.
    contents = hashlib.sha256(character.glb() + repr(character.table).encode()).hexdigest()
    return replace(track_formats.glb(character), contents=contents, inputs=character.files)


def _shape_letters(text: str) -> str:
    # Rhubarb accepts the basic shapes here too.
    if not set(text.upper()) <= set("ABCDEFGHX"):
        raise argparse.ArgumentTypeError(f"{text!r} is not some of the letters G, H and X")
    return text
