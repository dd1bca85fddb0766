"""The names that a user lists, as a hint to Whisper and as spellings for the words that sound like them."""

import re
import unicodedata
from collections.abc import Sequence

_SAME_SOUNDS = (("tx|ch", "x"), ("qu|ck|c(?![ei])", "k"), ("ph", "f"), ("v", "b"), ("y", "i"), ("h", ""))


def names_hint(names: Sequence[str] | None) -> str:
    """As a sentence, since Whisper copies the punctuation of what came before."""
    given = [names] if isinstance(names, str) else map(str, () if names is None else names)
    listed = unicodedata.normalize("NFC", ", ".join(filter(None, map(str.strip, given))))
    return listed and listed.rstrip(".") + "."


def respelled(word: str, hint: str) -> str:
    """A capitalised word that sounds like a part of a name takes its spelling. Short ones are too often alike."""
    found = re.search(r"[^\W\d_]{4,}", word)
    if found and found[0][0].isupper():
        parts = [part for part in re.findall(r"[^\W\d_]+", hint) if part[0].isupper()]
        if found[0] not in parts and (same := [part for part in parts if _sound(part) == _sound(found[0])]):
            return word.replace(found[0], same[0], 1)
    return word


def letters(word: str) -> str:
    """Its letters and digits, without case or accents."""
    return "".join(filter(str.isalnum, unicodedata.normalize("NFKD", word.casefold())))


def _sound(word: str) -> str:
    key = letters(word)
    for spelling, sound in _SAME_SOUNDS:
        key = re.sub(spelling, sound, key)
    return re.sub(r"(.)\1", r"\1", key)
