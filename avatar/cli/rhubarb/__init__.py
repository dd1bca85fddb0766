"""avatar-rhubarb: takes the place of Rhubarb Lip Sync's executable for the plug-ins that call it."""

import argparse
import os
import sys
import warnings
from collections.abc import Sequence
from contextlib import ExitStack
from pathlib import Path
from typing import NoReturn

from ... import __version__
from ...track_formats import RHUBARB_LAYOUTS
from ..arguments import formats, options
from ..arguments.parser import Parser
from ..terminal import messages
from .log import LEVELS, Log

# Plug-ins look for these words, and some for a version from 1.9 to below 2.
_INTERFACE = "Rhubarb Lip Sync version 1.14.0"


class _UsageError(Exception):
    pass


class _Parser(Parser):
    def error(self, message: str) -> NoReturn:
        raise _UsageError(f"{message}; see `{self.prog} --help`")


def main(argv: Sequence[str] | None = None) -> int:
    """The exit status is 1 for every failure, as Rhubarb's is."""
    os.environ.setdefault("OPENBLAS_NUM_THREADS", "1")
    arguments = list(sys.argv[1:] if argv is None else argv)
    log = Log(is_machine_readable="--machineReadable" in arguments)
    with ExitStack() as stack:
        try:
            args = _parser().parse_args(arguments)
            log.console_level, log.is_quiet = args.consoleLevel, args.quiet
            if args.logFile:
                from ...inputs import protect_inputs

                protect_inputs([args.inputFile, args.dialogFile], [args.logFile])
                file = stack.enter_context(args.logFile.open("w", encoding="utf-8", errors="replace", buffering=1))
                log.copy_to(file, args.logLevel)
            stack.enter_context(warnings.catch_warnings())
            warnings.showwarning = lambda message, *_, **__: log.warning(str(message))
            log.start(args.inputFile)
            # The engine is imported only here, since one plug-in waits just a second for --version.
            from .run import run

            run(args, log)
        except KeyboardInterrupt:
            log.failure("interrupted")
            return 1
        except Exception as problem:
            log.failure(str(problem) if isinstance(problem, _UsageError) else messages.describe(problem))
            return 1
        log.success()
        return 0


def _parser() -> argparse.ArgumentParser:
    parser = _Parser(
        prog="avatar-rhubarb",
        description="Mouth cues for a recording, with Rhubarb Lip Sync's options.",
        # The usual one would wrap the version in a narrow terminal.
        formatter_class=argparse.RawDescriptionHelpFormatter,
    )
    add = parser.add_argument
    add("inputFile", type=Path, help="a recording, in any format that `avatar animate` reads")
    add("-o", "--output", type=Path, metavar="FILE", help="write here, not to standard output")
    add("-f", "--exportFormat", type=str.lower, choices=RHUBARB_LAYOUTS, default="tsv", help="(default: tsv)")
    add("-d", "--dialogFile", type=Path, metavar="FILE", help="what is said, in English; left aside if it does not fit")
    add(
        "-r",
        "--recognizer",
        type=str.lower,
        choices=("pocketsphinx", "phonetic"),
        default="pocketsphinx",
        help="both use our recognizer; phonetic, for any language, leaves the dialog file aside",
    )
    formats.add_rhubarb_options(parser)
    options.add_channel(parser)
    add("-q", "--quiet", action="store_true", help="show no progress")
    add("--machineReadable", action="store_true", help="write a line of JSON to standard error for each event")
    add("--consoleLevel", type=_level, choices=LEVELS, default="Warn", metavar="LEVEL", help=", ".join(LEVELS))
    add("--logFile", type=Path, metavar="FILE", help="also write the messages here")
    add("--logLevel", type=_level, choices=LEVELS, default="Debug", metavar="LEVEL", help="for the log file")
    add("--threads", type=options.number(int, 1, 2**31), metavar="N", help="accepted; one thread is used")
    add("--version", action="version", version=f"{_INTERFACE} (talking-avatar {__version__} in its place)")
    return parser


def _level(text: str) -> str:
    """Rhubarb's manual says warning, and its program says warn."""
    return text.lower().removesuffix("ing").capitalize()
