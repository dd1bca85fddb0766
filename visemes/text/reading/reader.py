"""Text normalization: expands each token, in its context, into the words that are said for it."""

import re
from collections.abc import Iterator, Sequence
from itertools import groupby, pairwise

from ...phonetics.languages import TEXT_LANGUAGES
from ..expressive import unlengthened
from ..tokens import NO_TOKEN, Token, is_silent
from ..variants import combinations
from .amounts import NUMBER, counted, money
from .basque import Basque
from .capitals import initialism, roman, roman_value
from .english import English
from .patterns import LETTER, rules
from .spanish import Spanish
from .tabled import TabledVerbalizer
from .verbalizer import Context, Readings, Verbalizer

VERBALIZERS: dict[str, Verbalizer] = {"en": English(), "es": Spanish(), "eu": Basque()}
VERBALIZERS |= {code: TabledVerbalizer(code, text.reading) for code, text in TEXT_LANGUAGES.items() if text.reading}

_OPERATORS = frozenset("<=+×÷≥≤≠≈")
_AMOUNT = re.compile(r"-?(\D{0,3}?)(?:[\d.,]+-\D?)?(\d[\d.,]*)")
_NUMBER_AT_EDGE = re.compile(r"^[-$€£]?\d|\d%?$")
_DIGIT_GROUP = re.compile(r"\+?\d+(?:-\d+)?")
_SPELLED_OUT = re.compile(rf"(?:{LETTER}-){{2,}}{LETTER}")
# Chinese, Japanese and Thai have no spaces, so they are cut into pieces of the length of a long word.
_UNSPACED = re.compile("[\u3040-\u9fff]{8}|[\u0e01-\u0e5b]{24,}?(?=[\u0e40-\u0e44])")
_ENDING = re.compile(rf"[-']?{LETTER}+$")


