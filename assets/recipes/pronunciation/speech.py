"""The recordings from which the detector, the references and the calibration are fitted."""

import csv
import json
import subprocess
import zlib
from collections import defaultdict
from collections.abc import Iterable, Iterator
from dataclasses import dataclass, replace
from functools import cache
from itertools import chain, islice, zip_longest
from pathlib import Path
from typing import Any

import numpy as np
import soxr

from visemes.text.accents import AMERICAN, BRITISH
from visemes.util.arrays import Floats
from visemes.util.timing import SAMPLE_RATE

from ..recognizer.augmentation import sounds
from ..recognizer.data import corpora as readers
from ..recognizer.data.prepare import decode
from .planting import Edit

MISREAD, SYNTHETIC_INDEX = "misread", "recordings.jsonl"
# Short ones are most like a lesson's sentences.
_MOST_WORDS, _MOST_SLOWED_WORDS = 22, 10
_TEMPOS = (0.5, 0.6, 0.7)
_ACCENTS = {"us": AMERICAN, "canada": AMERICAN, "england": BRITISH}
# These have five plain vowels or nearly, so they add real speakers for the sounds of Spanish and Basque.
_KINDRED_LANGUAGES = ("ca", "it", "eo", "ia", "ro", "el", "id")
# So many recordings of each kind are used, where the corpora have them.
_BOOK_LINES, _STUDIO_LINES, _PROMPTS = 3800, 400, 250
# There is so little real Spanish and Basque that each clip is heard several times, in other voices and rooms.
_IBERIAN_COPIES = 5


@dataclass(frozen=True, eq=False)
class Recording:
    path: Path
    text: str
    lang: str
    speaker: str
    accent: str | None = None
    experts: dict[str, Any] | None = None
    tempo: float = 1.0
    # For a synthetic voice: how it was told to depart from the text, by token.
    said: dict[int, Edit] | None = None
    # The language of the text, where it only stands in for `lang`.
    kindred: str | None = None

    @property
    def sets_thresholds(self) -> bool:
        """The benchmark measures Spanish and Basque on the other unheard speakers."""
        return self.lang == "en" or zlib.crc32(self.speaker.encode()) % 2 == 0

    def samples(self) -> Floats:
        if self.tempo == 1:
            return np.divide(decode(self.path), 32768, dtype=np.float32)
        options = ["-af", f"atempo={self.tempo}", "-ar", str(SAMPLE_RATE), "-ac", "1", "-f", "f32le", "-"]
        command = ["ffmpeg", "-nostdin", "-v", "error", "-i", str(self.path), *options]
        return np.frombuffer(subprocess.run(command, capture_output=True, check=True).stdout, "<f4")


def learners(corpora: Path) -> Iterator[Recording]:
    root = corpora / "speechocean762"
    for row in map(json.loads, (root / "learners-train.jsonl").read_text("utf-8").splitlines()):
        yield Recording(root / row["audio"], row["text"], "en", Path(row["audio"]).parent.name, experts=row)


def unheard_natives(corpora: Path) -> Iterator[Recording]:
    """Speakers outside the recognizers' training data, since posteriors on training speakers are overconfident."""
    for number, source in enumerate(readers.librispeech(corpora / "LibriSpeech")):
        if source.held_out and (words := len(source.text.split())) <= _MOST_WORDS:
            yield (recording := Recording(source.path, source.text, "en", source.path.name.split("-")[0]))
            # Most slow speakers in the experts' data are poor ones. These show that the two are not the same.
            if words <= _MOST_SLOWED_WORDS and number % 2:
                yield replace(recording, tempo=_TEMPOS[number % 3])
    yield from unheard_iberians(corpora)


def unheard_iberians(corpora: Path) -> list[Recording]:
    return [one for lang in ("es", "eu") for one in _common_voice(corpora, lang, held_out=True)]


