"""avatar doctor: what works in this installation, and what to install for the rest."""

import argparse
import io
import platform
import re
import sys

from ... import __version__
from ..terminal import messages


def add_arguments(parser: argparse.ArgumentParser) -> None:
    parser.epilog = (
        "It uses no network. The exit status is 1 if anything is broken; a missing extra does not count as broken."
    )


def run(args: argparse.Namespace) -> int:
    from ...doctor import examine

    if isinstance(sys.stdout, io.TextIOWrapper):
        sys.stdout.reconfigure(errors="backslashreplace")
    system = f"{platform.system()} {platform.machine()}"
    print(f"avatar {__version__}, Python {platform.python_version()}, {system}\n", flush=True)
    messages.status("Trying each part...")
    results = list(examine())
    messages.status("")
    for result in results:
        print(f"{result.state:9}{result.name:11}for {result.serves}")
        # Each command ends a line and is never wrapped, so that it can be copied.
        for line in re.split(r"; (?=run `)|(?<=`)\. ", result.detail):
            print(f"{'':20}{messages.printable(line)}")

    broken = [each.name for each in results if each.state == "broken"]
    missing = [each for each in results if each.state == "missing"]
    absent = {
        "Extras that are not installed": [each.name for each in missing if each.is_extra],
        "Models that are not downloaded": [each.name for each in missing if not each.is_extra],
    }
    verdict = f"Broken: {', '.join(broken)}." if broken else "All that is installed works."
    print(f"\n{verdict}", *(f"{what}: {', '.join(names)}." for what, names in absent.items() if names))
    return 1 if broken else 0
