"""Reads what only capitals reveal: initialisms such as "US", and the Roman numerals of "Henry V"."""

import re

from ..expressive import unlengthened
from .verbalizer import Context, Readings, Verbalizer

_ROMAN = re.compile("(xl|l?x{0,3})(ix|iv|v?i{0,3})")
_ROMAN_TENS = ("", "x", "xx", "xxx", "xl", "l", "lx", "lxx", "lxxx")
_ROMAN_UNITS = ("", "i", "ii", "iii", "iv", "v", "vi", "vii", "viii", "ix")
_ALSO_WORDS = ("i", "v", "x", "vi", "xi", "xxx")
_WITH_ENDING = re.compile(r"([A-ZÑ]{2,6})([-']?[a-z]{0,8})")
_ROMAN_WITH_ENDING = re.compile(r"([ivxl]+)(?:\.-?|-|(?='))('?[a-z]+)")


def roman_value(letters: str) -> int:
    """0 unless it is a numeral below 90."""
    numeral = _ROMAN.fullmatch(letters)
    return 10 * _ROMAN_TENS.index(numeral[1]) + _ROMAN_UNITS.index(numeral[2]) if numeral else 0


def roman(place: Context, verbalizer: Verbalizer) -> Readings:
    """Empty unless the token is a Roman numeral here."""
    letters, ending = place.token.core, ""
    if inflected := _ROMAN_WITH_ENDING.fullmatch(letters):
        letters, ending = inflected.groups()
    if not (number := roman_value(letters)):
        return []
    # "I.e" is two letters, and "X.a" is the tenth.
    is_plain = not ending or place.token.cased[len(letters) :].islower() != place.token.cased.islower()
    is_clear = letters not in _ALSO_WORDS and "l" not in letters
    if not ((is_plain and is_clear) or verbalizer.is_numeral(place, inflected=bool(ending) and is_plain)):
        return []
    forms = verbalizer.roman(number, place)
    return [form for one in forms if (form := verbalizer.with_ending(one, ending))] if ending else forms


def initialism(place: Context, verbalizer: Verbalizer) -> Readings:
    """Empty unless the token may be said letter by letter."""
    token = place.token
    match = _WITH_ENDING.fullmatch(token.cased)
    word, ending = (match[1].lower(), match[2]) if match else (token.core, "")
    is_spelled = verbalizer.is_initialism(word, place)
    # Any short word in capitals may be one, so alignment gets both readings.
    may_be = match and place.stands_out and not ending and len(word) <= 3 and word not in verbalizer.currencies
    if not (is_spelled or may_be) or (letters := verbalizer.spelled(word, ending)) is None:
        return []
    return [letters, token.core] if is_spelled else [*unlengthened(word, verbalizer.code), letters]