def natives(corpora: Path, share: float) -> Iterator[Recording]:
    """The natives that the detector is trained on. `share` takes only a part of each kind."""
    books = [one for one in readers.librispeech(corpora / "LibriSpeech") if not one.held_out]
    lines = [_recording(one, one.path.name.split("-")[0]) for one in books if len(one.text.split()) <= _MOST_WORDS]
    studio = [_recording(one, one.path.parts[-3]) for one in readers.arctic(corpora / "cmu_arctic")]
    prompts = [_recording(one, "asterisk") for one in readers.asterisk(corpora / "asterisk") if one.language == "es"]
    iberian = [one for lang in ("es", "eu") for one in _common_voice(corpora, lang)]
    read = [_recording(one, one.corpus) for one in readers.paired_files(corpora / "paired") if one.language == "es"]
    kindred = [
        replace(one, lang="es", kindred=lang) for lang in _KINDRED_LANGUAGES for one in _common_voice(corpora, lang)
    ]
    kinds = [
        _by_turns(lines)[:_BOOK_LINES],
        _by_turns(studio)[:_STUDIO_LINES],
        list(_with_accents(corpora / "common-voice-1")),
        [one for one in prompts if 2 <= len(one.text.split()) <= _MOST_WORDS][:_PROMPTS],
        iberian * _IBERIAN_COPIES,
        [one for one in read if one.text] * 2,
        [kindred[index] for index in np.random.default_rng(0).permutation(len(kindred))],
    ]
    return chain.from_iterable(islice(kind, round(share * len(kind))) for kind in kinds)


def synthetic(folder: Path) -> Iterator[Recording]:
    """What the synthesize recipe wrote."""
    for row in map(json.loads, (folder / SYNTHETIC_INDEX).read_text("utf-8").splitlines()):
        said = {index: Edit(*edit) for index, *edit in row["edits"]}
        yield Recording(folder / row["audio"], row["text"], row["lang"], row["voice"], row["accent"], said=said)


def augmented(samples: Floats, random: np.random.Generator) -> Floats:
    """In another voice, room and microphone, but one that is still fit for a lesson."""
    if random.random() < 0.7:
        samples = soxr.resample(samples, SAMPLE_RATE * random.uniform(0.86, 1.16), SAMPLE_RATE, "MQ")
    if random.random() < 0.25:
        samples = sounds.room(samples, random.uniform(0.15, 0.5), random.uniform(-2, 12), random)
    if random.random() < 0.5:
        samples = samples + np.float32(random.uniform(-0.9, 0.9)) * np.roll(samples, 1)
    if random.random() < 0.5:
        samples = sounds.mix(samples, sounds.hiss(len(samples), random), random.uniform(15, 40))
    return samples * np.float32(0.5 / (np.abs(samples).max() + 1e-9))


def _recording(source: readers.Source, speaker: str) -> Recording:
    return Recording(source.path, source.text, source.language, speaker)


def _common_voice(corpora: Path, lang: str, *, held_out: bool = False) -> Iterator[Recording]:
    if (listing := corpora / "common-voice" / lang / "validated.tsv").exists():
        rows = csv.DictReader(listing.read_text("utf-8").splitlines(), delimiter="\t", quoting=csv.QUOTE_NONE)
        speakers = {row["path"]: row["client_id"] for row in rows}
        for source in _clips(corpora):
            if source.language == lang and source.text and source.held_out == held_out:
                yield _recording(source, speakers[source.path.name])


@cache
def _clips(corpora: Path) -> list[readers.Source]:
    return list(readers.common_voice(corpora / "common-voice"))


def _by_turns(recordings: Iterable[Recording]) -> list[Recording]:
    """Each speaker's first, then each one's second, and so on."""
    speakers = defaultdict(list)
    for recording in recordings:
        speakers[recording.speaker].append(recording)
    return [one for turn in zip_longest(*speakers.values()) for one in turn if one]


def _with_accents(root: Path) -> Iterator[Recording]:
    """Only the first release of Common Voice has its speakers' accents here."""
    for listing in sorted(root.glob("cv-valid-*.csv")):
        for row in csv.DictReader(listing.read_text("utf-8").splitlines()):
            if accent := _ACCENTS.get(row["accent"]):
                yield Recording(root / row["filename"], row["text"], "en", row["filename"], accent)
