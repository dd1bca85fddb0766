"""avatar inspect: what a character file offers, and what it lacks."""

import argparse
import shutil
import textwrap
from collections.abc import Iterator
from pathlib import Path
from typing import Any

from visemes.util.storage import jsonio

from ..arguments import options
from ..terminal import messages

_MOUTHS = {"arkit": "ARKit shapes", "visemes": "visemes", "jaw": "the jaw alone"}
_MARGIN = 11
_MOST_LISTED = 10


def add_arguments(parser: argparse.ArgumentParser) -> None:
    options.add_character(parser)
    parser.add_argument("--json", action="store_true", help="print everything, as JSON")
    choice = parser.add_mutually_exclusive_group()
    choice.add_argument("--mapping", type=Path, metavar="FILE", help="use this in place of <stem>.mapping.json")
    choice.add_argument("--no-mapping", action="store_true", help="show what is found without any mapping file")


def run(args: argparse.Namespace) -> int:
    from ...characters import Mapping, load_character

    character = load_character(args.character, mapping=Mapping() if args.no_mapping else args.mapping, need_mouth=False)
    report = character.report()
    if args.json:
        print(jsonio.encode(report, indent=1, ascii_only=True).decode())
    else:
        width = max(shutil.get_terminal_size().columns, 60)
        for label, text in _rows(report):
            margins = label.ljust(_MARGIN), " " * _MARGIN
            print(
                textwrap.fill(messages.printable(text), width, initial_indent=margins[0], subsequent_indent=margins[1])
            )
    if character.problem:
        messages.warning(character.problem)
    return 0


def _rows(report: dict[str, Any]) -> Iterator[tuple[str, str]]:
    yield "File", f"{report['file']} ({report['kind']}), with {len(report['morphs'])} morphs"
    if report["mapping"]:
        yield "Mapping", report["mapping"]
    jaw = "".join(f", with the bone {bone}" for bone in report["movedBones"].get("mouth", []))
    yield "Mouth", f"moved by {_MOUTHS[report['mouth']]}{jaw}" if report["mouth"] else "missing"
    if report["mouth"] == "visemes":
        for viseme, mix in report["mixes"].items():
            parts = " + ".join(name if weight == 1 else f"{weight:.2g} {name}" for name, weight in mix.items())
            note = " (approximated)" if viseme in report["approximated"] else ""
            yield f"  {viseme}", parts + note or "the mouth at rest"
    elif report["mouth"] and (shapes := _morphs(report, ("jaw", "mouth", "tongue"))):
        yield "", _listed(shapes)

    found = {
        "blinks": _morphs(report, ("eyeBlink",)),
        "brows": _morphs(report, ("brow",)),
        "gaze": _morphs(report, ("eyeLook",)),
        "head": [],
        "emotions": [
            *(f"{emotion} ({' + '.join(names)})" for emotion, names in report["emotions"].items()),
            *_morphs(report, ("mouthSmile", "mouthFrown", "cheekSquint", "browDown", "browInnerUp")),
        ],
    }
    found |= report["movedBones"]
    for feature, means in report["features"].items():
        yield feature.capitalize(), f"{means}: {_listed(found[feature])}".removesuffix(": ") if means else "missing"
    body = report["bones"].keys() - {"head", "neck", "jaw", "leftEye", "rightEye"}
    yield "Body", f"{len(body)} humanoid bones" if body else "missing"
    if unused := report["unused"]:
        yield "Unused", ", ".join(unused) if report["problem"] else _listed(unused)


def _morphs(report: dict[str, Any], starts: tuple[str, ...]) -> list[str]:
    names = (name for shape, names in report["shapes"].items() if shape.startswith(starts) for name in names)
    return list(dict.fromkeys(names))


def _listed(names: list[str]) -> str:
    more = f", and {len(names) - _MOST_LISTED} more" if len(names) > _MOST_LISTED else ""
    return ", ".join(names[:_MOST_LISTED]) + more
