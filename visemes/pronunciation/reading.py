"""An attempt, aligned with its text and measured phone by phone."""

from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np
from numpy.typing import NDArray

from ..alignment import AlignedWord, Evidence, Token, tokens_of
from ..alignment.durations import TYPICAL_FRAMES
from ..alignment.scores import frame_scores, log_posteriors
from ..alignment.words import chain
from ..phonetics.phones import LANGUAGE_PHONES, PHONES, SILENCE
from ..text import Lexicon
from ..util.arrays import Floats, Indices
from ..util.errors import InputError
from .placing import placed
from .rivals import rival_gains


@dataclass(frozen=True, eq=False)
class Reading:
    """The arrays have a row for each phone of the words that were said."""

    lang: str
    evidence: Evidence
    words: list[AlignedWord]
    phones: Indices
    before: Indices  # the phone before it, or SILENCE
    after: Indices
    word: Indices  # its word, among `words`
    place: Indices  # its place in the word
    frames: Indices  # (phones, 2): its first frame, and the one after its last
    pace: float  # how many times longer the phones last than is typical
    acoustic: Floats  # its mean log posterior
    duration: Floats  # the log of its length, over the typical length at this pace
    gains: Floats  # (phones, PHONES), from `rival_gains`, at the typical pace. Foreign phones have -inf

    @property
    def ends_word(self) -> Indices:
        return np.diff(self.word, append=-1).astype(bool).astype(np.intp)

    @property
    def share_said(self) -> float:
        """Of the text's phones, those in words that were not left out."""
        left_out = [word.token.variants[0] for word in self.words if word.token.variants and not word.said]
        return len(self.phones) / (len(self.phones) + sum(len(way.phones) for way in left_out))


def checked_tokens(text: str, lang: str, lexicon: Lexicon | None = None) -> list[Token]:
    """Without casual forms, which would forgive the very endings that learners drop."""
    tokens = tokens_of(text, lang=lang, lexicon=lexicon, casual=False)
    if not any(token.variants for token in tokens):
        raise InputError("the text has no words; give the sentence that was to be said")
    return tokens


def read(evidence: Evidence, tokens: Sequence[Token], lang: str) -> Reading:
    words = placed(evidence, tokens, lang)
    sounds, bounds, _ = chain(words, len(evidence))
    spoken, said = sounds != SILENCE, [(index, word) for index, word in enumerate(words) if word.said]
    phones, neighbours = sounds[spoken], np.pad(sounds, 1, constant_values=SILENCE)
    places = [(index, place) for index, word in said for place in range(len(word.bounds) - 1)]
    slices = [words[index].frames(place) for index, place in places]
    frames = np.array([(part.start, part.stop) for part in slices], np.intp).reshape(-1, 2)

    lengths = np.concatenate([np.zeros(0), *(np.diff(word.bounds) for _, word in said)])
    stretch = np.log(np.maximum(lengths, 1) / TYPICAL_FRAMES[phones])
    # The middle half, since a phone that was left out, or drawn out, says little of the pace.
    log_pace = float(np.sort(stretch)[len(stretch) // 4 : len(stretch) - len(stretch) // 4].mean()) if said else 0.0
    pace = float(np.exp(log_pace))

    gains = rival_gains(frame_scores(evidence, lang), sounds, bounds) / np.float32(max(pace, 1))
    gains[:, [phone.symbol not in LANGUAGE_PHONES[lang] for phone in PHONES]] = -np.inf
    acoustic = means(log_posteriors(evidence.posteriors), frames)[np.arange(len(phones)), phones]
    word, place = np.array(places, np.intp).reshape(-1, 2).T
    before, after, duration = neighbours[:-2][spoken], neighbours[2:][spoken], (stretch - log_pace).astype(np.float32)
    return Reading(lang, evidence, words, phones, before, after, word, place, frames, pace, acoustic, duration, gains)


def means(values: Floats, frames: Indices) -> Floats:
    """Of (frames, columns), over each phone."""
    sums: NDArray[np.float64] = np.vstack((np.zeros(values.shape[1]), values))
    sums.cumsum(0, out=sums)
    found: Floats = ((sums[frames[:, 1]] - sums[frames[:, 0]]) / np.maximum(np.diff(frames), 1)).astype(np.float32)
    return found
