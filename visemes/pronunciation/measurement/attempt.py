"""A learner's attempt at a text, aligned with that text and measured phone by phone."""

from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np

from ...alignment import AlignedWord, Evidence, Token
from ...alignment.search.scores import frame_scores, log_posteriors
from ...alignment.words import chain, skipped_phones
from ...phonetics.durations import TYPICAL_FRAMES
from ...phonetics.phones import IS_VOWEL, SILENCE
from ...util.arrays import Doubles, Floats, Indices
from .expected import Form
from .likelihood_ratios import insertion_gains, substitution_gains
from .placing import place_text


@dataclass(frozen=True, eq=False)
class Attempt:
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
    gains: Floats  # (phones, PHONES), from `substitution_gains`, at the typical pace
    added_gains: Floats  # (phones, 2, PHONES), from `insertion_gains`, at the typical pace
    added_frames: Indices
    stress: Indices  # of its syllable
    accent: str | None

    @property
    def ends_word(self) -> Indices:
        return np.diff(self.word, append=-1).astype(bool).astype(np.intp)

    @property
    def syllables(self) -> Indices:
        """The number of vowels in its word."""
        return np.bincount(self.word, IS_VOWEL[self.phones]).astype(np.intp)[self.word]

    @property
    def share_said(self) -> float:
        """Of the text's phones, those in words that were not left out."""
        return len(self.phones) / (len(self.phones) + skipped_phones(self.words))


def align_attempt(evidence: Evidence, tokens: Sequence[Token], lang: str, accent: str | None = None) -> Attempt:
    """`tokens` come from `checked_tokens`, for that accent."""
    words = place_text(evidence, tokens, lang)
    sounds, bounds, _ = chain(words, len(evidence))
    spoken, said = sounds != SILENCE, [(index, word) for index, word in enumerate(words) if word.said]
    phones, neighbours = sounds[spoken], np.pad(sounds, 1, constant_values=SILENCE)
    places = [(index, place) for index, word in said for place in range(len(word.bounds) - 1)]
    slices = [words[index].frames(place) for index, place in places]
    frames = np.array([(part.start, part.stop) for part in slices], np.intp).reshape(-1, 2)

    lengths = np.concatenate([np.zeros(0), *(np.diff(word.bounds) for _, word in said)])
    stretch = np.log(np.maximum(lengths, 1) / TYPICAL_FRAMES[phones])
    log_pace = log_pace_of(stretch) if said else 0.0
    pace = float(np.exp(log_pace))

    scores, slowness = frame_scores(evidence, lang), np.float32(max(pace, 1))
    added_gains, added_frames = insertion_gains(scores, sounds, bounds)
    word, place = np.array(places, np.intp).reshape(-1, 2).T
    return Attempt(
        lang=lang,
        evidence=evidence,
        words=words,
        phones=phones,
        before=neighbours[:-2][spoken],
        after=neighbours[2:][spoken],
        word=word,
        place=place,
        frames=frames,
        pace=pace,
        acoustic=means(log_posteriors(evidence.posteriors), frames)[np.arange(len(phones)), phones],
        duration=(stretch - log_pace).astype(np.float32),
        gains=substitution_gains(scores, sounds, bounds) / slowness,
        added_gains=added_gains / slowness,
        added_frames=added_frames,
        stress=np.array([level for _, one in said if isinstance(one.said, Form) for level in one.said.stress], np.intp),
        accent=accent,
    )


def log_pace_of(stretch: Doubles) -> float:
    """The interquartile mean, since a phone that was omitted or drawn out says little about the pace."""
    return float(np.sort(stretch)[len(stretch) // 4 : len(stretch) - len(stretch) // 4].mean())


def means(values: Floats, frames: Indices) -> Floats:
    """(phones, columns): the mean of `values`, which is (frames, columns), over each phone's frames."""
    sums: Doubles = np.vstack((np.zeros(values.shape[1]), values))
    sums.cumsum(0, out=sums)
    found: Floats = ((sums[frames[:, 1]] - sums[frames[:, 0]]) / np.maximum(np.diff(frames), 1)).astype(np.float32)
    return found
