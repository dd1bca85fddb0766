"""Who speaks in each recording of the recognizer's work folder, and whose voices are kept out of training."""

import csv
from collections import defaultdict
from collections.abc import Callable
from dataclasses import dataclass, field
from pathlib import Path

from ..recognizer.data import store
from ..recognizer.data.store import Utterance

# These readers of LibriSpeech choose the thresholds. The recognizer's held-out speakers measure the result.
TUNING_READERS = frozenset("700 1221 1686 2094 3570 4153 4970 1089 1650 2300 4515 5105 6467 7021".split())  # noqa: SIM905


@dataclass
class Person:
    """One who is not `named` is a single recording, whose speaker the corpus does not give."""

    name: str
    corpus: str
    named: bool
    utterances: list[Utterance] = field(default_factory=list)

    @property
    def held_out(self) -> bool:
        return any(utterance.held_out for utterance in self.utterances)

    @property
    def tunes(self) -> bool:
        return self.corpus == "librispeech" and self.name in TUNING_READERS


def clients(corpora: Path) -> dict[str, str]:
    """Common Voice's speaker of each clip. One person has the same id in every language."""
    found: dict[str, str] = {}
    for listing in corpora.glob("common-voice/*/validated.tsv"):
        rows = csv.DictReader(listing.read_text("utf-8").splitlines(), delimiter="\t", quoting=csv.QUOTE_NONE)
        found |= {Path(row["path"]).stem: row["client_id"] for row in rows}
    return found


def people(corpora: Path, work: Path) -> list[Person]:
    speaker_of: dict[str, Callable[[str], str | None]] = {
        "librispeech": lambda name: name.split("-")[0],
        "speechocean762": lambda name: name[:5],
        "emodb": lambda name: name[:2],
        "common-voice": clients(corpora).get,
        "common-voice-1": lambda name: None,
    }
    grouped = defaultdict(list)
    for utterance in store.load(work):
        if utterance.corpus in speaker_of and utterance.targets[0].any():
            speaker = speaker_of[utterance.corpus](utterance.name)
            grouped[speaker or utterance.name, utterance.corpus, speaker is not None].append(utterance)
    return [Person(*key, utterances) for key, utterances in grouped.items()]
