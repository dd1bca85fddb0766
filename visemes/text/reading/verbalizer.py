"""What a language must know to read numbers, money, dates and abbreviations aloud.

A reading is plain words with spaces between them. A letter and a full stop, such as "a.", is that letter's name.
Wherever there are several readings, the usual one comes first.
"""

import re
from abc import ABC, abstractmethod
from collections.abc import Mapping
from functools import cache, lru_cache
from typing import Any, NamedTuple

from ...util.dependencies.extras import require_extra
from ..tokens import Token

Readings = list[str]
Table = Mapping[str, Readings]

_ONSET = "(?:[bcfgkpt][lr]|dr|ch|ll|ps|t[sxz]|[^aeiou])?"
_FIVE_VOWEL_WORD = re.compile(rf"(?:{_ONSET}[aeiou]+(?:[bmnlr]s|[^aeiou])?)+")


class Context(NamedTuple):
    """A token and its neighbours. Capitals mean nothing where it is `shouted`: among words that are all in capitals."""

    before: Token
    token: Token
    after: Token
    shouted: bool = False

    @property
    def previous(self) -> str:
        """The token before, unless punctuation parts them."""
        return self.before.core if self.before.closing in ("", ".") and not self.token.opening else ""

    @property
    def next(self) -> str:
        return self.after.core if not self.token.closing and not self.after.opening else ""

    @property
    def stands_out(self) -> bool:
        return self.token.cased[:2].isupper() and not self.shouted


class Verbalizer(ABC):
    code: str
    decimal_mark: str
    months: list[str]
    abbreviations: Table
    # Those that are also words, such as "no.", and so count only before a number.
    abbreviations_before_numbers: Table
    # The singular, then the plural.
    units: Table
    currencies: Table
    cents: Table
    # Thousand, million and so on.
    scales: Table
    symbols: Table
    # The words for what is silent in prose but not in a number or an address, and for "to" in a range.
    marks: Table
    # Words after which Roman numerals count, as in "chapter iv".
    numbered: frozenset[str]
    # Names after which a single letter may be a numeral.
    monarchs: frozenset[str]
    # Words after which a number is said digit by digit.
    dialled: frozenset[str]
    # What follows the digits of an ordinal.
    ordinal_endings: str

    @abstractmethod
    def cardinal(self, number: int, *, noun: str = "") -> Readings: ...

    @abstractmethod
    def ordinal(self, number: int, *, ending: str = "") -> Readings: ...

    @abstractmethod
    def integer(self, number: int, place: Context) -> Readings:
        """Bare digits, which may be a count, a year or a day."""

    @abstractmethod
    def roman(self, number: int, place: Context) -> Readings: ...

    @abstractmethod
    def fraction(self, top: int, bottom: int) -> Readings: ...

    @abstractmethod
    def date(self, year: int, month: int, day: int) -> Readings: ...

    @abstractmethod
    def time(self, hour: int, minute: int, place: Context) -> Readings: ...

    @abstractmethod
    def price(self, whole: str, currency: str, cents: str, cent_name: str) -> Readings: ...

    def whole_token(self, place: Context) -> Readings:
        """Readings that take the place of all the general rules, if the language has any for this token."""
        return []

    def is_dotted_ordinal(self, place: Context) -> bool:
        """Whether the full stop after these digits makes an ordinal, and ends no sentence."""
        return False

    def is_numeral(self, place: Context, *, inflected: bool) -> bool:
        """Whether a Roman numeral that is also a word or a letter is a number here."""
        return not place.before.closing and (place.previous in self.numbered or place.previous in self.monarchs)

    def is_initialism(self, word: str, place: Context) -> bool:
        """Capitals that do not make syllables, such as UGT."""
        is_short = word.isascii() and word.isalpha() and 2 <= len(word) <= 5 and not re.search(r"(.)\1\1|hh$|rr$", word)
        return is_short and place.stands_out and place.token.cased[: len(word)].isupper() and not is_sayable(word)

    def spelled(self, letters: str, ending: str = "") -> str | None:
        """None if the ending is no inflection."""
        return None if ending else " ".join(f"{letter}." for letter in letters)

    def is_scale(self, name: str, written: str, place: Context) -> bool:
        """Whether letters after a number with no currency are a scale: "5M users", but "a 100m race"."""
        return len(name) > 2 or name in ("bn", "mn", "tn", "k") or (name == "m" and "M" in place.token.cased)

    def digits(self, digits: str) -> Readings:
        return [" ".join(self.cardinal(int(digit))[0] for digit in digits)]

    def decimals(self, digits: str) -> Readings:
        significant = digits.lstrip("0")
        if not 0 < len(significant) <= 3:
            return self.digits(digits)
        zeros = self.digits(digits.removesuffix(significant))[0]
        return [f"{zeros} {self.cardinal(int(significant))[0]}", *self.digits(digits)]

    def quantity(self, amount: str, unit: str) -> str:
        return f"{amount} {unit}"

    def with_ending(self, reading: str, ending: str) -> str | None:
        """A number with the letters that follow it, if they are an inflection."""
        return None

    def abbreviation(self, name: str, place: Context) -> Readings:
        return self.abbreviations[name]


def is_sayable(word: str) -> bool:
    """By the syllables of Spanish and Basque."""
    return _FIVE_VOWEL_WORD.fullmatch(word.replace("y", "i")) is not None


def table(text: str) -> dict[str, Readings]:
    """From entries like "st str: saint, street", with semicolons between them."""
    entries = (entry.strip().split(": ") for entry in text.split(";"))
    return {key: [part.strip() for part in value.split(",")] for keys, value in entries for key in keys.split()}


@lru_cache(maxsize=1 << 12)
def spelled_out(number: int, lang: str, rules: str, *, hyphen: str = " ") -> str:
    """By the Unicode CLDR's rules."""
    text: str = _cldr(lang).format_number(number, ruleset_names=[f"spellout-{rules}"]).text
    return text.replace("-", hyphen).replace(",", "").replace("\xad", "")


@cache
def _cldr(lang: str) -> Any:
    return require_extra("speech", "unicode_rbnf").RbnfEngine.for_language(lang)
