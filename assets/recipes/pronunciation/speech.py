"""The recordings that the references and the calibration rest on."""

import json
import subprocess
from collections.abc import Iterator
from dataclasses import dataclass
from pathlib import Path
from typing import Any

import numpy as np

from visemes.engine.recognizers import Recognizer
from visemes.phonetics.languages import SCORED_LANGUAGES
from visemes.pronunciation.hearing import Hearing, hear

from ..recognizer.data.corpora import common_voice, librispeech

# Short ones are most like a lesson's sentences.
_MOST_NATIVE_WORDS, _MOST_SLOWED_WORDS = 22, 10
_TEMPOS, _RATE = (0.5, 0.6, 0.7), 16_000


@dataclass(frozen=True, eq=False)
class Utterance:
    hearing: Hearing
    text: str
    lang: str
    speaker: str
    experts: dict[str, Any] | None = None
    slowed: bool = False


def learners(corpora: Path, recognizer: Recognizer) -> Iterator[Utterance]:
    root = corpora / "speechocean762"
    for row in map(json.loads, (root / "learners-train.jsonl").read_text("utf-8").splitlines()):
        yield Utterance(hear(root / row["audio"], recognizer), row["text"], "en", Path(row["audio"]).parent.name, row)


def natives(corpora: Path, recognizer: Recognizer) -> Iterator[Utterance]:
    """Only speakers whom the recognizer never heard: it is surer of the others than it will be of any user."""
    for number, source in enumerate(librispeech(corpora / "LibriSpeech")):
        if source.held_out and (words := len(source.text.split())) <= _MOST_NATIVE_WORDS:
            speaker = source.path.name.split("-")[0]
            yield Utterance(hear(source.path, recognizer), source.text, "en", speaker)
            if words <= _MOST_SLOWED_WORDS and number % 2:
                yield Utterance(
                    _slowed(source.path, _TEMPOS[number % 3], recognizer), source.text, "en", speaker, slowed=True
                )
    for source in common_voice(corpora / "common-voice"):
        if source.held_out and source.language in SCORED_LANGUAGES:
            yield Utterance(hear(source.path, recognizer), source.text, source.language, source.path.stem)


def _slowed(path: Path, tempo: float, recognizer: Recognizer) -> Hearing:
    """Most slow speakers in the experts' data are poor ones. These show that the two are not the same."""
    options = ["-af", f"atempo={tempo}", "-ar", str(_RATE), "-ac", "1", "-f", "f32le", "-"]
    done = subprocess.run(["ffmpeg", "-nostdin", "-v", "error", "-i", path, *options], capture_output=True, check=True)
    return hear(np.frombuffer(done.stdout, "<f4"), recognizer, _RATE)
