"""A learner's weakest sounds, and the words and sentences that train them."""

from collections import Counter, defaultdict
from collections.abc import Iterable, Iterator, Sequence
from dataclasses import dataclass
from functools import lru_cache
from itertools import groupby
from statistics import fmean

import visemes

from ..lessons.lesson import Lesson
from ..texts import bare
from .attempts import GOOD_SCORE, Attempt, Sound

# Only a sound's latest tries count, so that one which has been learned leaves the list.
_RECENT_TRIES = 12
# Sounds are ranked as if each had also been said well this often, so that one slip does not head the list.
_PRIOR_TRIES = 2
_SOUNDS, _WORDS, _SENTENCES = 4, 4, 2


@dataclass(frozen=True)
class Proposal:
    phone: str
    score: float  # the mean of its recent tries
    tries: int
    heard: str | None  # what most often took its place: another phone, itself if none did, or None for nothing
    words: tuple[str, ...]
    sentences: tuple[str, ...]


@dataclass(frozen=True)
class WeakSound:
    phone: str
    score: float
    tries: list[Sound]

    @property
    def heard(self) -> str | None:
        return usual_substitute(self.phone, (sound.heard for sound in self.tries))


def usual_substitute(phone: str, heard: Iterable[str | None]) -> str | None:
    """What most often took the phone's place, or the phone itself if nothing did."""
    substitutes = Counter(it for it in heard if it != phone)
    return substitutes.most_common(1)[0][0] if substitutes else phone


def propose(attempts: Sequence[Attempt], lesson: Lesson, *, plain: bool = False) -> list[Proposal]:
    """Weakest first. `attempts` are oldest first."""
    own = [attempt for attempt in attempts if attempt.lang == lesson.lang]
    return [_proposal(weak, lesson) for weak in weak_sounds(own, plain=plain)[:_SOUNDS]]


def weak_sounds(attempts: Sequence[Attempt], *, plain: bool = False) -> list[WeakSound]:
    """Weakest first, from one learner's attempts in one language."""
    tries: dict[str, list[Sound]] = defaultdict(list)
    for attempt in attempts:
        for sound in _evidence(attempt):
            tries[sound.phone].append(sound)
    recent = {phone: sounds[-_RECENT_TRIES:] for phone, sounds in tries.items()}
    scores = {phone: [it.plain_score if plain else it.score for it in sounds] for phone, sounds in recent.items()}
    weak = [phone for phone in scores if fmean(scores[phone]) < GOOD_SCORE]
    weak.sort(key=lambda phone: fmean(scores[phone] + [GOOD_SCORE] * _PRIOR_TRIES))
    return [WeakSound(phone, fmean(scores[phone]), recent[phone]) for phone in weak]


def _evidence(attempt: Attempt) -> Iterator[Sound]:
    """The sounds that count toward proposals. Unsure sounds and skipped words say nothing about the learner."""
    for _, group in groupby(attempt.sounds, lambda sound: sound.word):
        sounds = list(group)
        if len(sounds) == 1 or any(sound.heard for sound in sounds):
            yield from (sound for sound in sounds if sound.verdict != "unsure")


def _proposal(weak: WeakSound, lesson: Lesson) -> Proposal:
    phone, heard, tries = weak.phone, weak.heard, weak.tries
    counts = {it: sum(phones.count(phone) for _, phones in _words(it.text, lesson.lang)) for it in lesson.sentences}
    # Best is a sentence that sets the sound against the one that the learner makes in its place.
    ranked = sorted(
        (sentence for sentence, count in counts.items() if count),
        key=lambda it: (phone not in it.sounds, heard not in it.sounds, -counts[it]),
    )
    missed = [bare(it.word) for it in sorted(tries, key=lambda it: it.score)[:2] if it.score < GOOD_SCORE]
    fresh = [word for it in ranked for word, phones in _words(it.text, lesson.lang) if phone in phones]
    words = tuple(dict.fromkeys(filter(None, missed + fresh)))[:_WORDS]
    return Proposal(phone, weak.score, len(tries), heard, words, tuple(it.text for it in ranked[:_SENTENCES]))


@lru_cache(maxsize=4096)
def _words(text: str, lang: str) -> list[tuple[str, tuple[str, ...]]]:
    words = visemes.pronounce(text, lang=lang)
    return [(bare(word.text), word.pronunciations[0].phones) for word in words if word.pronunciations]
