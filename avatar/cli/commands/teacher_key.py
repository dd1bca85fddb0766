"""avatar teacher-key: makes the key that opens the trainer's view of the class."""

import argparse
from pathlib import Path

from ..terminal import messages


def add_arguments(parser: argparse.ArgumentParser) -> None:
    parser.epilog = "Only its hash is stored, so keep it somewhere safe. A running server accepts it at once."
    parser.add_argument("--data-dir", type=Path, metavar="DIR", help="the data folder that `avatar serve` uses")


def run(args: argparse.Namespace) -> int:
    from ... import resources
    from ...tutor.learners.locks import Locks

    folder = args.data_dir or resources.data_folder()
    print(Locks(folder).new_teacher_key(), flush=True)
    messages.note(f"this is now the only key for the class in {folder}. Enter it in /trainer, under For teachers")
    return 0
