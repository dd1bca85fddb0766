"""The shapes that a token is made of, each with its readings. The first that gives any is taken."""

import re
from collections.abc import Callable, Iterable
from functools import cache, lru_cache
from typing import NamedTuple

from ..expressive import unlengthened
from ..tokens import is_silent
from .amounts import MAX_DIGITS, NUMBER, amount, counted, measure, money, scaled
from .language import Language, Place, Readings, is_sayable

LETTER = r"[^\W\d_]"
_ADDRESS = re.compile(r"://|^www\.|\w@\w|\w\.(com|org|net|edu|gov|io|dev|eus|es|uk|txt|pdf|json|wav|mp3|py|js)\b")
_OPERATION = re.compile(rf"(?:[\d.,]+|{LETTER})(?:[-+*<>=](?:[\d.,]+|{LETTER}))+")


class Rule(NamedTuple):
    pattern: re.Pattern[str]
    read: Callable[[re.Match[str], Language, Place], Readings]


@cache
def rules(language: Language) -> list[Rule]:
    currency, unit, scale = map(_any_of, (language.currencies, language.units, language.scales))
    shapes = {
        r"(\d{4})([-/.])(\d\d?)\2(\d\d?)(?!\d)": _year_first,
        r"(\d\d?)([-/.])(\d\d?)\2(\d{4}|\d\d)(?![.\d])": _year_last,
        r"([01]?\d|2[0-4]):([0-5]\d)(?::([0-5]\d))?(?!\d)": _time,
        r"^\d(?:-\d){2,}$|^\d{3,}(?:-\d{2,}){2,}|(?:^|(?<=^\+))\d\d?(?:-\d{3,4}){3}|^\d{3}-\d{4}(?!\d)": _telephone,
        r"([01]?\d|2[0-3])\.([0-5]\d)()(?=(?:[ap]m|h)?$)": _dotted_time,
        rf"({currency})({NUMBER})-(?:{currency})?({NUMBER})(?:({scale})(?!{LETTER}))?": _money_range,
        rf"({currency})({NUMBER})(?:({scale})(?!{LETTER}))?": _money,
        rf"({NUMBER})({scale})({currency})": _scaled_money,
        rf"({NUMBER})({scale})(?!{LETTER}|\d)": _scaled,
        rf"^({scale})({currency})": _scale_and_currency,
        rf"({NUMBER})({currency})(?!{LETTER}{{5}})": lambda match, language, _: money(match[1], match[2], language),
        rf"(\d{{1,6}})({language.ordinal_endings})": _ordinal,
        rf"({NUMBER})({unit})(?!{LETTER}|\d)": _measure,
        r"(?<![/\d])([1-9])/([2-9]|10)(?![/\d])": _fraction,
        NUMBER: _number,
        rf"(?:{LETTER}\.)+{LETTER}(?!{LETTER})": lambda match, *_: [match[0].replace(".", ". ") + "."],
        rf"(?<!{LETTER})(?:{currency}|{unit})(?!{LETTER})": _unit,
        rf"{LETTER}+(?:'{LETTER}+)*": _word,
        r"\^[23](?!\d)|.": _symbol,
    }
    return [Rule(re.compile(pattern), read) for pattern, read in shapes.items()]


def _any_of(names: Iterable[str]) -> str:
    return "|".join(map(re.escape, sorted(names, key=len, reverse=True)))


def _year_first(match: re.Match[str], language: Language, _: Place) -> Readings:
    return _date(language, int(match[1]), int(match[3]), int(match[4]))


def _year_last(match: re.Match[str], language: Language, _: Place) -> Readings:
    if match[2] == "." and len(match[4]) == 2:
        return []
    first, second, year = int(match[1]), int(match[3]), int(match[4])
    day_first, month_first = _date(language, year, second, first), _date(language, year, first, second)
    return month_first[:3] + day_first if language.decimal_mark == "." else day_first or month_first


def _date(language: Language, year: int, month: int, day: int) -> Readings:
    return language.date(year, month, day) if 1 <= month <= 12 and 1 <= day <= 31 else []


