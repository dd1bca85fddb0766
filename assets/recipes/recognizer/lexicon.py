"""The ways each word of the training text may be said: CMUdict for English, eSpeak NG for the rest."""

import re
import unicodedata
from collections.abc import Iterable

from visemes.phonetics.phones import PHONE_INDEX, PHONES, Manner
from visemes.text import cmudict, espeak, ipa

Pronunciation = tuple[str, ...]


def words_of(text: str) -> list[str]:
    return re.findall(r"\w+(?:'\w+)*", unicodedata.normalize("NFC", text.lower().replace("\u2019", "'")))


def lexicon(words: Iterable[str], language: str) -> dict[str, list[Pronunciation]]:
    """A word with a sound outside the inventory is left out."""
    wanted = set(words)
    found: dict[str, set[Pronunciation]] = {}
    if language == "en":
        for word in wanted:
            if spellings := [tuple(phone for phone, _ in sounds) for sounds in cmudict.look_up(word)]:
                found[word] = {variant for spelling in spellings for variant in _casual_english(spelling)}
        wanted -= found.keys()
    for voice in {"en": ["en-us"], "es": ["es", "es-419"]}.get(language, [language]):
        for word in wanted:
            sounds, unknown = ipa.parse(espeak.transcribe(word, voice), language)
            if sounds and not unknown:
                found.setdefault(word, set()).add(tuple(phone for phone, _ in sounds))
    return {word: sorted(variants) for word, variants in found.items()}


def _casual_english(full: Pronunciation) -> Iterable[Pronunciation]:
    """Phoneticians write what was said: no stop at the end of "and" or "just", no vowel in the end of "little"."""
    yield full
    if len(full) > 2 and full[-1] in ("t", "d") and PHONES[PHONE_INDEX[full[-2]]].manner.value <= Manner.NASAL.value:
        yield full[:-1]
    if len(full) > 1 and full[0] == "h" and len(full) <= 3:
        yield full[1:]
    if len(full) > 3:
        yield tuple(" ".join(full).replace(" ə l", " l").split())
