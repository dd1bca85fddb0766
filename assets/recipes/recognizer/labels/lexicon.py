"""The ways each word of the training text may be said: CMUdict for English, eSpeak NG for the rest."""

import re
import unicodedata
from collections.abc import Iterable

from visemes.phonetics.phones import PHONE_INDEX, PHONES, Manner
from visemes.text import cmudict, espeak, ipa

Pronunciation = tuple[str, ...]

# These have five plain vowels or nearly, so they add real speakers for the sounds of Spanish and Basque.
KINDRED_LANGUAGES = ("ca", "it", "eo", "ia", "ro", "el", "id", "cs", "pl", "sl")
# These add speakers for the front rounded vowels of French and German.
_ROUNDING_LANGUAGES = ("nl", "fi", "tr", "hu")
# The eSpeak NG voices of each language whose text is used. Speech in any other is labelled without its text.
VOICES = {language: [language] for language in ("eu", "fr", "de", *KINDRED_LANGUAGES, *_ROUNDING_LANGUAGES)}
VOICES |= {"en": ["en-us"], "es": ["es", "es-419"], "pt": ["pt-br"]}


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
    for voice in VOICES[language]:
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