def _time(match: re.Match[str], language: Language, place: Place) -> Readings:
    seconds = f"{language.marks['and'][0]} {language.cardinal(int(match[3]))[0]}" if int(match[3] or 0) else ""
    return [f"{time} {seconds}".strip() for time in language.time(int(match[1]), int(match[2]), place)]


def _dotted_time(match: re.Match[str], language: Language, place: Place) -> Readings:
    """Such as "9.30pm" and "a las 20.30"."""
    after = match.string[match.end() :] or place.next.replace(".", "")
    return _time(match, language, place) if after in ("am", "pm", "horas") or place.previous == "las" else []


def _telephone(match: re.Match[str], language: Language, _: Place) -> Readings:
    return language.digits(match[0].replace("-", ""))


def _money(match: re.Match[str], language: Language, place: Place) -> Readings:
    currency, written, scale = match.groups()
    if scale:
        return scaled(written, scale, language, unit=language.currencies[currency][-1])
    if place.next in language.scales and match.end() == len(match.string):
        # In "$5 million", the next token says "million dollars".
        return amount(written, language, noun=place.next)
    return money(written, currency, language)


def _money_range(match: re.Match[str], language: Language, place: Place) -> Readings:
    currency, low, high, scale = match.groups()
    if scale:
        ends = scaled(high, scale, language, unit=language.currencies[currency][-1])
    else:
        ends = amount(high, language) if place.next in language.scales else money(high, currency, language)
    return [f"{amount(low, language)[0]} {language.marks.get('to', [''])[0]} {end}" for end in ends]


def _scaled_money(match: re.Match[str], language: Language, _: Place) -> Readings:
    return scaled(match[1], match[2], language, unit=language.currencies[match[3]][-1])


def _scaled(match: re.Match[str], language: Language, place: Place) -> Readings:
    written, scale = match.groups()
    if not language.is_scale(scale, written, place):
        return []
    noun = place.next if place.next.isalpha() and place.next != "de" else ""
    forms = scaled(written, scale, language)
    # Spanish has "millones de personas".
    joined = [language.quantity(form, noun).removesuffix(noun).strip() if noun else form for form in forms]
    return [*joined, f"{amount(written, language)[0]} {language.spelled(scale)}"]


def _scale_and_currency(match: re.Match[str], language: Language, place: Place) -> Readings:
    """The second token of "5 M€"."""
    if not place.previous[-1:].isdigit():
        return []
    return [language.quantity(counted(language.scales[match[1]], place.previous), language.currencies[match[2]][-1])]


def _ordinal(match: re.Match[str], language: Language, place: Place) -> Readings:
    # A plain letter is part of a code in "A-231a", and a door in "piso 3A".
    if len(match[2]) == 1 and (match.start() or int(match[1]) > 100 or place.token.cased[-1].isupper()):
        return []
    return language.ordinal(int(match[1]), ending=match[2])


def _measure(match: re.Match[str], language: Language, _: Place) -> Readings:
    return measure(match[1], language.units[match[2]], language)


def _fraction(match: re.Match[str], language: Language, place: Place) -> Readings:
    top, bottom = int(match[1]), int(match[2])
    if top >= bottom or (bottom == 10 and top > 3):
        return []
    forms = language.fraction(top, bottom)
    if (match.string[: match.start()].strip() or place.previous).isdigit():
        return [f"{language.marks['and'][0]} {form}" for form in forms[::-1]]
    return [*forms, f"{language.cardinal(top)[0]} {language.cardinal(bottom)[0]}"]


