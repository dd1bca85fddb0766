"""The base of every command's argument parser. argparse would let a repeated option drop its first value unseen."""

import argparse
from pathlib import Path
from typing import Any

from ..terminal import messages

# Options that name a file or a voice without being of type Path.
_NAMING_METAVARS = ("FILE", "VOICE", "MODEL")
# These are paths too, but they are not inputs, so a script may override them.
_DESTINATIONS = ("output", "out_dir", "data_dir")


class Parser(argparse.ArgumentParser):
    def __init__(self, **settings: Any) -> None:
        super().__init__(**settings)
        for action in (None, "store"):
            self.register("action", action, _StoreOnce)


class _StoreOnce(argparse.Action):
    """Handles a repeated option.

    A second input file is an error, since the user expects both to be used. A repeated setting only gets a warning,
    since scripts override settings on purpose.
    """

    _stored_in: argparse.Namespace | None = None

    def __call__(self, parser: object, args: argparse.Namespace, value: Any, flag: str | None = None) -> None:
        if flag and self._stored_in is args and (first := getattr(args, self.dest)) != value:
            if self.dest not in _DESTINATIONS and (self.type is Path or self.metavar in _NAMING_METAVARS):
                raise argparse.ArgumentError(self, f"takes one value, but {first} and {value} were given")
            messages.warning(f"{flag} is given more than once; the last one counts")
        self._stored_in = args
        setattr(args, self.dest, value)
