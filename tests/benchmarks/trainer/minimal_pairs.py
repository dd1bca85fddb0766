"""Attempts with one known wrong sound: a native's recording with a changed text, or a voice that misreads a lesson."""

import re
from collections import defaultdict
from functools import cache
from itertools import permutations
from typing import NamedTuple

import numpy as np

import visemes
from avatar import tutor
from visemes.pronunciation.measurement.expected import tokens_by_accent
from visemes.pronunciation.reference.natives import matrices
from visemes.pronunciation.scorer import reports_of
from visemes.text import cmudict

MOST_DRILLED = "i ɪ, æ ɛ, ʌ ɑ, l ɹ, θ s, b v, t d"
NEAR_PHONES = f"{MOST_DRILLED}, u ʊ, æ ʌ, eɪ ɛ, ð d, v w, f v, s z, ʃ tʃ, s ʃ, p b, k ɡ, n ŋ, tʃ dʒ"
# Spanish and Basque are spelt as they sound, so the other word is made by changing a letter, and may mean nothing.
_IBERIAN_LETTERS = "r rr, r l, r d, p b, t d, n ñ, n m, l ll, e i, o u, a e"
NEAR_LETTERS = {
    "es": f"{_IBERIAN_LETTERS}, c g, j f, ch s",
    "eu": f"{_IBERIAN_LETTERS}, k g, s z, s x, z x, ts tz, tx tz",
}


class Swap(NamedTuple):
    """In `text`, word number `word` has `expected` at `place`, and the voice says `said`. None is no phone."""

    text: str
    word: int
    place: int
    expected: str | None
    said: str | None


def _both_ways(table):
    return [way for pair in table.split(",") for way in permutations(pair.split())]


@cache
def _ways(word, lang):
    return [way.phones for token in visemes.pronounce(word, lang=lang) for way in token.pronunciations]


@cache
def _english_words():
    words = defaultdict(list)
    for word, labels in cmudict._entries().items():
        if word.isalpha() and len(word) > 2:
            words[tuple(phone for phone, _ in cmudict.from_labels(labels.partition("#")[0].split()))].append(word)
    return words


def _near_words(word, lang):
    if lang != "en":
        for old, new in _both_ways(NEAR_LETTERS[lang]):
            yield from (word[: found.start()] + new + word[found.end() :] for found in re.finditer(old, word))
        return
    phones = _ways(word, lang)[0]
    for old, new in _both_ways(NEAR_PHONES):
        for place in (place for place, phone in enumerate(phones) if phone == old):
            yield from _english_words().get((*phones[:place], new, *phones[place + 1 :]), [])[:1]


def _difference(written, spoken, lang):
    """The place, the phone expected and the phone said. None unless the two words differ in just one sound."""
    expected, said = _ways(written, lang)[0], _ways(spoken, lang)[0]
    for place in range(max(len(expected), len(said))):
        for old, new in ((1, 1), (1, 0), (0, 1)):
            is_same = (expected[:place], expected[place + old :]) == (said[:place], said[place + new :])
            if is_same and expected != said and len(expected) - old == len(said) - new:
                return place, expected[place] if old else None, said[place] if new else None
    return None


def _replaced(words, index, word):
    return " ".join([*words[:index], re.sub(r"[\w']+", word, words[index], count=1), *words[index + 1 :]])


def _bare(word):
    return re.sub(r"^\W+|\W+$", "", word).lower()


def changed_texts(text, lang):
    """Every text in which one word is the other of a near pair."""
    words = text.split()
    for index, word in enumerate(map(_bare, words)):
        for other in _near_words(word, lang) if word.isalpha() else ():
            is_distinct = set(_ways(other, lang)).isdisjoint(_ways(word, lang))
            if is_distinct and (found := _difference(other, word, lang)) and all(found[1:]):
                yield Swap(_replaced(words, index, other), index, *found)


def misread_lessons(lang):
    """Each pair of the shipped lesson in both directions: what a voice is to say, and how the text differs."""
    for sentence in tutor.load_lesson(lang).sentences:
        words = sentence.text.split()
        for written, spoken in permutations(word.lower() for word in sentence.pair) if sentence.pair else ():
            index = list(map(_bare, words)).index(written)
            yield _replaced(words, index, spoken), Swap(sentence.text, index, *_difference(written, spoken, lang))


def scored(analysis, text, recognizer, *, lang="en", plain=False):
    """As `visemes.score`, for a recording that the recognizer has heard already."""
    tokens = tokens_by_accent(text, lang, None, None)
    return reports_of(analysis, text, tokens, matrices(lang, recognizer), lang, plain=[plain])[0]


def outcome(analysis, swap, lang, recognizer):
    word = scored(analysis, swap.text, recognizer, lang=lang).words[swap.word]
    others = word.phones
    if swap.expected is None:
        caught, named = bool(word.added), swap.said in [added.phone for added in word.added]
    else:
        phone = word.phones[min(swap.place, len(word.phones) - 1)]
        caught, named, others = phone.score < 7, phone.heard == swap.said, [it for it in others if it is not phone]
    return {
        "under 7": caught,
        "named": named,
        "word under 8": word.score < 8,
        "another sound under 7": any(phone.score < 7 for phone in others),
        "word called right": word.verdict == "right",
    }


def shares(outcomes):
    return {"cases": len(outcomes)} | {k: round(float(np.mean([it[k] for it in outcomes])), 3) for k in outcomes[0]}


def pairs_test(heard, lang, recognizer, *, most=None):
    """`heard` has a Hearing and a text for each recording. Each gets `most` changed texts at most."""
    random, outcomes, drilled, phones, words = np.random.default_rng(0), [], [], [], []
    for analysis, text in heard:
        words += (right := scored(analysis, text, recognizer, lang=lang)).words
        phones += [phone for word in right.words for phone in word.phones]
        swaps = list(changed_texts(text, lang))
        for swap in (swaps[number] for number in random.permutation(len(swaps))[:most]):
            outcomes.append(outcome(analysis, swap, lang, recognizer))
            drilled += outcomes[-1:] * (lang == "en" and (swap.expected, swap.said) in _both_ways(MOST_DRILLED))
    natives = {
        "right sounds under 7": [phone.score < 7 for phone in phones],
        "right sounds called wrong": [phone.verdict == "wrong" for phone in phones],
        "right words with an added sound": [bool(word.added) for word in words],
        "right words called right": [word.verdict == "right" for word in words],
    }
    figures = shares(outcomes) | {name: round(float(np.mean(flags)), 3) for name, flags in natives.items()}
    return figures | ({"most drilled": shares(drilled)} if drilled else {})
