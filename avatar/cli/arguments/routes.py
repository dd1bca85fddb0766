"""The options of `avatar live` that say which voice goes where. Their order matters."""

import argparse
from dataclasses import dataclass, field
from pathlib import Path
from typing import Any

from . import options


@dataclass
class Route:
    """One voice: an input, or one of its channels, and the outputs that follow it on the command line."""

    input: str = "mic"
    channel: int | None = None
    speaker: Path | None = None
    urls: list[str] = field(default_factory=list)

    def set_speaker(self, speaker: Path) -> None:
        from visemes import InputError

        if self.speaker not in (None, speaker):
            raise InputError(f"{speaker}: this voice already has --speaker {self.speaker}; give each voice one")
        self.speaker = speaker


class _InOrder(argparse.Action):
    def __call__(self, parser: object, args: argparse.Namespace, value: Any, flag: str | None = None) -> None:
        args.routing = [*args.routing, (self.option_strings[0], value)]


def add_arguments(parser: argparse.ArgumentParser) -> None:
    group = parser.add_argument_group(
        "voices", "For several characters, repeat --input or --channel, and put each one's --speaker and --to after it."
    )
    in_order: dict[str, Any] = {"action": _InOrder, "dest": "routing", "default": []}
    group.add_argument(
        "--input",
        metavar="SOURCE",
        help="mic (the default), a number or name from `avatar devices`, a file to play in real time, "
        "or - for raw s16le on standard input",
        **in_order,
    )
    options.add_channel(group, **in_order)
    options.add_speaker(group, **in_order)
    group.add_argument("--to", metavar="URL", help=options.OUTPUTS_HELP, **in_order)


def routes(args: argparse.Namespace) -> list[Route]:
    from visemes import InputError

    inputs, channels, speakers, urls = (
        [value for name, value in args.routing if name == flag]
        for flag in ("--input", "--channel", "--speaker", "--to")
    )
    if len(inputs) <= 1 and len(channels) <= 1:
        route = Route(next(iter(inputs), "mic"), next(iter(channels), None), urls=urls)
        for speaker in speakers:
            route.set_speaker(speaker)
        return [route]

    found = [] if args.routing[0][0] == "--input" else [Route()]
    for flag, value in args.routing:
        if flag == "--input":
            found.append(Route(value))
        elif flag == "--to":
            found[-1].urls.append(value)
        elif flag == "--speaker":
            found[-1].set_speaker(value)
        elif found[-1].channel is None and not found[-1].urls:
            found[-1].channel = value
        else:
            found.append(Route(found[-1].input, value))

    example = "as in --input A --to URL --input B --to URL, or --input A --channel 1 --to URL --channel 2 --to URL"
    if inputs and args.routing[0][0] != "--input":
        raise InputError(f"{args.routing[0][0]} stands before any --input; name each voice first, {example}")
    for route in found:
        if not route.urls:
            channel = f" channel {route.channel}" if route.channel else ""
            raise InputError(f"{route.input}{channel}: this voice has no --to after it; give each its own, {example}")
        if route.channel is None and sum(other.input == route.input for other in found) > 1:
            raise InputError(f"{route.input}: this input has several voices; give each a --channel, {example}")
        if shared := [url for other in found if other is not route for url in other.urls if url in route.urls]:
            raise InputError(f"{shared[0]}: two voices would fight over this output; give each its own port or subject")
    return found
