"""The options of `avatar render` that are given once for each person."""

import argparse
from pathlib import Path
from typing import TYPE_CHECKING, Any

from . import options

if TYPE_CHECKING:
    from ...characters import Character
    from ...staging import Microphone

# A woman and a man.
_BUILT_IN = ("built-in", "built-in-2")
# Given for the first person, this value lets an option change only the second.
_DEFAULT = "default"
_EACH: dict[str, Any] = {"action": "append", "default": []}


def add_arguments(parser: argparse.ArgumentParser) -> None:
    group = parser.add_argument_group(
        "people",
        "Two recordings, characters, channels or names make an interview. Give an option twice for two people: "
        f"the first stands on the left. '{_DEFAULT}' leaves a colour, mapping or profile as it is.",
    )
    add = group.add_argument
    add("--interview", action="store_true", help=f"show two characters (default: {' and '.join(_BUILT_IN)})")
    add(
        "--character", **_EACH, type=Path, metavar="FILE", help="built-in, built-in-2, a glTF, GLB or VRM, or key faces"
    )
    add("--mapping", **_EACH, type=Path, metavar="FILE", help="its mapping (default: <stem>.mapping.json beside it)")
    add("--name", **_EACH, metavar="NAME[|ROLE]", help="shown as a title; also picks the speaker with that label")
    options.add_channel(group, **_EACH)
    options.add_speaker(group, **_EACH)
    options.add_colours(group, **_EACH)


def count(args: argparse.Namespace) -> int:
    from visemes import InputError

    given = {
        "recordings": args.recording,
        "--character": args.character,
        "--channel": args.channel,
        "--name": args.name,
    }
    for option, values in given.items():
        if len(values) > 2:
            raise InputError(f"{option}: {len(values)} were given, and a video has one or two people; leave some out")
    return max(2 if args.interview else 1, *map(len, given.values()))


def each(args: argparse.Namespace, option: str) -> list[Any]:
    """A value or None for each person. As with any option, a later one replaces an earlier one."""
    people = count(args)
    values = [None if str(value) == _DEFAULT else value for value in vars(args)[option][-people:]]
    return [*values, *[None] * people][:people]


def microphones(args: argparse.Namespace) -> "list[Microphone]":
    """One for each person, or none if all are in one recording."""
    from visemes import InputError

    from ...staging import Microphone

    if len(args.recording) < 2 and len(args.channel) < 2:
        return []
    found = list(map(Microphone, args.recording * 2, (args.channel or [None]) * 2))[:2]
    if found[0] == found[1]:
        raise InputError(f"{found[0].path}: both people have the same sound; give it once, with --interview")
    return found


def characters(args: argparse.Namespace, *, man_first: bool = False) -> "list[Character]":
    from ...characters import load_character

    files = each(args, "character")
    defaults = _BUILT_IN[::-1] if man_first or str(files[0]) == _BUILT_IN[1] else _BUILT_IN
    loaded = []
    for person, (file, mapping) in enumerate(zip(files, each(args, "mapping"), strict=True)):
        colours = {part: each(args, part)[person] for part in options.colours(args)}
        loaded.append(load_character(file or defaults[person], mapping=mapping).coloured(**colours))
    return loaded
