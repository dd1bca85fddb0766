"""The patterns that the parts of a token may match, each with its readings. The first that gives any is used."""

import re
from collections.abc import Callable, Iterable
from functools import cache, lru_cache
from typing import NamedTuple

from ..expressive import unlengthened
from ..tokens import is_silent
from .amounts import MAX_DIGITS, NUMBER, amount, counted, measure, money, scaled
from .verbalizer import Context, Readings, Verbalizer, is_sayable

LETTER = r"[^\W\d_]"
_ADDRESS = re.compile(r"://|^www\.|\w@\w|\w\.(com|org|net|edu|gov|io|dev|eus|es|uk|txt|pdf|json|wav|mp3|py|js)\b")
_OPERATION = re.compile(rf"(?:[\d.,]+|{LETTER})(?:[-+*<>=](?:[\d.,]+|{LETTER}))+")


class Rule(NamedTuple):
    pattern: re.Pattern[str]
    read: Callable[[re.Match[str], Verbalizer, Context], Readings]


@cache
def rules(verbalizer: Verbalizer) -> list[Rule]:
    currency, unit, scale = map(_any_of, (verbalizer.currencies, verbalizer.units, verbalizer.scales))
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
        rf"({NUMBER})({currency})(?!{LETTER}{{5}})": lambda match, verbalizer, _: money(match[1], match[2], verbalizer),
        rf"(\d{{1,6}})({verbalizer.ordinal_endings})": _ordinal,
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


def _year_first(match: re.Match[str], verbalizer: Verbalizer, _: Context) -> Readings:
    return _date(verbalizer, int(match[1]), int(match[3]), int(match[4]))


def _year_last(match: re.Match[str], verbalizer: Verbalizer, _: Context) -> Readings:
    if match[2] == "." and len(match[4]) == 2:
        return []
    first, second, year = int(match[1]), int(match[3]), int(match[4])
    day_first, month_first = _date(verbalizer, year, second, first), _date(verbalizer, year, first, second)
    return month_first[:3] + day_first if verbalizer.decimal_mark == "." else day_first or month_first


def _date(verbalizer: Verbalizer, year: int, month: int, day: int) -> Readings:
    return verbalizer.date(year, month, day) if 1 <= month <= 12 and 1 <= day <= 31 else []


def _time(match: re.Match[str], verbalizer: Verbalizer, place: Context) -> Readings:
    seconds = f"{verbalizer.marks['and'][0]} {verbalizer.cardinal(int(match[3]))[0]}" if int(match[3] or 0) else ""
    return [f"{time} {seconds}".strip() for time in verbalizer.time(int(match[1]), int(match[2]), place)]


def _dotted_time(match: re.Match[str], verbalizer: Verbalizer, place: Context) -> Readings:
    """Such as "9.30pm" and "a las 20.30"."""
    after = match.string[match.end() :] or place.next.replace(".", "")
    return _time(match, verbalizer, place) if after in ("am", "pm", "horas") or place.previous == "las" else []


def _telephone(match: re.Match[str], verbalizer: Verbalizer, _: Context) -> Readings:
    return verbalizer.digits(match[0].replace("-", ""))


def _money(match: re.Match[str], verbalizer: Verbalizer, place: Context) -> Readings:
    currency, written, scale = match.groups()
    if scale:
        return scaled(written, scale, verbalizer, unit=verbalizer.currencies[currency][-1])
    if place.next in verbalizer.scales and match.end() == len(match.string):
        # In "$5 million", the next token says "million dollars".
        return amount(written, verbalizer, noun=place.next)
    return money(written, currency, verbalizer)


def _money_range(match: re.Match[str], verbalizer: Verbalizer, place: Context) -> Readings:
    currency, low, high, scale = match.groups()
    if scale:
        ends = scaled(high, scale, verbalizer, unit=verbalizer.currencies[currency][-1])
    else:
        ends = amount(high, verbalizer) if place.next in verbalizer.scales else money(high, currency, verbalizer)
    return [f"{amount(low, verbalizer)[0]} {verbalizer.marks.get('to', [''])[0]} {end}" for end in ends]


def _scaled_money(match: re.Match[str], verbalizer: Verbalizer, _: Context) -> Readings:
    return scaled(match[1], match[2], verbalizer, unit=verbalizer.currencies[match[3]][-1])


def _scaled(match: re.Match[str], verbalizer: Verbalizer, place: Context) -> Readings:
    written, scale = match.groups()
    if not verbalizer.is_scale(scale, written, place):
        return []
    noun = place.next if place.next.isalpha() and place.next != "de" else ""
    forms = scaled(written, scale, verbalizer)
    # Spanish has "millones de personas".
    joined = [verbalizer.quantity(form, noun).removesuffix(noun).strip() if noun else form for form in forms]
    return [*joined, f"{amount(written, verbalizer)[0]} {verbalizer.spelled(scale)}"]


