"""python -m assets.recipes.fitting CORPORA [PART...]: fits again all that depends on the recognizers' weights."""

import argparse
import subprocess
import sys
from collections.abc import Callable
from pathlib import Path

from visemes.phonetics.fitted import FITTED_PATH, Constants, fitted
from visemes.util.storage import jsonio

from . import boundaries, mouth, shouts, votes


def _run(recipe: str, *arguments: str | Path) -> None:
    """In a process of its own, which loads what the parts before it wrote."""
    subprocess.run([sys.executable, "-m", f"assets.recipes.{recipe}", *arguments], check=True)


def _store(constants: Constants) -> None:
    """They replace those of the same kinds, such as every target."""
    kinds = {name.split()[0] for name in constants}
    kept = {name: values for name, values in fitted().items() if name.split()[0] not in kinds}
    lines = [jsonio.encode({name: values})[1:-1] for name, values in sorted({**kept, **constants}.items())]
    FITTED_PATH.write_bytes(b"{\n%s\n}\n" % b",\n".join(lines))
    fitted.cache_clear()


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("corpora", type=Path, help="holds LibriSpeech, common-voice, speechocean762 and emodb")
    parser.add_argument("parts", nargs="*", metavar="PART", help="only these")
    parser.add_argument("--validate", action="store_true", help="also measure, leaving speakers out")
    args = parser.parse_args()
    corpora, validate = args.corpora, args.validate
    parts: dict[str, Callable[[], None]] = {
        "network": lambda: _run("recognizer.fast.export"),
        "shouts": lambda: _store(shouts.fitted(corpora)),
        "votes": lambda: _store(votes.fitted(validate=validate)),
        "mouth": lambda: _store(mouth.fitted(validate=validate)),
        "boundaries": lambda: _store(boundaries.fitted(validate=validate)),
        "styles": lambda: _run("styles", corpora / "emodb", corpora / "LibriSpeech"),
        "sample": lambda: _run("sample_words"),
        "pronunciation": lambda: _run("pronunciation", corpora, *["--validate"] * validate),
    }
    if unknown := set(args.parts) - parts.keys():
        parser.error(f"{', '.join(unknown)}: not a part; use {', '.join(parts)}")
    for name, part in parts.items():
        if name in args.parts or not args.parts:
            part()
            _run("model")


if __name__ == "__main__":
    main()