def read(tokens: Sequence[Token], lang: str) -> list[Readings]:
    """For each token, its readings, the usual one first. An empty reading says nothing."""
    if lang not in VERBALIZERS:
        return [[_for_espeak(token)] for token in tokens]
    verbalizer = VERBALIZERS[lang]
    padded = [NO_TOKEN, *tokens, NO_TOKEN]
    places = (Context(padded[i], token, padded[i + 2], _is_shouted(tokens, i)) for i, token in enumerate(tokens))
    readings = [_read(place, verbalizer) for place in places]
    for index, token in enumerate(tokens):
        if token.closing in ("-", "/") and not token.core and any(it.core == "=" for it in tokens[index : index + 5]):
            readings[index].reverse()
        elif index and token.core and tokens[index - 1].core[-1:].isdigit() and not tokens[index - 1].closing:
            _put_unit_first(readings, index, token, verbalizer)
    if isinstance(verbalizer, TabledVerbalizer):
        _put_currencies_last(readings, padded, verbalizer)
    for index in _telephone_numbers(tokens) if lang == "en" else ():
        plus = "plus " * tokens[index].core.startswith("+")
        digits = verbalizer.digits(re.sub(r"\D", "", tokens[index].core))
        readings[index] = [*(plus + form for form in digits), *readings[index]]
    for first, last in _spaced_numbers(tokens):
        number = int("".join(token.core for token in tokens[first : last + 1]))
        words = verbalizer.cardinal(number, noun=padded[last + 2].core)[0].split()
        cuts = [-(-len(words) * part // (last + 1 - first)) for part in range(last + 2 - first)]
        readings[first : last + 1] = [[" ".join(words[start:end])] for start, end in pairwise(cuts)]
    return readings


def _for_espeak(token: Token) -> str:
    """In a language that has no rules here, eSpeak NG reads numbers itself."""
    plain = "".join(" " if is_silent(character) and character not in "'-.,:" else character for character in token.core)
    return _UNSPACED.sub(r"\g<0> ", plain)


def _is_shouted(tokens: Sequence[Token], index: int) -> bool:
    if not tokens[index].cased.isupper():
        return False
    around = "".join(token.cased for token in (*tokens[max(index - 4, 0) : index], *tokens[index + 1 : index + 5]))
    return around.isupper()


def _put_unit_first(readings: list[Readings], index: int, token: Token, verbalizer: Verbalizer) -> None:
    """Basque says "1 €" as "euro bat", and "25 %" as "ehuneko hogeita bost"."""
    if token.core.rstrip("€$") in ("", *verbalizer.units):
        number, (unit, _, rest) = readings[index - 1][0], readings[index][0].partition(" ")
        if unit and verbalizer.quantity(number, unit).startswith(f"{unit} "):
            readings[index - 1 : index + 1] = [[unit], [f"{number} {rest}".strip()]]


def _put_currencies_last(readings: list[Readings], padded: list[Token], verbalizer: Verbalizer) -> None:
    """The sign of "R$ 2,50" and of "R$ 2 mil" is said after the amount."""
    for index, (before, sign, number, after) in enumerate(zip(*(padded[i:] for i in range(4)), strict=False)):
        is_leading = sign.core in verbalizer.currencies and not sign.closing and not before.core[-1:].isdigit()
        if is_leading and re.fullmatch(NUMBER, number.core):
            readings[index] = [""]
            if after.core in verbalizer.scales and not number.closing:
                name = verbalizer.currencies[sign.core][-1]
                readings[index + 2] = [verbalizer.quantity(scale, name) for scale in readings[index + 2]]
            else:
                readings[index + 1] = money(number.core, sign.core, verbalizer)


def is_abbreviated(token: Token, after: Token, lang: str, *, before: Token = NO_TOKEN) -> bool:
    """Whether a full stop after this token may leave the sentence open."""
    if lang not in VERBALIZERS:
        return False
    verbalizer, name = VERBALIZERS[lang], token.core
    if verbalizer.is_dotted_ordinal(Context(before, token, after)):
        return True
    if name in verbalizer.abbreviations or f"{name}." in verbalizer.abbreviations:
        return name not in ("ok", "etc", "etab", "ai", "pm", "uu", "oo", "ia", "usw", "ecc", "usa", "eua", "eu")
    if f"{name}." in verbalizer.abbreviations_before_numbers and after.core[:1].isdigit():
        return True
    if lang == "eu" and ((name.isdecimal() and len(name) <= 2) or roman_value(name)):
        return True
    return name != "i" and re.fullmatch(rf"({LETTER}\.)*{LETTER}", name) is not None


def _read(place: Context, verbalizer: Verbalizer) -> Readings:
    core, closing = place.token.core, place.token.closing
    between_numbers = place.before.core[-1:].isdigit() and place.after.core[:1].isdigit()
    if core == "x" and between_numbers:
        return verbalizer.marks[core]
    if not core:
        return _operator(place, verbalizer)
    if found := verbalizer.whole_token(place):
        return found
    dotted = core + closing[:1] * (closing[:1] in "./")
    if core.isalpha() and core in verbalizer.scales and (scale := _scale(place, verbalizer)):
        return scale
    before_number = place.after.core[:1].isdigit() or (
        place.after.cased.isupper() and roman_value(place.after.core) > 1
    )
    if before_number and dotted in verbalizer.abbreviations_before_numbers:
        return verbalizer.abbreviations_before_numbers[dotted]
    is_unit = core in verbalizer.units and place.previous[-1:].isdigit()
    if not is_unit and (name := next((name for name in (dotted, core) if name in verbalizer.abbreviations), None)):
        return verbalizer.abbreviation(name, place)
    is_amount = is_unit or (core in verbalizer.currencies and not place.after.core[:1].isdigit())
    if not is_amount and (found := roman(place, verbalizer) or initialism(place, verbalizer)):
        return found
    if core.isalpha() and not is_amount:
        is_letter = closing.startswith(".") or _is_operator(place.before) or _is_operator(place.after)
        return (
            [f"{core}.", core] if len(core) == 1 and is_letter and core != "y" else unlengthened(core, verbalizer.code)
        )
    if _SPELLED_OUT.fullmatch(core) and len(set(core)) > 2:
        return [verbalizer.spelled(core.replace("-", "")) or core]
    forms = [" ".join(filter(None, parts)) for parts in combinations(_pieces(place, verbalizer))]
    sign = {">": "more", "~": "about"}.get(place.token.opening[-1:]) if core.lstrip("$€£")[:1].isdigit() else None
    return [f"{start} {form}" for start in (*verbalizer.marks[sign], "") for form in forms] if sign else forms


def _is_operator(token: Token) -> bool:
    return token.core in _OPERATORS or (not token.core and token.closing in ("*", ">"))


def _operator(place: Context, verbalizer: Verbalizer) -> Readings:
    """A mark that stands alone is silent, as in "Settings > Audio", unless it is between numbers or variables."""
    mark, sides = place.token.closing, (place.before.core, place.after.core)
    is_number = [_NUMBER_AT_EDGE.search(side) is not None for side in sides]
    is_operand = [number or len(side) == 1 for number, side in zip(is_number, sides, strict=True)]
    if mark in ("*", ">") and not place.before.closing and (all(is_operand) or (mark == ">" and is_number[1])):
        return verbalizer.marks[mark]
    if mark in ("-", "/") and all(is_number):
        return ["", *(verbalizer.marks["minus"][:1] if mark == "-" else verbalizer.symbols["÷"])]
    return [""]


def _scale(place: Context, verbalizer: Verbalizer) -> Readings:
    """The second token of "$5 m" and "5 bn". The currency is said after it."""
    name, number = place.token.core, _AMOUNT.fullmatch(place.previous)
    if place.before.closing or not number:
        return []
    scale = counted(verbalizer.scales[name], number[2])
    if currency := verbalizer.currencies.get(number[1]):
        return [verbalizer.quantity(scale, currency[-1])]
    return [scale] if name not in verbalizer.scales[name] and verbalizer.is_scale(name, number[2], place) else []


def _pieces(place: Context, verbalizer: Verbalizer) -> list[Readings]:
    core, position, pieces = place.token.core, 0, []
    while position < len(core):
        for pattern, read_match in rules(verbalizer):
            if (match := pattern.match(core, position)) and (forms := read_match(match, verbalizer, place)):
                position = match.end()
                break
        is_unit = match is not None and match[0] in verbalizer.units and core[position : position + 1] == "-"
        after_number = core[position - 1].isdigit() or ((core[position - 1] in "€$%." or is_unit) and all(forms))
        ending = _ENDING.match(core, position) if after_number else None
        if ending and (inflected := [form for one in forms if (form := verbalizer.with_ending(one, ending[0]))]):
            forms, position = inflected, ending.end()
        pieces.append(list(dict.fromkeys(forms)))
    return pieces


def _telephone_numbers(tokens: Sequence[Token]) -> Iterator[int]:
    """The tokens of numbers such as (555) 123-4567 and +44 20 7946 0958."""
    for is_digits, run in groupby(range(len(tokens)), lambda index: bool(_DIGIT_GROUP.fullmatch(tokens[index].core))):
        indices = list(run)
        if is_digits and 2 <= len(indices) <= 5 and all(tokens[index].closing in ("", ")") for index in indices[:-1]):
            written = " ".join(tokens[index].core for index in indices)
            if re.fullmatch(r"\+[\d -]{9,}|(?:1 )?\d{3} \d{3}[ -]\d{4}|0[\d ]{10,}", written):
                yield from indices


def _spaced_numbers(tokens: Sequence[Token]) -> Iterator[tuple[int, int]]:
    """The first and last token of each number whose thousands are set off by spaces, such as 10 000."""
    first = 0
    while first < len(tokens):
        last = first
        if re.fullmatch("[1-9][0-9]{0,2}", tokens[first].core):
            while last + 1 < len(tokens) and not tokens[last].closing and _is_group(tokens[last + 1]):
                last += 1
            # Without a round group it may as well be a telephone number or a list.
            groups = [token.core for token in tokens[first + 1 : last + 1]]
            if 0 < len(groups) <= 4 and any(group[0] == "0" or group.endswith("00") for group in groups):
                yield first, last
        first = last + 1


def _is_group(token: Token) -> bool:
    return not token.opening and re.fullmatch("[0-9]{3}", token.core) is not None
