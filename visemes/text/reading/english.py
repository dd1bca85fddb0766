"""How English reads what is not written in words."""

import re

from ...util.lists import word_set
from .verbalizer import Context, Readings, Verbalizer, spelled_out, table

_MONTHS = "january february march april may june july august september october november december"
_BEFORE_SAINT = frozenset(["", "a", "and", "at", "by", "for", "from", "in", "near", "of", "on", "the", "to", "with"])
_INITIALISMS = word_set("un la eta et est pst pt ct ip os ar pa ira usd gbp eur doe ad abs ceo sos dc uk ui aka")
_EMERGENCY = (911, 999, 112)
_IN_PAIRS = word_set("room flight route highway gate apartment suite boeing airbus platform bus cell error")
# Where "US", "WHO" and "IT" are stressed pronouns, and where they are names.
_BEFORE_US = word_set("it's is was of with to for about at on not against than like join help tell save or just only")
_AFTER_US = word_set("or all too now not who")
_AFTER_WHO = word_set("chief director director-general officials says warns warned declared report guidelines data")
_AFTER_IT = word_set("department staff team support system systems services sector manager company industry budget")


class English(Verbalizer):
    code = "en"
    decimal_mark = "."
    months = _MONTHS.split()
    abbreviations = table(
        """mr: mister; mrs: missus; ms: miz; dr: doctor, drive; st: saint, street; prof: professor; jr: junior;
        sr: senior; capt: captain; lt: lieutenant; sgt: sergeant; mt: mount; ave: avenue; blvd: boulevard; rd: road;
        dept: department; govt: government; approx: approximately; etc &c: et cetera; vs: versus; ltd: limited;
        inc: incorporated, ink; corp: corporation, corp; co.: company, co; e.g: for example, e. g.; i.e: that is, i. e.;
        a.m: a. m.; p.m pm: p. m.; ph.d phd: p. h. d.; ok: okay; w/o: without; n/a: n. a.; aka: a. k. a.; gen.: general;
        gov.: governor; sen.: senator; rev.: reverend; col.: colonel; feb: february; apr: april; aug: august;
        sep sept: september; oct: october; nov: november; dec: december; tue tues: tuesday; thu thurs: thursday;
        fri: friday; mph: miles per hour, m. p. h.; ai: a. i.; c#: c. sharp; w/: with; rep.: representative; ft.: fort;
        calif.: california; cpl: corporal; pvt: private; cmdr cdr: commander; maj: major; adm.: admiral;
        mon-fri: monday to friday; mon-sat: monday to saturday; mon.: monday; asap: a. s. a. p., asap; sos: s. o. s.;
        no.1: number one"""
    )
    abbreviations_before_numbers = table(
        """no.: number, no; nos.: numbers; vol vol.: volume; fig.: figure; p.: page, p.; pp.: pages; ch.: chapter;
        jan jan.: january; mar mar.: march; jun jun.: june; jul jul.: july; lv lv. lvl lvl.: level; ext ext.: extension;
        ep ep.: episode"""
    )
    units = table(
        """km: kilometer, kilometers; m: meter, meters; cm: centimeter, centimeters; mm: millimeter, millimeters;
        mi: mile, miles; ft: foot, feet; kg: kilogram, kilograms; g: gram, grams; mg: milligram, milligrams;
        lb lbs: pound, pounds; oz: ounce, ounces; l: liter, liters; ml: milliliter, milliliters; h hr hrs: hour, hours;
        min mins: minute, minutes; sec secs: second, seconds; ms: millisecond, milliseconds;
        km/h kph: kilometer per hour, kilometers per hour; m/s: meter per second, meters per second;
        m^2: square meter, square meters; km^2: square kilometer, square kilometers; m^3: cubic meter, cubic meters;
        °c: degree celsius, degrees celsius; °f: degree fahrenheit, degrees fahrenheit; °: degree, degrees; hz: hertz;
        khz: kilohertz; mhz: megahertz; ghz: gigahertz; db: decibel, decibels; kw: kilowatt, kilowatts;
        kb: kilobyte, kilobytes; mb: megabyte, megabytes; gb: gigabyte, gigabytes; tb: terabyte, terabytes; %: percent;
        ¢: cent, cents; am: a. m.; fps: frame per second, frames per second; pts: point, points; yr yrs: year, years;
        mo: month, months; mw: megawatt, megawatts; kwh: kilowatt hour, kilowatt hours; kcal: calorie, calories"""
    )
    currencies = table(
        """$ us$ usd: dollar, dollars; € eur: euro, euros; £ gbp: pound, pounds; ¥: yen; ₹: rupee, rupees;
        a$: australian dollar, australian dollars; c$: canadian dollar, canadian dollars"""
    )
    cents = table("$ us$ usd € eur: cent, cents; £ gbp: penny, pence")
    scales = table(
        """k thousand: thousand; m mm mn mil mln million: million; b bn bil bln billion: billion;
        t tn trn trillion: trillion"""
    )
    symbols = table(
        """&: and; @: at; #: hash, hashtag; +: plus; =: equals; ×: times, by; ÷: divided by; ±: plus or minus;
        <: less than, is less than; §: section; ©: copyright; ^2: squared; ^3: cubed; ^: to the power of; →: to;
        ≥: greater than or equal to; ≤: less than or equal to; ≠: is not equal to, not equal to; ≈: approximately"""
    )
    marks = table(
        """decimal: point; .: dot; /: slash; -: dash; _: underscore; colon: colon; minus: minus, negative; to: to;
        #: number; *: times; x: by, times; >: greater than, is greater than; and: and; more: more than, over;
        about: about; per: per, a; rating: out of"""
    )
    numbered = word_set(
        """act book chapter class episode part phase scene type volume war bowl level tier stage section article title
        fantasy rocky quest auto fighter civilization diablo doom"""
    )
    monarchs = word_set(
        """henry elizabeth charles george edward james richard william louis mary philip francis napoleon alexander
        nicholas peter catherine frederick paul leo pius"""
    )
    dialled = word_set("call calls called calling dial dialed dialled text phone pin code passcode zip extension ext")
    ordinal_endings = r"(?:st|nd|rd|th)(?![a-z]{2}|c)"

    def cardinal(self, number: int, *, noun: str = "") -> Readings:
        forms = [spelled_out(number, "en", "cardinal"), spelled_out(number, "en", "cardinal-verbose")]
        forms += [f"a{form[3:]}" for form in forms if form.startswith("one ")]
        if 1100 <= number < 10_000 and number % 100 == 0 and number % 1000:
            forms.append(f"{self.cardinal(number // 100)[0]} hundred")
        return forms

    def ordinal(self, number: int, *, ending: str = "") -> Readings:
        return [spelled_out(number, "en", "ordinal"), spelled_out(number, "en", "ordinal-verbose")]

    def integer(self, number: int, place: Context) -> Readings:
        counted = self.cardinal(number)
        if 1 <= number <= 31 and self._is_month(place.previous):
            return [day := self.ordinal(number)[0], f"the {day}", *counted]
        if 1 <= number <= 31 and self._is_month(place.next) and place.next != "may":
            return [f"the {(day := self.ordinal(number)[0])} of", day, f"{day} of", *counted]
        if number in _EMERGENCY and place.token.core == str(number):
            digits = self.digits(str(number))
            is_telephone = place.next.startswith(("call", "operator", "dispatch", "emergenc"))
            return digits + counted if is_telephone or (number == 911 and not place.next) else counted + digits
        is_name = place.previous in _IN_PAIRS or place.token.core == f"{number}p"
        if is_name and 100 < number < 10_000 and number % 100:
            return [self._in_pairs(number), *counted, *self.digits(str(number))]
        if 1100 <= number < 2100:
            return self._year(number) + counted
        if 100 < number < 10_000 and number % 100:
            return [*counted, self._in_pairs(number), *self.digits(str(number))]
        return counted + (self.digits(str(number)) if number % 100 and number > 100 else [])

    def roman(self, number: int, place: Context) -> Readings:
        forms = [self.cardinal(number)[0], f"the {self.ordinal(number)[0]}"]
        return forms if place.previous in self.numbered or not place.previous else forms[::-1]

    def is_numeral(self, place: Context, *, inflected: bool) -> bool:
        """Not in "the part I like" or "tell Henry I left"."""
        is_pronoun = place.token.core == "i" and place.next not in ("", "of", "and", "died") and place.previous != "war"
        return not is_pronoun and super().is_numeral(place, inflected=inflected)

    def is_initialism(self, word: str, place: Context) -> bool:
        in_capitals, after_the = place.token.cased[:2].isupper(), place.previous == "the"
        if word == "us":
            is_pronoun = place.previous in _BEFORE_US and (not place.next or place.next in _AFTER_US)
            return after_the or (place.stands_out and not is_pronoun)
        if word == "who":
            is_name = place.next in _AFTER_WHO or place.token.opening == "("
            return (after_the and in_capitals) or (place.stands_out and is_name)
        if word == "it":
            return place.stands_out and (place.previous in ("the", "an", "our", "in") or place.next in _AFTER_IT)
        return place.stands_out and word in _INITIALISMS

    def spelled(self, letters: str, ending: str = "") -> str | None:
        return f"{super().spelled(letters)}'s" if ending in ("s", "'s") else super().spelled(letters, ending)

    def is_scale(self, name: str, written: str, place: Context) -> bool:
        counts = re.fullmatch(r"\w{3,}[^s]s", place.next) is not None or place.next in ("people", "children", "gold")
        if name == "k":
            # A screen, a race and a pension plan.
            return counts or written not in ("2", "4", "5", "8", "401")
        if name in ("m", "b"):
            return counts or (place.token.cased[-1].isupper() and (name == "m" or "." in written))
        return super().is_scale(name, written, place)

    def fraction(self, top: int, bottom: int) -> Readings:
        names = {2: ["half"], 4: ["quarter", "fourth"]}.get(bottom, self.ordinal(bottom)[:1])
        if top == 1:
            return [f"{one} {name}" for one in ("one", "a") for name in names]
        return [f"{self.cardinal(top)[0]} {name}s".replace("halfs", "halves") for name in names]

    def date(self, year: int, month: int, day: int) -> Readings:
        name, nth = self.months[month - 1], self.ordinal(day)[0]
        days = (f"{name} {nth}", f"the {nth} of {name}", f"{name} the {nth}")
        return [f"{start} {end}" for end in self._year(year) for start in days]

    def time(self, hour: int, minute: int, place: Context) -> Readings:
        hours = self.cardinal(hour)[0]
        if minute == 0:
            forms = [f"{hours} o'clock" if 0 < hour <= 12 else f"{hours} hundred", hours]
            half_day = place.token.core.endswith("m") or place.next.replace(".", "") in ("am", "pm")
            return forms[::-1] if half_day else forms
        minutes = self.cardinal(minute)[0]
        past = {15: "quarter", 30: "half"}.get(minute, minutes)
        return [f"{hours} {'oh ' * (minute < 10)}{minutes}", f"{past} past {self.cardinal(hour % 12 or 12)[0]}"]

    def price(self, whole: str, currency: str, cents: str, cent_name: str) -> Readings:
        start = f"{whole} {currency}"
        return [f"{start} and {cents} {cent_name}", f"{start} {cents}", f"{whole} {cents}"]

    def digits(self, digits: str) -> Readings:
        [zeros] = super().digits(digits)
        return [zeros, zeros.replace("zero", "oh")]

    def decimals(self, digits: str) -> Readings:
        return self.digits(digits)

    def with_ending(self, reading: str, ending: str) -> str | None:
        if ending not in ("s", "'s"):
            return None
        if ending == "'s" and reading.startswith("the "):
            return reading + ending
        return reading[:-1] + "ies" if reading.endswith("y") else reading + ("es" if reading.endswith("x") else "s")

    def abbreviation(self, name: str, place: Context) -> Readings:
        forms = self.abbreviations[name]
        if name == "ft." and not place.after.cased.istitle():
            return ["feet", "featuring"]
        ends_address = (name == "st" and place.previous not in _BEFORE_SAINT) or not place.after.core
        return forms[::-1] if name in ("st", "dr") and ends_address else forms

    def _is_month(self, word: str) -> bool:
        return word in self.months or word == "sept" or any(word == month[:3] for month in self.months)

    def _year(self, year: int) -> Readings:
        if year < 100:
            return [f"{'oh ' * (year < 10)}{self.cardinal(year)[0]}"]
        return [spelled_out(year, "en", "numbering-year"), *([self._in_pairs(year)] if year % 100 else [])]

    def _in_pairs(self, number: int) -> str:
        return f"{self.cardinal(number // 100)[0]} {self._year(number % 100)[0]}"
