"""The real recordings that the models are fitted to."""

import json
from collections.abc import Iterable, Iterator
from dataclasses import dataclass, field
from pathlib import Path
from typing import Any

import numpy as np

from visemes.audio.sources import Audio
from visemes.engine.recognizers import ACCURATE, FAST, recognizer_for
from visemes.pronunciation.measurement.analysis import Analysis, analyse

from ..recognizer.data import corpora

# Short ones are most like a lesson's sentences.
_MOST_WORDS = 20
_FROM_EACH_CORPUS = 600
# One recording in this many is heard by the fast recognizer, so that the models suit both.
_FAST_EVERY = 4


@dataclass(frozen=True, eq=False)
class Take:
    """`moved` has the stressed syllable of each word, by its index, that was said with the wrong one."""

    analysis: Analysis
    text: str
    lang: str
    speaker: str
    experts: dict[str, Any] | None = None
    moved: dict[int, int] = field(default_factory=dict)


def heard(audio: Audio, number: int, sample_rate: int | None = None) -> Analysis:
    return analyse(audio, recognizer_for(ACCURATE if number % _FAST_EVERY else FAST), sample_rate)


def learners(root: Path) -> Iterator[Take]:
    """Every second one, which is plenty for so few weights."""
    lines = (root / "speechocean762/learners-train.jsonl").read_text("utf-8").splitlines()
    for number, row in list(enumerate(map(json.loads, lines)))[::2]:
        path = root / "speechocean762" / row["audio"]
        yield Take(heard(path, number), row["text"], "en", path.parent.name, row)


def natives(root: Path) -> Iterator[Take]:
    """None of the speakers that are held out for measuring."""
    for sources in (
        corpora.librispeech(root / "LibriSpeech"),
        corpora.common_voice_1(root / "common-voice-1"),
        (source for source in corpora.common_voice(root / "common-voice") if source.language == "es"),
        (source for source in corpora.paired_files(root / "paired") if source.language == "es"),
    ):
        for number, source in enumerate(_chosen(sources)):
            speaker = source.path.name.split("-")[0] if source.corpus == "librispeech" else source.path.stem
            yield Take(heard(source.path, number), source.text, source.language, f"{source.corpus} {speaker}")


def _chosen(sources: Iterable[corpora.Source]) -> list[corpora.Source]:
    usable = [source for source in sources if not source.held_out and 0 < len(source.text.split()) <= _MOST_WORDS]
    return [usable[index] for index in np.random.default_rng(0).permutation(len(usable))[:_FROM_EACH_CORPUS]]
