"""How Basque reads what is not written in words. The CLDR has no rules for its numbers, which go by twenties."""

from string import ascii_lowercase

from ...util.lists import word_set
from .verbalizer import Context, Readings, Verbalizer, table

_SMALL = """zero bat bi hiru lau bost sei zazpi zortzi bederatzi hamar hamaika hamabi hamahiru hamalau hamabost
hamasei hamazazpi hemezortzi hemeretzi"""
_SCORES = "hogei berrogei hirurogei laurogei"
_HUNDREDS = "ehun berrehun hirurehun laurehun bostehun seiehun zazpiehun zortziehun bederatziehun"
_MONTHS = "urtarrila otsaila martxoa apirila maiatza ekaina uztaila abuztua iraila urria azaroa abendua"
_LETTERS = "a be ze de e efe ge hatxe i jota ka ele eme ene o pe ku erre ese te u uve uve_bikoitza ixa i_grekoa zeta"
_COUNTED = ("mende", "kapitulu", "mundu", "korrika", "edizio", "biltzar", "kongresu", "jardunaldi", "urteurren")
_INITIALISMS = word_set("eaj ehu etb aeb eh eb eae nbe pse ee")


def _spelled_out(number: int) -> str:
    groups = []
    for size, name in ((10**12, "bilioi"), (10**6, "milioi"), (1000, "mila")):
        count, number = divmod(number, size)
        if count:
            groups.append(f"{_spelled_out(count)} {name}" if count > 1 else name + " bat" * (size > 1000))
    hundreds, number = divmod(number, 100)
    if hundreds:
        groups.append(_HUNDREDS.split()[hundreds - 1])
    scores, rest = divmod(number, 20)
    if scores:
        groups.append(_SCORES.split()[scores - 1] + (f"ta {_SMALL.split()[rest]}" if rest else ""))
    elif rest or not groups:
        groups.append(_SMALL.split()[rest])
    # "Eta" comes before the last group only: "mila bederatziehun eta bost".
    return f"{' '.join(groups[:-1])} eta {groups[-1]}" if len(groups) > 1 else groups[0]


def _inflected(words: str, ending: str) -> str:
    if words.endswith("lehen") and ending == "go":
        return f"{words}engo"
    if words.endswith("hamar") and ending[0] in "aeiou":
        return f"{words}r{ending}"
    return words + (ending[1:] if words.endswith("a") and ending[0] == "a" else ending)


