"""Reads a language by the tables in its module, and the Unicode CLDR's rules for numbers."""

import re

from ...phonetics.languages import ReadingRules
from ...util.lists import word_set
from .capitals import roman_value
from .patterns import LETTER
from .verbalizer import Context, Readings, Verbalizer, spelled_out, table

_COMPOUND = re.compile(rf"{LETTER}+(?:[-']{LETTER}+)+")
_CAPITALS = re.compile("[A-Z]{2}")
_ROMAN_ORDINAL = re.compile(r"([IVX]+)([^\W\dA-Z]+)")
_HOUR_AND_MINUTE = re.compile(r"([01]?\d|2[0-4])h([0-5]\d)")
_CLOCK_TIME = re.compile(r"([01]?\d|2[0-4])[:.]([0-5]\d)")
_PRICE = re.compile(r"(\d{1,9}),(\d\d)")
_YEARS = range(1100, 2000)


class TabledVerbalizer(Verbalizer):
    decimal_mark = ","
    monarchs = dialled = frozenset[str]()

    def __init__(self, code: str, rules: ReadingRules) -> None:
        self.code, self._rules, self.months = code, rules, rules.months.split()
        self.abbreviations = table(rules.abbreviations)
        self.abbreviations_before_numbers = table(rules.abbreviations_before_numbers)
        self.units, self.currencies, self.cents = table(rules.units), table(rules.currencies), table(rules.cents)
        self.scales, self.symbols, self.marks = table(rules.scales), table(rules.symbols), table(rules.marks)
        self.numbered = word_set(rules.before_numerals)
        self._ordinals, self._fractions = table(rules.ordinals), table(rules.fractions)
        endings = "|".join(map(re.escape, sorted(self._ordinals, key=len, reverse=True)))
        self.ordinal_endings = f"(?:{endings})(?!{LETTER})"
        counted = (self.units, self.currencies, self.cents, self.scales)
        self._nouns = {name for amounts in counted for names in amounts.values() for name in names}
        self._large = {name for names in self.scales.values() if len(names) > 1 for name in names}
        # The word that may follow a time, such as "Uhr".
        self._clock_word = rules.full_hours.split(",")[0].removeprefix("{hour}").strip()

    def whole_token(self, place: Context) -> Readings:
        token = place.token
        if (
            _COMPOUND.fullmatch(token.core)
            and token.core not in self.abbreviations
            and not _CAPITALS.match(token.cased)
        ):
            # eSpeak NG knows "a-t-il" and "l'uomo" only whole.
            return [token.core]
        if (numeral := _ROMAN_ORDINAL.fullmatch(token.cased)) and numeral[2] in self._ordinals:
            # "Ve" may be a word, and "Ier" is none.
            is_clear = len(numeral[1]) > 1 or len(numeral[2]) > 1 or place.next in ("siècle", "république")
            if is_clear and (number := roman_value(numeral[1].lower())):
                return self.ordinal(number, ending=numeral[2])
        if self.is_dotted_ordinal(place):
            forms = self.ordinal(int(token.core))
            # Most of these words call for the second form.
            forms = (
                [forms[1], *forms] if place.previous.endswith(("m", "n", "r")) and place.previous != "der" else forms
            )
            return [*dict.fromkeys(forms), self.cardinal(int(token.core))[0]]
        if time := _HOUR_AND_MINUTE.fullmatch(token.core):
            return self.time(int(time[1]), int(time[2]), place)
        # "z. B." is "z.B." in two tokens, which share its words.
        if token.closing == "." and (words := self._spaced_abbreviation(token.core, place.after.core)):
            return words[:1]
        if place.before.closing == "." and (words := self._spaced_abbreviation(place.before.core, token.core)):
            return [" ".join(words[1:])]
        return self._pair(place.token.core, place.next, first=True) or self._pair(place.previous, token.core)

    def _spaced_abbreviation(self, first: str, second: str) -> list[str]:
        return self.abbreviations.get(f"{first}.{second}", [""])[0].split()

    def _pair(self, number: str, word: str, *, first: bool = False) -> Readings:
        """The word of "14:30 Uhr" or "2,50 €" is said inside its number. Each token takes a part of the reading."""
        if word and word == self._clock_word and (time := _CLOCK_TIME.fullmatch(number)):
            whole, rest = self.cardinal(int(time[1]), noun=word)[0], int(time[2])
        elif word in self.cents and (price := _PRICE.fullmatch(number)) and int(price[1]):
            word = self.currencies[word][0 if int(price[1]) == 1 else -1]
            whole, rest = self.cardinal(int(price[1]), noun=word)[0], int(price[2])
        else:
            return []
        if first or not rest:
            return [whole if first else word]
        tail = self.cardinal(rest)[0]
        return [f"{word} {tail}", f"{word} {self.marks['and'][0]} {tail}"]

    def is_numeral(self, place: Context, *, inflected: bool) -> bool:
        return place.token.cased.isupper() and super().is_numeral(place, inflected=inflected)

    def is_dotted_ordinal(self, place: Context) -> bool:
        token, cues = place.token, self._rules.before_dotted_ordinals.split()
        is_short = token.core.isdecimal() and len(token.core) <= 3 and token.closing == "." and bool(place.after.core)
        return bool(cues) and is_short and (place.previous in cues or place.after.core in self.months)

    def cardinal(self, number: int, *, noun: str = "") -> Readings:
        forms = [self._spelled_out(number, rules) for rules in self._rules.cardinals.split()]
        is_counted = noun in self._nouns or (bool(noun) and noun == self._clock_word)
        usual = 2 if noun in self._rules.feminine.split() else 1 if is_counted else 0
        return list(dict.fromkeys([forms[usual], *forms]))

    def ordinal(self, number: int, *, ending: str = "") -> Readings:
        sets = self._ordinals.get(ending) or next(iter(self._ordinals.values()))
        return [self._spelled_out(number, rules) for rules in sets]

    def integer(self, number: int, place: Context) -> Readings:
        forms = self.cardinal(number, noun=place.next)
        if number == 1 and place.next in self.months:
            return [*self.ordinal(1), *forms]
        return list(dict.fromkeys([self._year(number), *forms])) if number in _YEARS else forms

    def roman(self, number: int, place: Context) -> Readings:
        counted, ordinals = self.cardinal(number)[:1], self.ordinal(number)
        if self._rules.before_dotted_ordinals:
            ordinals = [f"der {ordinals[0]}", f"des {ordinals[1]}", f"die {ordinals[0]}", *ordinals]
            return ordinals + counted if place.token.closing.startswith(".") else counted + ordinals
        return counted + ordinals if number > self._rules.last_ordinal_numeral else ordinals + counted

    def fraction(self, top: int, bottom: int) -> Readings:
        ordinal = self.ordinal(bottom)[0]
        name = self._fractions.get(str(bottom), [ordinal, f"{ordinal}s"])[-1 if top > 1 else 0]
        return [f"{self._spelled_out(top, 'cardinal-masculine')} {name}"]

    def date(self, year: int, month: int, day: int) -> Readings:
        counted, nth = self.cardinal(day)[0], self.ordinal(day)[0]
        days = {"day": counted, "nth": nth, "first": nth if day == 1 else counted}
        return _filled(self._rules.dates, month=self.months[month - 1], year=self._year(year), **days)

    def time(self, hour: int, minute: int, place: Context) -> Readings:
        forms = self._rules.times if minute else self._rules.full_hours
        hours = dict.fromkeys(self._spelled_out(hour, rules) for rules in (self._rules.hours, "numbering"))
        return [form for one in hours for form in _filled(forms, hour=one, minute=self.cardinal(minute)[0])]

    def price(self, whole: str, currency: str, cents: str, cent_name: str) -> Readings:
        return _filled(self._rules.prices, whole=whole, currency=currency, cents=cents, cent_name=cent_name)

    def decimals(self, digits: str) -> Readings:
        forms = super().decimals(digits)
        return forms[::-1] if self._rules.spells_decimals else forms

    def quantity(self, amount: str, unit: str) -> str:
        links = self._rules.after_million.split() if amount.rpartition(" ")[2] in self._large else []
        if len(links) > 1 and unit.startswith(tuple("aeéiou")):
            return f"{amount} {links[1]}{unit}"
        return " ".join((amount, *links[:1], unit))

    def _year(self, year: int) -> str:
        return self._spelled_out(year, self._rules.years)

    def _spelled_out(self, number: int, rules: str) -> str:
        # eSpeak NG sounds the t of "vingt-deux" only with its hyphen.
        return spelled_out(number, self.code, rules, hyphen="-").lower()


def _filled(forms: str, **words: str) -> Readings:
    return list(dict.fromkeys(form.strip().format(**words) for form in forms.split(",")))