def _scale_and_currency(match: re.Match[str], verbalizer: Verbalizer, place: Context) -> Readings:
    """The second token of "5 M€"."""
    if not place.previous[-1:].isdigit():
        return []
    return [
        verbalizer.quantity(counted(verbalizer.scales[match[1]], place.previous), verbalizer.currencies[match[2]][-1])
    ]


def _ordinal(match: re.Match[str], verbalizer: Verbalizer, place: Context) -> Readings:
    # A plain letter is part of a code in "A-231a", and a door in "piso 3A".
    if len(match[2]) == 1 and (match.start() or int(match[1]) > 100 or place.token.cased[-1].isupper()):
        return []
    return verbalizer.ordinal(int(match[1]), ending=match[2])


def _measure(match: re.Match[str], verbalizer: Verbalizer, _: Context) -> Readings:
    return measure(match[1], verbalizer.units[match[2]], verbalizer)


def _fraction(match: re.Match[str], verbalizer: Verbalizer, place: Context) -> Readings:
    top, bottom = int(match[1]), int(match[2])
    if top >= bottom or (bottom == 10 and top > 3):
        return []
    forms = verbalizer.fraction(top, bottom)
    if (match.string[: match.start()].strip() or place.previous).isdigit():
        return [f"{verbalizer.marks['and'][0]} {form}" for form in forms[::-1]]
    return [*forms, f"{verbalizer.cardinal(top)[0]} {verbalizer.cardinal(bottom)[0]}"]


def _number(match: re.Match[str], verbalizer: Verbalizer, place: Context) -> Readings:
    written = match[0]
    unit = verbalizer.units.get(place.next) or verbalizer.currencies.get(place.next)
    unit = unit or verbalizer.scales.get(place.next.rstrip("€$£"))
    if unit and match.end() == len(match.string):
        return amount(written, verbalizer, noun=counted(unit, written))
    if written.isdigit() and len(written) <= MAX_DIGITS and int(written[0]):
        is_dialled = place.before.core in verbalizer.dialled and place.before.closing in ("", ".", ":")
        is_count = written.endswith("0" * (len(written) - 1)) or place.next.endswith(("s", "people"))
        if is_dialled and len(written) > 2 and not is_count and written == match.string:
            return [*verbalizer.digits(written), *verbalizer.integer(int(written), place)]
        return verbalizer.integer(int(written), place)
    return amount(written, verbalizer, noun=place.next)


def _unit(match: re.Match[str], verbalizer: Verbalizer, place: Context) -> Readings:
    name = match[0]
    number = place.previous if match.start() == 0 else match.string[: match.start()]
    after_number = number[-1:].isdigit() or number in verbalizer.scales
    # Letters are a unit only after a number, and not in "5 g.i." or "3 m&m".
    rest = match.string[match.end() :]
    is_last = not rest or rest[0] == "/" or (rest[0] == "-" and verbalizer.with_ending(name, rest) is not None)
    if number.endswith("/") and number[:-1].strip("0123456789.,") in (*verbalizer.currencies, *verbalizer.units):
        return (verbalizer.units.get(name) or verbalizer.currencies[name])[:1]
    if name.isalpha() and not (after_number and is_last):
        return []
    return [counted(verbalizer.units.get(name) or verbalizer.currencies[name], number)]


def _word(match: re.Match[str], verbalizer: Verbalizer, place: Context) -> Readings:
    word, before, after = match[0], match.string[: match.start()], match.string[match.end() :]
    if word == "x" and _between_numbers(match, place):
        return verbalizer.marks["x"]
    if len(word) == 1 and (before[-1:].isdigit() or after[:1].isdigit() or "&" in before[-1:] + after[:1]):
        return [f"{word}."]
    in_code = re.match(r"-?\d", after) or before[-1:].isdigit()
    in_capitals = place.token.cased[match.start() : match.end()].isupper() and word.isascii() and word.isalpha()
    is_code = in_code and in_capitals and len(word) <= 3 and not (len(word) == 3 and is_sayable(word))
    if is_code or (in_capitals and verbalizer.is_initialism(word, place)):
        return [verbalizer.spelled(word) or word, word]
    if word in verbalizer.abbreviations and (word == "pm" or len(word) > 2) and "." not in before + after:
        return [*verbalizer.abbreviations[word], word]
    return unlengthened(word, verbalizer.code)


def _symbol(match: re.Match[str], verbalizer: Verbalizer, place: Context) -> Readings:
    symbol, marks = match[0], verbalizer.marks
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
    return verbalizer.symbols.get(symbol) or ["" if all(map(is_silent, symbol)) else symbol]


@lru_cache(maxsize=8)
def _is_address(token: str) -> bool:
    """Asked at every mark of a token, which may be long."""
    return _ADDRESS.search(token) is not None


def _between_numbers(match: re.Match[str], place: Context) -> bool:
    before, after = match.string[: match.start()] or place.previous, match.string[match.end() :] or place.next
    return before[-1:].isdigit() and after.lstrip("$€£")[:1].isdigit()
