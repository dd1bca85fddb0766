"""Cuts text at whitespace, and removes what does not change how a token is said."""

import re
import unicodedata
from functools import lru_cache
from typing import NamedTuple

_LOOKALIKES = str.maketrans(
    dict.fromkeys("‘’‛ʼ`´′", "'")
    | dict.fromkeys("“”„‟«»″", '"')
    | dict.fromkeys("‐‑‒–−", "-")
    | {"²": "^2", "³": "^3", "№": "#", "™": "", "®": ""}
    | {fraction: f" {fraction}" for fraction in "¼½¾⅐⅑⅒⅓⅔⅕⅖⅗⅘⅙⅚⅛⅜⅝⅞"}
)
# Punctuation to Unicode, but words to a reader.
_SPOKEN_MARKS = "%‰&@#§"
_NUMERO = re.compile(r"\b[nN]\.?[º°]")
_OPERATORS = {">=": "≥", "<=": "≤", "!=": "≠", "==": "="}
_OPERATOR = re.compile(r"(?<![<>=!])[<>=!]=(?![=>])")
_RAISED_ENDING = re.compile(r"(?<=\d)(?=[ºª](?![cC]))")
_SIGNED_NUMBER = re.compile(r"(?<![-.])(-[$€£]?\.?|\.)\d")


class Token(NamedTuple):
    """In small letters: the punctuation before, what is to be said, and the punctuation after.

    `cased` is the core with its capitals.
    """

    opening: str
    core: str
    closing: str
    cased: str = ""


NO_TOKEN = Token("", "", "")


@lru_cache(maxsize=1 << 15)
def token_of(text: str) -> Token:
    plain = text if text.isascii() and text.isprintable() and "`" not in text else _plain(text)
    plain = _OPERATOR.sub(lambda operator: _OPERATORS[operator[0]], plain)
    start, end = 0, len(plain)
    while start < end and is_silent(plain[start]) and not _SIGNED_NUMBER.match(plain, start):
        start += 1
    while start < end and is_silent(plain[end - 1]):
        end -= 1
    if start == end:
        return Token("", "", plain)
    # Folding would make "ss" of "ß", which shortens the vowel before it.
    core = unicodedata.normalize("NFC", "ß".join(part.casefold() for part in plain[start:end].split("ß")))
    return Token(plain[:start], core, plain[end:], plain[start:end] if len(core) == end - start else core)


def is_silent(character: str) -> bool:
    category = unicodedata.category(character)
    # Box drawing, bullets and music notes decorate a script.
    decoration = character in "|~>♩♪♫♬" or "─" <= character <= "◿"
    return decoration or (category[0] in "PZ" and character not in _SPOKEN_MARKS)


def _plain(text: str) -> str:
    text = _NUMERO.sub("#", text.translate(_LOOKALIKES))
    # The raised letter of "231ª" makes an ordinal, as a full stop before a plain one does.
    text = unicodedata.normalize("NFKC", _RAISED_ENDING.sub(".", text)).replace("⁄", "/")
    visible = (c for c in text if unicodedata.category(c)[0] != "C" and not "\ufe00" <= c <= "\ufe0f")
    return unicodedata.normalize("NFC", "".join(visible))