class Basque(Verbalizer):
    code = "eu"
    decimal_mark = ","
    months = _MONTHS.split()
    abbreviations = table(
        """etab: eta abar; adib: adibidez; zk: zenbakia; jn: jauna; and.: andrea; dk: doktorea; or.: orrialdea;
        tel: telefonoa; k.a: kristo aurretik; k.o: kristo ondoren; e.a: eta abar; ik: ikus"""
    )
    abbreviations_before_numbers = table("art art.: artikulua; kap kap.: kapitulua")
    units = table(
        """km: kilometro; m: metro; cm: zentimetro; mm: milimetro; kg: kilo; g: gramo; mg: miligramo; l: litro;
        ml: mililitro; h: ordu; min: minutu; s: segundo; km/h: kilometro orduko; m^2: metro koadro;
        km^2: kilometro koadro; m^3: metro kubiko; °c oc °: gradu; kw: kilowatt; mb: mega; gb: giga; %: ehuneko"""
    )
    currencies = table("€ eur: euro; $ us$ usd: dolar; £ gbp: libera; ¥: yen")
    cents = table("€ eur $ us$ usd: zentimo; £ gbp: penike")
    scales = table("k mila: mila; m milioi: milioi; bilioi: bilioi")
    symbols = table(
        """&: eta; @: a bildua, arroba; #: traola; +: gehi; =: berdin; ×: bider; ÷: zati; ±: gehi ken; <: txikiago;
        §: atala; ^2: ber bi; ^3: ber hiru; ^: ber; ≥: handiago edo berdin; ≤: txikiago edo berdin; ≠: desberdin;
        ≈: gutxi gorabehera"""
    )
    marks = table(
        """decimal: koma; .: puntu; /: barra; -: marratxoa; _: azpimarra; colon: bi puntu; minus: minus, ken;
        #: zenbakia; *: bider; x: bider; >: handiago; and: eta; more: gutxienez; about: gutxi gorabehera;
        per: barra"""
    )
    numbered = frozenset[str]()
    monarchs = word_set(
        "karlos carlos felipe filipe fernando alfontso alfonso isabel elisabet joana joan paulo antso luis henrike pio"
    )
    dialled = word_set("pin kodea")
    ordinal_endings = r"\.(?=[a-z])"

    def cardinal(self, number: int, *, noun: str = "") -> Readings:
        return [_spelled_out(number)]

    def ordinal(self, number: int, *, ending: str = "") -> Readings:
        if number == 1:
            return ["lehen", "lehenengo"]
        words = _spelled_out(number)
        return [(words[:-1] if words.endswith("bost") else words) + "garren"]

    def integer(self, number: int, place: Context) -> Readings:
        if number == 112:
            return self.cardinal(number) + self.digits("112")
        # A full stop makes an ordinal, or ends the sentence.
        if place.token.closing != "." or not place.after.core or not place.token.core[-1].isdigit():
            return self.cardinal(number)
        forms = self.ordinal(number) + self.cardinal(number)
        return forms if 0 < number <= 100 else forms[::-1]

    def roman(self, number: int, place: Context) -> Readings:
        return self.ordinal(number) + self.cardinal(number)

    def is_numeral(self, place: Context, *, inflected: bool) -> bool:
        """In "V. mendea" and "Karlos V.a", but not the initial of "I. Agirre"."""
        token = place.token
        is_ordinal = token.closing == "." and (place.after.core.startswith(_COUNTED) or place.after.cased.islower())
        is_long = len(token.core) > 1 and token.cased.isupper() and token.closing.startswith(".")
        return (inflected and "." in token.core) or is_ordinal or is_long or super().is_numeral(place, inflected=False)

    def is_initialism(self, word: str, place: Context) -> bool:
        return (word in _INITIALISMS and (len(word) > 2 or place.stands_out)) or super().is_initialism(word, place)

    def spelled(self, letters: str, ending: str = "") -> str | None:
        names = dict(zip(ascii_lowercase, _LETTERS.split(), strict=True))
        words = " ".join(names.get(letter, letter) for letter in letters).replace("_", " ")
        return _inflected(words, ending) if (ending := ending.lstrip("-'")) else words

    def is_scale(self, name: str, written: str, place: Context) -> bool:
        """The k of "2000k" is a case ending."""
        return len(written) <= 3 if name == "k" else super().is_scale(name, written, place)

    def fraction(self, top: int, bottom: int) -> Readings:
        name = {2: "erdi", 3: "heren", 4: "laurden"}.get(bottom) or _inflected(_spelled_out(bottom), "en")
        name = name.replace("ien", "iren")
        return [self.quantity(_spelled_out(top), name), *(["erdi"] if bottom == 2 else [])]

    def date(self, year: int, month: int, day: int) -> Readings:
        years = _spelled_out(year)
        of_year = _inflected(years, "ko" if years[-1] in "aeiou" else "eko")
        name, days = self.months[month - 1], _spelled_out(day)
        return [f"{of_year} {name}ren {_inflected(days, 'a')}", f"{of_year} {name}k {days}"]

    def time(self, hour: int, minute: int, place: Context) -> Readings:
        hours, on_the_dial = _spelled_out(hour), _spelled_out(hour % 12 or 12)
        named = {"bat": "ordu bata", "bi": "ordu biak", "hiru": "hirurak", "lau": "laurak"}.get(on_the_dial)
        named = named or _inflected(on_the_dial, "ak")
        if minute == 0:
            return [named, hours] if place.token.core[-1].isdigit() else [on_the_dial, hours]
        minutes = _spelled_out(minute)
        if place.token.core.endswith(("etan", "etatik", "etara", "ak")) and minute == 30:
            return [f"{on_the_dial} eta erdi"]
        if not place.token.core[-1].isdigit():
            return [f"{hours} eta {minutes}", f"{hours} {minutes}"]
        if minute == 30:
            return [f"{on_the_dial} eta erdiak", f"{hours} {minutes}"]
        return [f"{named} eta {'laurden' if minute == 15 else minutes}", f"{hours} {minutes}"]

    def price(self, whole: str, currency: str, cents: str, cent_name: str) -> Readings:
        start = self.quantity(whole, currency)
        return [f"{start} eta {self.quantity(cents, cent_name)}", f"{whole} koma {cents} {currency}"]

    def quantity(self, amount: str, unit: str) -> str:
        return f"{unit} {amount}" if amount == "bat" or unit == "ehuneko" else f"{amount} {unit}"

    def with_ending(self, reading: str, ending: str) -> str | None:
        return _inflected(reading, ending.lstrip("-'")) if ending.strip("-'").isalpha() else None
