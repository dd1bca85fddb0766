"""Measures each syllable of EmoDB's recordings, from the corpus's own syllable and phone labels."""

import re
from collections.abc import Iterator
from dataclasses import dataclass
from difflib import SequenceMatcher
from itertools import pairwise
from pathlib import Path

import numpy as np
import soundfile

from visemes.synthesis.prosody.emotions import BANDS_HZ, STRESSED, WEAK, Change
from visemes.synthesis.prosody.vocoder import AnalysedSpeech
from visemes.util.arrays import Doubles

EMOTION_OF_LETTER = {"N": "neutral", "F": "happy", "T": "sad", "W": "angry", "A": "fear"}
# In the corpus's spelling. Capitals mark the stress of content words, which is what a typed text gives us.
SENTENCES = {
    "a01": "der LA pen LIEGT auf dem EIS schrank",
    "a02": "das WILL sie am MITT woch AB ge ben",
    "a04": "HEU te A bend KÖNN te ich es ihm SA gen",
    "a05": "das SCHWAR ze BLATT pa PIER be FIN det sich da O ben NE ben dem HOLZ stück",
    "a07": "in SIE ben STUN den WIRD es so weit SEIN",
    "b01": "was SIND denn das für TÜ ten die da UN ter dem TISCH ste hen",
    "b02": "sie HA ben es ge RA de HOCH ge TRA gen und JETZT ge hen sie wie der RUN ter",
    "b03": "an den WO chen en den bin ich jetzt IM mer nach HAU se ge FAH ren und HA be AG nes be SUCHT",
    "b09": "ich WILL das e ben WEG brin gen und DANN mit KARL was TRIN ken ge hen",
    "b10": "die WIRD auf dem PLATZ sein wo wir sie IM mer HIN le gen",
}
_VOWEL = re.compile(r"[aeiouyAEIOUY@689]")
_PAUSE = "("
_WINDOW = 512
_SHORTEST = 0.01
_HIGHEST_HZ = 7600

Span = tuple[str, float, float]


@dataclass(frozen=True)
class Take:
    """`syllables` is (syllables, Change), with NaN for what was not said or has no pitch."""

    actor: str
    sentence: str
    emotion: str
    speech_seconds: float
    pause_seconds: float
    syllables: Doubles
    timbre: Doubles


def pattern_of(sentence: str) -> str:
    return "".join(STRESSED if syllable.isupper() else WEAK for syllable in SENTENCES[sentence].split())


def takes(corpus: Path) -> Iterator[Take]:
    for path in sorted(corpus.glob("wav/*.wav")):
        phones = _spans(corpus / "lablaut" / f"{path.stem}xx.lablaut", r"^ *([\d.]+) +-?\d+ ([^\s+-]+)")
        said = _spans(corpus / "silb" / f"{path.stem}.silb", r"^ *([\d.]+)\s+(\S+)")
        # A few label files are empty or missing.
        if path.stem[5] in EMOTION_OF_LETTER and phones and said:
            yield _measured(path, phones, said)


def _measured(path: Path, phones: list[Span], said: list[Span]) -> Take:
    name = path.stem
    samples, rate = soundfile.read(path, dtype="float32")
    recording = AnalysedSpeech(samples, rate)
    semitones = 12 * np.log2(np.where(recording.pitch > 0, recording.pitch, np.nan))
    written = SENTENCES[name[2:5]].lower().split()
    rows, spectra = np.full((len(written), len(Change)), np.nan), []
    matcher = SequenceMatcher(None, written, [label for label, _, _ in said], autojunk=False)
    for first, first_said, count in matcher.get_matching_blocks():
        for row, (_, start, end) in zip(rows[first : first + count], said[first_said:], strict=False):
            vowels = [(a, b) for label, a, b in phones if _VOWEL.match(label) and start < (a + b) / 2 < end]
            if not vowels or vowels[-1][1] - vowels[0][0] < _SHORTEST:
                continue
            begin, finish = vowels[0][0], vowels[-1][1]
            parts = np.diff([start, begin, finish, end])
            row[: Change.EARLY_PITCH] = np.log(np.where(parts >= _SHORTEST, parts, np.nan))
            # A recording that was cut short still has all its durations, in the labels.
            if finish > len(samples) / rate:
                continue
            halves = np.array_split(semitones[(begin <= recording.moments) & (recording.moments < finish)], 2)
            row[Change.EARLY_PITCH : Change.LOUDNESS] = [_median(half) for half in halves]
            vowel = samples[round(begin * rate) : round(finish * rate)]
            row[Change.LOUDNESS] = 10 * np.log10(np.square(vowel).mean())
            spectra.append(_bands(vowel, rate))
    pauses = sum(end - start for label, start, end in said if label == _PAUSE)
    emotion = EMOTION_OF_LETTER[name[5]]
    return Take(name[:2], name[2:5], emotion, said[-1][2] - said[0][1] - pauses, pauses, rows, np.mean(spectra, axis=0))


def _spans(path: Path, line: str) -> list[Span]:
    """Each label is at the start of its stretch, and a full stop ends the last."""
    marks = re.findall(line, path.read_text("latin-1"), re.MULTILINE) if path.exists() else []
    return [(label, float(start), float(end)) for (start, label), (end, _) in pairwise(marks)]


def _median(values: Doubles) -> float:
    known = values[np.isfinite(values)]
    return float(np.median(known)) if len(known) else np.nan


def _bands(vowel: Doubles, rate: int) -> Doubles:
    """Each band's share of the power, in decibels."""
    size = max(len(vowel), _WINDOW)
    power = np.abs(np.fft.rfft(vowel * np.hanning(len(vowel)), size)) ** 2
    edges = np.sqrt(np.multiply(BANDS_HZ[:-1], BANDS_HZ[1:]))
    hertz = np.fft.rfftfreq(size, 1 / rate)
    bands = np.bincount(np.searchsorted(edges, hertz), power * (hertz < _HIGHEST_HZ))
    return np.asarray(10 * np.log10(bands / bands.sum()))
