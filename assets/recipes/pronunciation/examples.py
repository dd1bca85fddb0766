"""What the networks learn from: learners with their experts' marks, natives, and texts with a planted error."""

from dataclasses import dataclass, replace

import numpy as np

from visemes.alignment import Token
from visemes.phonetics.phones import LANGUAGE_PHONES, PHONE_INDEX, PHONES, Manner
from visemes.pronunciation.features import features_of
from visemes.pronunciation.matrix import Matrix, standing
from visemes.pronunciation.reading import Reading, checked_tokens, read
from visemes.util.arrays import Floats, Indices

from .speech import Utterance

# Nobody marked the natives. These marks are assumed, from 0 to 1.
_NATIVE_SENTENCE, _WORD_WITH_ERROR, _SENTENCE_LOSS = 0.97, 0.5, 0.25
# The weaker the recognizer, the more it takes to move the network from calling everything right.
_WORDS_AN_ERROR = {"en": 8, "es": 3, "eu": 3}
_ENDINGS = {"en": "z z z s s d t", "es": "s s n", "eu": "k k n s"}


@dataclass(frozen=True, eq=False)
class Example:
    """Marks run from 0 to 1, and are NaN where they are unknown."""

    features: Floats
    starts: Indices
    phones: Floats
    words: Floats
    sentence: float
    speaker: str


def reading_of(utterance: Utterance, text: str | None = None) -> Reading:
    return read(utterance.hearing.evidence, checked_tokens(text or utterance.text, utterance.lang), utterance.lang)


def example(utterance: Utterance, reading: Reading, natives: Matrix) -> Example:
    starts = np.flatnonzero(reading.place == 0)
    phones, words, sentence = np.ones(len(reading.phones)), np.ones(len(starts)), _NATIVE_SENTENCE
    if experts := utterance.experts:
        sentence = experts["score"] / 10
        for number, rows in enumerate(np.split(np.arange(len(phones)), starts[1:])):
            word = experts["words"][reading.word[rows[0]]]
            # The experts' dictionary may give another number of phones.
            places = ((np.arange(len(rows)) + 0.5) * len(word["phone_scores"]) / len(rows)).astype(int)
            phones[rows], words[number] = np.array(word["phone_scores"])[places] / 2, word["score"] / 10
    features = features_of(reading, standing(reading, [natives]))
    return Example(features, starts, phones.astype(np.float32), words.astype(np.float32), sentence, utterance.speaker)


def planted(utterance: Utterance, reading: Reading, natives: Matrix, random: np.random.Generator) -> Example | None:
    """The text gets phones that the voice does not say.

    In the experts' data, plain errors come mostly from poor speakers. Without these, a good one would be forgiven any.
    """
    if not all(word.said for word in reading.words):
        return None
    tokens, wrong = [word.token for word in reading.words], {}
    for index in random.permutation(len(tokens))[: 1 + len(tokens) // _WORDS_AN_ERROR[reading.lang]].tolist():
        said = reading.words[index].said
        assert said
        following = tokens[index + 1].variants[0].phones[0] if index + 1 < len(tokens) else None
        if changed := _with_error(said.phones, following, reading.lang, random):
            tokens[index] = Token("", (replace(said, phones=changed[0]),), tokens[index].starts_phrase)
            wrong[index] = changed[1]
    altered = read(reading.evidence, tokens, reading.lang)
    if not wrong or not all(word.said for word in altered.words):
        return None
    found = example(utterance, altered, natives)
    for index, place in wrong.items():
        found.phones[altered.word == index] = np.nan if utterance.experts else 1
        found.phones[found.starts[index] + place] = 0
        found.words[index] *= _WORD_WITH_ERROR
    return replace(found, sentence=float(found.sentence * (1 - _SENTENCE_LOSS * len(wrong) / len(tokens))))


def _with_error(
    phones: tuple[int, ...], following: int | None, lang: str, random: np.random.Generator
) -> tuple[tuple[int, ...], int] | None:
    """An ending that is not there, or one phone for another, and its place."""
    if random.random() < 0.5:
        ending = PHONE_INDEX[random.choice(_ENDINGS[lang].split())]
        # Beside its like, an ending cannot be heard to be missing.
        if any(
            other is not None and PHONES[other].viseme is PHONES[ending].viseme for other in (phones[-1], following)
        ):
            return None
        return (*phones, ending), len(phones)
    place = int(random.integers(len(phones)))
    is_vowel = PHONES[phones[place]].manner is Manner.VOWEL
    inventory = sorted(PHONE_INDEX[symbol] for symbol in LANGUAGE_PHONES[lang] - {"sil"})
    others = [p for p in inventory if p != phones[place] and (PHONES[p].manner is Manner.VOWEL) == is_vowel]
    return (*phones[:place], int(random.choice(others)), *phones[place + 1 :]), place
