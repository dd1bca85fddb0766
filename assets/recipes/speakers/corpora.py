"""Who speaks in each recording of the corpora, and whose voices are kept out of training."""

import csv
from collections import defaultdict
from collections.abc import Callable, Iterator
from dataclasses import dataclass, field
from pathlib import Path
from typing import Literal

from ..recognizer.data.corpora import READERS, Source

# `tune` speakers choose the thresholds, and `test` speakers give the published figures.
Split = Literal["train", "tune", "test"]

TUNING_READERS = frozenset("700 1221 1686 2094 3570 4153 4970 1089 1650 2300 4515 5105 6467 7021".split())  # noqa: SIM905
_TESTED_LANGUAGES = ("es", "eu")


@dataclass
class Speaker:
    """If the corpus does not say who speaks, each recording is a Speaker of its own, with `named` false."""

    name: str
    corpus: str
    named: bool
    sources: list[Source] = field(default_factory=list)

    @property
    def split(self) -> Split:
        held_out = [source for source in self.sources if source.held_out]
        if any(self.corpus == "librispeech" or source.language in _TESTED_LANGUAGES for source in held_out):
            return "test"
        tunes = {"librispeech": self.name in TUNING_READERS, "speechocean762": self.name.endswith("5")}
        return "tune" if held_out or tunes.get(self.corpus) else "train"


def clients(corpora: Path) -> dict[str, str]:
    """Common Voice's speaker of each clip. One person has the same id in every language."""
    found: dict[str, str] = {}
    for listing in corpora.glob("common-voice/*/validated.tsv"):
        rows = csv.DictReader(listing.read_text("utf-8").splitlines(), delimiter="\t", quoting=csv.QUOTE_NONE)
        found |= {Path(row["path"]).stem: row["client_id"] for row in rows}
    return found


def _an4(root: Path) -> Iterator[Source]:
    """Its speakers share one microphone, so only their voices tell them apart."""
    for path in sorted(root.glob("wav/*/*/*.wav")):
        yield Source(path, "an4", "en", held_out=path.parts[-3] == "an4test_clstk")


def speakers(corpora: Path) -> list[Speaker]:
    speaker_of: dict[str, Callable[[str], str | None]] = {
        "LibriSpeech": lambda name: name.split("-")[0],
        "speechocean762": lambda name: name[:5],
        "emodb": lambda name: name[:2],
        "an4": lambda name: name.split("-")[1],
        "common-voice": clients(corpora).get,
        "common-voice-1": lambda name: None,
    }
    grouped = defaultdict(list)
    for folder, named in speaker_of.items():
        for source in (READERS | {"an4": _an4})[folder](corpora / folder):
            name = named(source.path.stem)
            grouped[name or source.path.stem, source.corpus, name is not None].append(source)
    return [Speaker(*key, sources) for key, sources in grouped.items()]
