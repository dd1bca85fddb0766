"""Picks the command, runs it, and turns what goes wrong into one line."""

import argparse
import functools
import importlib
import io
import os
import sys
import warnings
from collections.abc import Sequence
from types import ModuleType
from typing import NoReturn

from .. import __version__
from .arguments.parser import Parser
from .terminal import messages

COMMANDS = {
    "serve": "serve the talking head, the studio and the trainer",
    "live": "stream a voice to a game engine",
    "animate": "turn recordings into animation tracks",
    "align": "time the words of a script in its recording",
    "transcribe": "write down what is said in recordings, and who says it",
    "export": "turn saved or edited tracks into any format",
    "say": "speak a text, and write its track",
    "calibrate": "learn a speaker's voice, and how it sounds in each emotion",
    "identify": "say whose voice a recording is, or who speaks when",
    "score": "mark the pronunciation of recordings",
    "reference": "build a pronunciation reference from native speakers",
    "teacher-key": "make the key that opens the trainer's view of the class",
    "render": "make a video of a character speaking a recording",
    "inspect": "say what a character file offers and lacks",
    "pack": "prepare a character for a page with no server",
    "devices": "list the microphones",
    "doctor": "check this installation, and say what to install",
}

_ABOUT = "A voice goes in and a 3D face speaks it."
_FIRST_STEPS = "Begin with `avatar serve`. Each command has its own --help."

USAGE_ERROR = 2
INTERRUPTED = 130


class _Parser(Parser):
    def error(self, message: str) -> NoReturn:
        # An option with several values also takes the files that follow it.
        if message.endswith("required: AUDIO") and "--speakers" in self._option_string_actions:
            message += ", which must come before --speakers"
        messages.error(f"{message}; see `{self.prog} --help`")
        sys.exit(USAGE_ERROR)


def main(argv: Sequence[str] | None = None) -> int:
    """Run a command and give its exit status."""
    # The engine's arrays are small, so a pool of BLAS threads would only spin.
    os.environ.setdefault("OPENBLAS_NUM_THREADS", "1")
    if isinstance(sys.stdout, io.TextIOWrapper):
        # A pipe on Windows has a code page, which lacks the letters of many a morph's or a microphone's name.
        sys.stdout.reconfigure(errors="backslashreplace")
    try:
        with warnings.catch_warnings():
            # In a batch, the engine warns again for each recording about a profile or a model that they share.
            warn_once = functools.cache(messages.warning)
            warnings.showwarning = lambda message, *_, **__: warn_once(str(message))
            return _run(sys.argv[1:] if argv is None else argv)
    except KeyboardInterrupt:
        return INTERRUPTED
    except BrokenPipeError:
        # The reader has gone, as `head` does. Python would complain when it flushes at exit.
        os.dup2(os.open(os.devnull, os.O_WRONLY), sys.stdout.fileno())
        return 1
    except Exception as error:
        messages.report(error)
        return 1


def _run(argv: Sequence[str]) -> int:
    if argv and argv[0] in COMMANDS:
        name, *arguments = argv
        args = command_parser(name).parse_intermixed_args(arguments)
        status: int = _command(name).run(args)
        return status

    parser = _Parser(prog="avatar", description=_ABOUT, epilog=_FIRST_STEPS, allow_abbrev=False)
    parser.add_argument(
        "--version", action="version", version=f"avatar {__version__}", help="show the version and exit"
    )
    commands = parser.add_subparsers(title="commands", metavar="COMMAND")
    for name, summary in COMMANDS.items():
        commands.add_parser(name, help=summary)
    parser.parse_args(argv)
    parser.print_help()
    return USAGE_ERROR


def command_parser(name: str) -> argparse.ArgumentParser:
    parser = _Parser(prog=f"avatar {name}", description=f"{COMMANDS[name].capitalize()}.", allow_abbrev=False)
    _command(name).add_arguments(parser)
    return parser


def _command(name: str) -> ModuleType:
    return importlib.import_module(f"{__package__}.commands.{name.replace('-', '_')}")
