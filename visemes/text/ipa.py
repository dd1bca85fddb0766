"""Maps IPA, as eSpeak NG and dictionaries write it, onto the recognizer's phones."""

import re
import unicodedata
from functools import cache

import numpy as np

from ..phonetics.languages import LANGUAGES
from ..phonetics.languages.language import FIVE_VOWELS
from ..phonetics.phones import LANGUAGE_PHONES, PHONE_INDEX, VOWELS, WRITTEN_AS
from ..util.arrays import Floats
from .pronunciation import PRIMARY, SECONDARY, UNSTRESSED, Sound

# Each rule is a symbol and the phones that stand for it.
_ANY_LANGUAGE = """β b, ɣ ɡ, g ɡ, ɟ ʝ, ç x, χ x, ʋ v, ɫ l, ɭ l, ɱ m, ɕ ʃ, ʂ ʃ, ʑ ʒ, ʐ ʒ, tɕ tʃ, dʑ dʒ, dz ts, ɦ h,
s̻ s, ts̻ ts, r̝ ʒ, ɨ ɪ, ʏ y, ʉ y, ɵ ø, ɯ ə, ɒ ɔ, ʀ ʁ, ʔ"""
# eSpeak NG's other languages, through which foreign names are read.
_OTHER_RULES = {"ca": f"{FIVE_VOWELS}, ð d"}
_STRESS = {"ˈ": PRIMARY, "'": PRIMARY, "ˌ": SECONDARY}
_IGNORED = str.maketrans({"ʧ": "tʃ", "ʤ": "dʒ"} | dict.fromkeys("ːˑʲʰʷ\u032a\u032f\u031e\u0361\u035c\u200d"))
# eSpeak NG's switches of language, and the tilde on any but the French nasal vowels.
_UNWRITTEN = re.compile(r"\([\w-]+\)|(?<![ɑɛɔœ])\u0303")

# What eSpeak NG writes in its other languages, as the nearest symbols that have a rule.
_APPROXIMATE = str.maketrans("äɜɘɞɤɶʈɖɳɽɻɺɬɮɓɗɠʄqɢɴɸħʕɧʍɰʙ", "aəəœəœtdnɾɹɾllbdɡɟkɡŋfhʔʃwwb")


def nearest_sounds(ipa: str, lang: str) -> list[Sound]:
    """As `parse`, for eSpeak NG's own output, where a near phone is better than none."""
    return parse(ipa if lang in LANGUAGES else ipa.translate(_APPROXIMATE), lang)[0]


def parse(ipa: str, lang: str) -> tuple[list[Sound], str]:
    """The sounds, and the characters that stand for none. A stress mark may come before its syllable or its vowel.

    In a language of ours, every sound is one of its own phones.
    """
    phones_of, pattern = _symbols(lang)
    sounds: list[Sound] = []
    unknown = ""
    stress = UNSTRESSED
    for symbol in pattern.findall(unicodedata.normalize("NFC", _UNWRITTEN.sub("", ipa).translate(_IGNORED))):
        if symbol in _STRESS:
            stress = _STRESS[symbol]
        elif symbol not in phones_of:
            unknown += symbol
        for phone in phones_of.get(symbol, ()):
            if phone in VOWELS:
                sounds.append((phone, stress))
                stress = UNSTRESSED
            # A long consonant is one phone, and English ɚ holds the r that follows it.
            elif not sounds or sounds[-1][0] not in (phone, "ɚ" if phone == "ɹ" else phone):
                sounds.append((phone, UNSTRESSED))
    return sounds, unknown


@cache
def nearest_phones(lang: str) -> Floats:
    """(PHONES, PHONES): probabilities times this give each foreign phone's share to the nearest one of the language."""

    def nearest(symbol: str) -> str:
        if symbol in LANGUAGE_PHONES[lang] or symbol in WRITTEN_AS:
            return symbol
        return next((phone for phone, _ in parse(symbol, lang)[0]), "sil")

    return np.eye(len(PHONE_INDEX), dtype=np.float32)[[PHONE_INDEX[nearest(symbol)] for symbol in PHONE_INDEX]]


@cache
def _symbols(lang: str) -> tuple[dict[str, list[str]], re.Pattern[str]]:
    own = LANGUAGE_PHONES.get(lang, PHONE_INDEX.keys()) - {"sil", *WRITTEN_AS}
    particular = LANGUAGES[lang].substitutions if lang in LANGUAGES else _OTHER_RULES.get(lang, FIVE_VOWELS)
    rules = {rule[0]: rule[1:] for rule in map(str.split, f"{_ANY_LANGUAGE}, {particular}".split(","))}

    def resolve(symbol: str) -> list[str]:
        return [symbol] if symbol in own and symbol not in rules else [p for to in rules[symbol] for p in resolve(to)]

    phones_of = {symbol: resolve(symbol) for symbol in own | rules.keys()}
    return phones_of, re.compile("|".join([*sorted(phones_of, key=len, reverse=True), r"[^\s_.\-\u0303\u0329]"]))
