"""avatar live: a voice to game engines, as it is spoken."""

import argparse
import re
import signal
import sys
import threading
from collections.abc import Iterator
from contextlib import ExitStack, contextmanager
from pathlib import Path
from typing import TYPE_CHECKING

from ..arguments import options, routes
from ..terminal import messages

if TYPE_CHECKING:
    from ...live import Source

_EXTENSION = re.compile(r"\.[a-z][a-z0-9]{1,3}$", re.IGNORECASE)


def add_arguments(parser: argparse.ArgumentParser) -> None:
    routes.add_arguments(parser)
    parser.add_argument(
        "--rate",
        type=options.number(int, 8_000, 192_000),
        default=16_000,
        metavar="HZ",
        help="the sample rate of standard input (default: %(default)s)",
    )
    parser.add_argument(
        "--channels",
        type=options.number(int, 1, options.MAX_CHANNELS),
        default=1,
        metavar="N",
        help="how many interleaved channels standard input has (default: %(default)s)",
    )
    options.add_output_rate(parser)
    options.add_delay(parser, default=options.DEFAULT_DELAY_MS, without="%(default)s")
    options.add_language_hint(parser)
    options.add_direction(parser)
    options.add_gestures(parser)


def run(args: argparse.Namespace) -> int:
    from ...live import Voice, stream_voices
    from ...outputs import open_output
    from ..terminal.meter import Meters

    wanted = routes.routes(args)
    delay = options.delay_seconds(args.delay)
    profiles = dict.fromkeys(route.speaker for route in wanted)
    acting = {path: options.direction(args, options.speaker(path)) for path in profiles}
    with ExitStack() as stack:
        stack.enter_context(messages.log_shown())
        outputs = [[stack.enter_context(open_output(url, fps=args.fps)) for url in route.urls] for route in wanted]
        meters = Meters()
        sources: dict[str, Source] = {}
        voices = []
        for number, route in enumerate(wanted):
            channels = [other.channel for other in wanted if other.input == route.input and other.channel]
            if route.input not in sources:
                sources[route.input] = stack.enter_context(_open_source(route.input, channels or None, args))
            if sys.stderr.isatty():
                outputs[number].append(stack.enter_context(meters.add()))
            column = channels.index(route.channel) if route.channel else None
            # With one seed, all the characters would blink and sway together.
            seed = (args.seed + number) % (options.MAX_SEED + 1)
            voices.append(
                Voice(
                    sources[route.input],
                    outputs[number],
                    column=column,
                    delay=delay,
                    seed=seed,
                    lang=args.lang,
                    **acting[route.speaker],
                )
            )
        if not wanted[0].urls:
            messages.warning("no output is given; add --to osc://HOST:PORT, or another output from --help")
        stream_voices(voices, stop=stack.enter_context(_stop_on_signals()))
    return 0


def _open_source(name: str, channels: list[int] | None, args: argparse.Namespace) -> "Source":
    from visemes import InputError

    from ...live import Microphone, Pipe, Playback

    if name == "-":
        if sys.stdin is None or sys.stdin.isatty():
            raise InputError("nothing is piped to standard input; pipe raw s16le audio in, or use --input mic")
        return Pipe(sys.stdin.fileno(), sample_rate=args.rate, channel_count=args.channels, channels=channels)
    if not _is_microphone(name):
        return Playback(name, channels=channels)
    microphone = Microphone(None if name == "mic" else name, channels=channels)
    messages.note(f"listening to {microphone.name}; Ctrl-C stops")
    return microphone


def _is_microphone(name: str) -> bool:
    looks_like_a_path = _EXTENSION.search(name) or Path(name).anchor or name.startswith(".")
    return name == "mic" or not (name == "-" or looks_like_a_path or Path(name).is_file())


@contextmanager
def _stop_on_signals() -> Iterator[threading.Event]:
    """The first signal asks for a gentle stop. A second one ends the process as it usually would."""
    stop = threading.Event()
    numbers = [getattr(signal, name) for name in ("SIGINT", "SIGTERM", "SIGBREAK") if hasattr(signal, name)]
    previous = {number: signal.getsignal(number) for number in numbers}

    def restore() -> None:
        for number, handler in previous.items():
            signal.signal(number, handler)

    def handle(*_: object) -> None:
        restore()
        stop.set()

    for number in numbers:
        signal.signal(number, handle)
    try:
        yield stop
    finally:
        restore()