def _number(match: re.Match[str], language: Language, place: Place) -> Readings:
    written = match[0]
    unit = language.units.get(place.next) or language.currencies.get(place.next)
    unit = unit or language.scales.get(place.next.rstrip("€$£"))
    if unit and match.end() == len(match.string):
        return amount(written, language, noun=counted(unit, written))
    if written.isdigit() and len(written) <= MAX_DIGITS and int(written[0]):
        is_dialled = place.before.core in language.dialled and place.before.closing in ("", ".", ":")
        is_count = written.endswith("0" * (len(written) - 1)) or place.next.endswith(("s", "people"))
        if is_dialled and len(written) > 2 and not is_count and written == match.string:
            return [*language.digits(written), *language.integer(int(written), place)]
        return language.integer(int(written), place)
    return amount(written, language, noun=place.next)


def _unit(match: re.Match[str], language: Language, place: Place) -> Readings:
    name = match[0]
    number = place.previous if match.start() == 0 else match.string[: match.start()]
    after_number = number[-1:].isdigit() or number in language.scales
    # Letters are a unit only after a number, and not in "5 g.i." or "3 m&m".
    rest = match.string[match.end() :]
    is_last = not rest or rest[0] == "/" or (rest[0] == "-" and language.with_ending(name, rest) is not None)
    if number.endswith("/") and number[:-1].strip("0123456789.,") in (*language.currencies, *language.units):
        return (language.units.get(name) or language.currencies[name])[:1]
    if name.isalpha() and not (after_number and is_last):
        return []
    return [counted(language.units.get(name) or language.currencies[name], number)]


def _word(match: re.Match[str], language: Language, place: Place) -> Readings:
    word, before, after = match[0], match.string[: match.start()], match.string[match.end() :]
    if word == "x" and _between_numbers(match, place):
        return language.marks["x"]
    if len(word) == 1 and (before[-1:].isdigit() or after[:1].isdigit() or "&" in before[-1:] + after[:1]):
        return [f"{word}."]
    in_code = re.match(r"-?\d", after) or before[-1:].isdigit()
    in_capitals = place.token.cased[match.start() : match.end()].isupper() and word.isascii() and word.isalpha()
    is_code = in_code and in_capitals and len(word) <= 3 and not (len(word) == 3 and is_sayable(word))
    if is_code or (in_capitals and language.is_initialism(word, place)):
        return [language.spelled(word) or word, word]
    if word in language.abbreviations and (word == "pm" or len(word) > 2) and "." not in before + after:
        return [*language.abbreviations[word], word]
    return unlengthened(word, language.code)


def _symbol(match: re.Match[str], language: Language, place: Place) -> Readings:
    symbol, marks = match[0], language.marks
    before_number = re.match(r"[$€£.]?\d", match.string[match.end() :] or place.next)
    if symbol in "./-_:" and _is_address(match.string):
        return [*marks["colon" if symbol == ":" else symbol], *([] if symbol == "." else [""])]
    if symbol == "-" and before_number and match.start() == 0:
        return marks["minus"]
    if symbol == "-" and _between_numbers(match, place):
        return [*marks.get("to", []), ""]
    if symbol == "-" and re.search(r"\d[ap]m$", match.string[: match.start()]) and before_number:
        return [*marks.get("to", []), ""]
    if symbol == "/" and re.search(r"[$€£]|\d[^\W\d]", match.string[: match.start()]) and not before_number:
        return [*marks["per"], ""]
    if symbol == "/" and re.fullmatch(r"\d[.,]\d/(?:5|10)|\d\d?/(?:10|100)", match.string):
        return [*marks.get("rating", []), ""]
    if symbol == "/":
        return ["", *marks["/"]]
    if (symbol == "#" and before_number) or (symbol in "*>" and _OPERATION.fullmatch(match.string)):
        return marks[symbol]
    # eSpeak NG has names for other symbols, and for emoji.
    return language.symbols.get(symbol) or ["" if is_silent(symbol) else symbol]


@lru_cache(maxsize=8)
def _is_address(token: str) -> bool:
    """Asked at every mark of a token, which may be long."""
    return _ADDRESS.search(token) is not None


def _between_numbers(match: re.Match[str], place: Place) -> bool:
    before, after = match.string[: match.start()] or place.previous, match.string[match.end() :] or place.next
    return before[-1:].isdigit() and after.lstrip("$€£")[:1].isdigit()
