"""How Spanish reads what is not written in words."""

from ...util.lists import word_set
from .verbalizer import Context, Readings, Verbalizer, spelled_out, table

_MONTHS = "enero febrero marzo abril mayo junio julio agosto septiembre octubre noviembre diciembre"
# A number before one of these counts nothing, so it keeps its full form: "el veintiuno de mayo".
_NOT_NOUNS = "a al con de del el en es entre fue la las le lo los más menos no o para por que se son un una y"
_FEMININE = ("a", "as", "ión", "iones", "dad", "dades", "vez", "veces", "mujer", "mujeres", "noche", "noches")
_MASCULINE = ("día", "días", "ema", "emas", "grama", "gramas", "idioma", "idiomas", "mapa", "mapas", "llón", "llones")


class Spanish(Verbalizer):
    code = "es"
    decimal_mark = ","
    months = _MONTHS.split()
    abbreviations = table(
        """sr: señor; sra: señora; srta: señorita; sres: señores; dr: doctor; dra: doctora; dña: doña; ud vd: usted;
        uds vds: ustedes; prof: profesor; lic: licenciado; ing: ingeniero; sta: santa; sto: santo; etc: etcétera;
        avda av: avenida; pág: página; págs: páginas; núm: número; tel tfno: teléfono; aprox: aproximadamente;
        dpto depto: departamento; ej: ejemplo; p.ej: por ejemplo; ee.uu eeuu: estados unidos; ee.: estados;
        uu: unidos; a.c: antes de cristo; d.c: después de cristo; vs: versus; admón: administración; dcha: derecha;
        izq izda: izquierda; cía: compañía; ue: u. e.; ong: o. n. g.; dni: d. n. i.; adn: a. d. n.; usb: u. s. b.;
        feb: febrero; abr: abril; sept: septiembre; oct: octubre; nov: noviembre; dic: diciembre; c/: calle; ia: i. a.;
        ccoo cc.oo: comisiones obreras; jjoo jj.oo: juegos olímpicos; jj.: juegos; oo.: olímpicos"""
    )
    abbreviations_before_numbers = table(
        "no.: número, no; art art.: artículo; cap cap.: capítulo; vol vol.: volumen; s.: siglo; nv nv.: nivel"
    )
    units = table(
        """km: kilómetro, kilómetros; m: metro, metros; cm: centímetro, centímetros; mm: milímetro, milímetros;
        kg: kilo, kilos; g: gramo, gramos; mg: miligramo, miligramos; l: litro, litros; ml: mililitro, mililitros;
        h: hora, horas; min: minuto, minutos; s seg: segundo, segundos; ms: milisegundo, milisegundos;
        km/h: kilómetro por hora, kilómetros por hora; m^2: metro cuadrado, metros cuadrados;
        km^2: kilómetro cuadrado, kilómetros cuadrados; m^3: metro cúbico, metros cúbicos; °c oc °: grado, grados;
        hz: hercio, hercios; kw: kilovatio, kilovatios; mb: mega, megas; gb: giga, gigas; %: por ciento;
        ud uds: unidad, unidades; mdd: millón de dólares, millones de dólares; mw: megavatio, megavatios"""
    )
    currencies = table("€ eur: euro, euros; $ us$ usd: dólar, dólares; £ gbp: libra, libras; ¥: yen, yenes")
    cents = table("€ eur: céntimo, céntimos; $ us$ usd: centavo, centavos; £ gbp: penique, peniques")
    scales = table("k mil: mil; m mm mill millón millones: millón, millones; billón billones: billón, billones")
    symbols = table(
        """&: y; @: arroba; #: almohadilla; +: más; =: igual a, igual; ×: por; ÷: entre; ±: más menos; <: menor que;
        §: sección; ^2: al cuadrado; ^3: al cubo; ^: elevado a; →: a; ≥: mayor o igual que; ≤: menor o igual que;
        ≠: distinto de; ≈: aproximadamente"""
    )
    marks = table(
        """decimal: coma, con, punto; .: punto; /: barra; -: guion; _: guion bajo; colon: dos puntos; minus: menos;
        to: a; #: número; *: por; x: por; >: mayor que; and: y; more: más de; about: unos; per: por, al;
        rating: sobre, de"""
    )
    numbered = word_set("siglo siglos capítulo tomo acto título fase")
    monarchs = word_set(
        "alfonso carlos felipe fernando isabel juana pablo juan pedro jaime enrique luis pío león mohamed"
    )
    dialled = word_set("pin código clave extensión")
    ordinal_endings = r"\.?(?:er|[rdtmvn]?[oa])(?![a-z]{2}|c)"

    def cardinal(self, number: int, *, noun: str = "") -> Readings:
        forms = [spelled_out(number, "es", rules) for rules in ("numbering", "cardinal-masculine", "cardinal-feminine")]
        noun = noun.partition(" ")[0]
        if not noun.isalpha() or noun in _NOT_NOUNS.split():
            return forms
        return [forms[2 if noun.endswith(_FEMININE) and not noun.endswith(_MASCULINE) else 1], *forms]

    def ordinal(self, number: int, *, ending: str = "") -> Readings:
        rules = {"a": "feminine", "r": "masculine-adjective"}.get(ending[-1:], "masculine")
        return [spelled_out(number, "es", f"ordinal-{rules}"), *(self.cardinal(number)[:1] if number > 10 else [])]

    def integer(self, number: int, place: Context) -> Readings:
        forms = self.cardinal(number, noun=place.next)
        if number == 112:
            return [*self.digits("112"), *forms] if place.previous in ("al", "el") else [*forms, *self.digits("112")]
        return [*forms, "primero"] if number == 1 and place.next == "de" else forms

    def roman(self, number: int, place: Context) -> Readings:
        endings = "ao" if place.previous in ("isabel", "juana", "la") else "oa"
        ordinals, counted = [self.ordinal(number, ending=ending)[0] for ending in endings], self.cardinal(number)[:1]
        is_counted = place.previous in ("siglo", "siglos", "s") or (number > 10 and place.previous not in ("el", "la"))
        return counted + ordinals if is_counted or (number > 10 and not place.next) else ordinals + counted

    def is_numeral(self, place: Context, *, inflected: bool) -> bool:
        names_event = place.previous in ("el", "la") and place.token.cased.isupper() and place.after.cased.istitle()
        is_century = place.before.core == "s" and place.before.closing == "."
        return (names_event and not place.token.closing) or is_century or super().is_numeral(place, inflected=inflected)

    def fraction(self, top: int, bottom: int) -> Readings:
        name = {2: "medio", 3: "tercio"}.get(bottom, self.ordinal(bottom)[0])
        return [f"{self.cardinal(top, noun=name)[0]} {name}{'s' * (top > 1)}", *(["medio"] if bottom == 2 else [])]

    def date(self, year: int, month: int, day: int) -> Readings:
        days = [self.cardinal(day)[0], *(["primero"] if day == 1 else [])]
        years = self.cardinal(year)[0]
        return [f"{start} de {self.months[month - 1]} {of} {years}" for of in ("de", "del") for start in days]

    def time(self, hour: int, minute: int, place: Context) -> Readings:
        hours, on_the_dial = (self.cardinal(number, noun="horas")[0] for number in (hour, hour % 12 or 12))
        if minute == 0:
            return [hours, f"{hours} en punto", on_the_dial]
        minutes = self.cardinal(minute)[0]
        past = {15: "cuarto", 30: "media"}.get(minute, minutes)
        forms = [f"{on_the_dial} y {past}", f"{hours} {minutes}", f"{hours} y {minutes}"]
        return forms if 0 < hour <= 12 else forms[::-1]

    def price(self, whole: str, currency: str, cents: str, cent_name: str) -> Readings:
        start = self.quantity(whole, currency)
        return [f"{start} con {cents} {cent_name}", f"{start} con {cents}", f"{whole} con {cents} {currency}"]

    def quantity(self, amount: str, unit: str) -> str:
        return f"{amount} de {unit}" if amount.endswith(("llón", "llones")) else f"{amount} {unit}"
