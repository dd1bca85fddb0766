"""Synthetic speech in which some words are stressed on the wrong syllable."""

import tempfile
from collections.abc import Iterator, Sequence
from pathlib import Path

import numpy as np

import visemes
from visemes.alignment import tokens_of
from visemes.phonetics.phones import VOWELS
from visemes.pronunciation.delivery.spelling import written_syllables
from visemes.pronunciation.delivery.targets import Target, stress_targets
from visemes.text import pronounce
from visemes.text.pronunciation import PRIMARY, Pronunciation

from .speech import Take, heard

# What a learner who stresses a schwa makes of its letter.
_FULL_VOWELS = {"a": "æ", "e": "ɛ", "i": "ɪ", "o": "ɑ", "u": "ʌ"}
_LAX = frozenset("æɛʌɑ")
_WEAK = frozenset("əɪɚi")
_FRAMES = "{}.", "{}.", "{}.", "Say {}.", "It was {}.", "{} is good."
_MOVED_SHARE, _REDUCED_SHARE = 0.55, 0.3
_WORDS = 1, 1, 2, 3, 4, 5


def phrases(texts: Sequence[str], lang: str, count: int, random: np.random.Generator) -> list[str]:
    """Up to five words on end from the texts. At least a third of them have a stress to judge."""
    found: dict[str, None] = {}
    while len(found) < count:
        words, length = texts[int(random.integers(len(texts)))].lower().split(), random.choice(_WORDS)
        start = random.integers(max(len(words) - length, 0) + 1)
        chosen = [word.strip('.,;:!?¡¿"') for word in words[start : start + length]]
        text = " ".join(chosen) + random.choice([".", ".", ".", ".", "?"])
        if all(map(str.isalpha, chosen)) and 3 * sum(map(bool, _targets(text, lang))) >= length:
            found[text] = None
    return list(found)


def drills(texts: Sequence[str], count: int, random: np.random.Generator) -> list[str]:
    """English words with two full vowels, whose stress is the hardest to hear. Each is alone or in a frame."""
    found: list[str] = []
    words = sorted({word for text in texts for word in text.lower().split() if word.isalpha()})
    for word in random.permutation(words).tolist():
        phones = pronounce(word)[0].pronunciations[0].phones
        if sum(phone in VOWELS - _WEAK for phone in phones) > 1 and _targets(word, "en")[0]:
            found.append(random.choice(_FRAMES).format(word))
        if len(found) == count:
            break
    return found


def takes(
    voice: visemes.PiperVoice | visemes.KokoroVoice,
    name: str,
    texts: Sequence[str],
    random: np.random.Generator,
) -> Iterator[Take]:
    """About half of the words that have a stress to judge get it on another syllable."""
    with tempfile.TemporaryDirectory() as folder:
        path = Path(folder, "lexicon.txt")
        for number, text in enumerate(texts):
            words, moved, entries = pronounce(text, lang=voice.lang), {}, []
            spellings = [word.text.rstrip(".?") for word in words]
            for index, targets in enumerate(_targets(text, voice.lang)):
                way = words[index].pronunciations[0]
                target = targets.get(way.syllables[-1] + 1) if targets else None
                if target and spellings.count(spellings[index]) == 1 and random.random() < _MOVED_SHARE:
                    moved[index] = int(random.choice(sorted(set(range(target.count)) - target.accepted)))
                    letters = written_syllables(spellings[index], way.phones, voice.lang)[moved[index]]
                    reduces = voice.lang == "en" and random.random() < _REDUCED_SHARE
                    entries.append(f"{spellings[index]} = /{_restressed(way, moved[index], letters, reduces)}/")
                elif (
                    target and (usual := way.syllables[np.argmax(np.equal(way.stress, PRIMARY))]) not in target.accepted
                ):
                    # The voice reads a verb such as "record" as the noun.
                    moved[index] = usual
            path.write_text("\n".join(entries), "utf-8")
            speech = visemes.say(text, voice=voice, lexicon=visemes.Lexicon.load(path), seed=number)
            # A microphone is never digitally silent.
            samples = np.pad(speech.samples, speech.sample_rate // 4)
            samples += random.normal(0, 10 ** random.uniform(-3.7, -2.5), len(samples)).astype(np.float32)
            yield Take(heard(samples, number, speech.sample_rate), text, voice.lang, name, moved=moved)


def _targets(text: str, lang: str) -> list[dict[int, Target]]:
    return stress_targets(tokens_of(text, lang=lang), lang, None)


def _restressed(way: Pronunciation, stressed: int, letters: str, reduces: bool) -> str:
    """IPA. With `reduces`, a lax vowel that loses the stress becomes a schwa."""
    symbols = []
    for phone, level, syllable in zip(way.phones, way.stress, way.syllables, strict=True):
        if phone in VOWELS and syllable == stressed:
            full = next((_FULL_VOWELS[letter] for letter in letters if letter in _FULL_VOWELS), "ʌ")
            symbols.append("ˈ" + (full if phone == "ə" else phone))
        else:
            symbols.append("ə" if reduces and level == PRIMARY and phone in _LAX else phone)
    return ".".join(symbols)
