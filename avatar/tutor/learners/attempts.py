"""What is stored of one attempt, and whether it counts as right."""

from collections.abc import Iterator
from dataclasses import dataclass
from datetime import UTC, datetime
from typing import Literal

import visemes

from ..lessons.lesson import Sentence
from ..texts import bare, check_language

Verdict = Literal["right", "unsure", "wrong"]

GOOD_SCORE = 8.0
# A sound from an earlier release has no verdict, and is judged by its score.
_WRONG_BELOW = 7.0


@dataclass(frozen=True)
class Sound:
    word: str
    phone: str
    heard: str | None  # None if it was left out
    score: float
    plain_score: float
    verdict: Verdict | None = None
    added_before: str | None = None  # phones that the word does not have, with spaces between them
    added_after: str | None = None  # only on a word's last sound
    stress: Verdict | None = None  # of its word, if that was judged

    @property
    def judged(self) -> Verdict:
        if self.verdict:
            return self.verdict
        return "wrong" if self.score < _WRONG_BELOW else "unsure" if self.score < GOOD_SCORE else "right"


@dataclass(frozen=True)
class Attempt:
    """Attempts from earlier releases lack the fields that have defaults."""

    time: str  # ISO 8601, in UTC
    lang: str
    text: str
    score: float
    plain_score: float
    sounds: tuple[Sound, ...]
    recognizer: str | None = None  # the id of the model that scored it
    accent: str | None = None
    fluency: float | None = None
    prosody: float | None = None
    completeness: float | None = None

    @classmethod
    def of(cls, report: "visemes.Report", plain: "visemes.Report", *, lang: str) -> "Attempt":
        """An attempt made now, from the calibrated and the plain report of one recording."""
        sounds = tuple(sound for words in zip(report.words, plain.words, strict=True) for sound in _sounds(*words))
        now = datetime.now(UTC).isoformat(timespec="seconds")
        about = (report.recognizer, report.accent, report.fluency, report.prosody, report.completeness)
        return cls(now, check_language(lang), report.text, report.score, plain.score, sounds, *about)

    def verdict(self, sentence: Sentence | None = None) -> Verdict:
        """It is "right" only if no word was wrong and the sounds that `sentence` trains were surely right.

        A text that trains no sound in particular trains them all.
        """
        if any(it.judged == "wrong" or it.stress == "wrong" or it.added_before or it.added_after for it in self.sounds):
            return "wrong"
        targets = self.sounds
        if sentence and sentence.sounds:
            pair = set(map(bare, sentence.pair))
            targets = tuple(it for it in targets if it.phone in sentence.sounds or bare(it.word) in pair)
        is_sure = all(it.judged == "right" and it.stress != "unsure" for it in targets)
        return "right" if is_sure and self.score >= GOOD_SCORE else "unsure"


def _sounds(word: "visemes.WordScore", plain: "visemes.WordScore") -> Iterator[Sound]:
    def added(before: int) -> str | None:
        return " ".join(it.phone for it in word.added if it.before == before) or None

    stress: Verdict | None = None
    if word.stress and word.stress.heard is not None:
        stress = "right" if word.stress.heard == word.stress.expected else "wrong"
    elif word.stress and word.verdict == "unsure":
        stress = "unsure"
    for place, (it, plain_phone) in enumerate(zip(word.phones, plain.phones, strict=True)):
        after = added(place + 1) if place + 1 == len(word.phones) else None
        yield Sound(word.word, it.phone, it.heard, it.score, plain_phone.score, it.verdict, added(place), after, stress)
