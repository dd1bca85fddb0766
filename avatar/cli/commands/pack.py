"""avatar pack: a character, to one GLB file that a page uses with no server."""

import argparse
from pathlib import Path

from ..arguments import options
from ..terminal import messages


def add_arguments(parser: argparse.ArgumentParser) -> None:
    options.add_character(parser)
    add = parser.add_argument
    add("-o", "--output", type=Path, metavar="OUT.glb", help="write it here (default: <stem>.packed.glb)")
    add("--mapping", type=Path, metavar="FILE", help="use this in place of <stem>.mapping.json")
    add(
        "--motion",
        action="append",
        default=[],
        metavar="FILE.bvh",
        help="add this motion to the shipped ones, named by its stem; may be repeated",
    )
    options.add_colours(parser)


def run(args: argparse.Namespace) -> int:
    from visemes.util.storage.atomic import atomic_write

    from ...body import Motion
    from ...characters import load_character
    from ...inputs import protect_inputs, refuse_folder
    from ...packing import pack

    output = args.output or Path(f"{args.character.resolve().stem if args.character else 'built-in'}.packed.glb")
    refuse_folder(output)
    character = load_character(args.character, mapping=args.mapping).coloured(**options.colours(args))
    protect_inputs([*character.files, *args.motion], [output])
    packed = pack(character, map(Motion.load, args.motion))
    output.parent.mkdir(parents=True, exist_ok=True)
    with atomic_write(output) as file:
        file.write(packed)
    print(messages.printable(f"{output} ({len(packed) / 1e6:.1f} MB)"))
    return 0
