"""Adds synthetic speech to the corpora: eSpeak NG's voices reading words drawn from the training text."""

import argparse
import random
import subprocess
from pathlib import Path

from ..labels.lexicon import words_of
from .corpora import READERS

SENTENCES = {"es": 250, "eu": 400, "en": 100, "fr": 150, "de": 100}
VARIANTS = ("m1", "m2", "m3", "m4", "m7", "f1", "f2", "f3", "f4", "klatt", "klatt2", "klatt3", "")


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("corpora", type=Path)
    corpora = parser.parse_args().corpora
    sources = [source for folder, read in READERS.items() for source in read(corpora / folder) if not source.held_out]
    rng = random.Random(0)
    for language, count in SENTENCES.items():
        words = [word for source in sources if source.language == language for word in words_of(source.text)]
        folder = corpora / "synthetic" / language / "espeak"
        folder.mkdir(parents=True, exist_ok=True)
        for number in range(count):
            text = " ".join(rng.choices(words, k=rng.randint(5, 10)))
            voice = f"{'en-us' if language == 'en' else language}+{rng.choice(VARIANTS)}".rstrip("+")
            manner = ["-v", voice, "-s", str(rng.randint(130, 200)), "-p", str(rng.randint(25, 75))]
            subprocess.run(["espeak-ng", *manner, "-w", folder / f"{number}.wav"], input=text, text=True, check=True)
            (folder / f"{number}.txt").write_text(text, "utf-8")


if __name__ == "__main__":
    main()
