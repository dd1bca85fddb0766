"""German. Its vocalised r is written ʌ, and both of its ch sounds x."""

from .language import COMMON_PHONES, Language, ReadingRules, TextSupport

_READING = ReadingRules(
    cardinals="numbering cardinal-masculine cardinal-feminine cardinal-n",
    ordinals="te: ordinal, ordinal-n, ordinal-r; ten: ordinal-n; ter: ordinal-r; tes: ordinal-s",
    before_dotted_ordinals="der die das dem den des am im vom zum zur beim ins jeder jeden seine seinen ihre ihren",
    years="numbering-year",
    hours="cardinal-masculine",
    spells_decimals=True,
    months="januar februar märz april mai juni juli august september oktober november dezember",
    dates="{nth}n {month} {year}, {nth}r {month} {year}, {nth} {month} {year}",
    times="{hour} uhr {minute}, {hour} {minute}",
    full_hours="{hour} uhr, {hour}",
    prices="{whole} {currency} {cents}, {whole} {currency} und {cents} {cent_name}",
    fractions="2: halb, halbe; 3: drittel; 4: viertel; 5: fünftel; 6: sechstel; 7: siebtel; 8: achtel; 9: neuntel",
    abbreviations="""dr: doktor; prof: professor; hr.: herr; fr.: frau; z.b: zum beispiel; d.h: das heißt;
    u.a: unter anderem; usw: und so weiter; bzw: beziehungsweise; ca: circa; etc: et cetera; evtl: eventuell;
    ggf: gegebenenfalls; inkl: inklusive; vgl: vergleiche; bspw: beispielsweise; str: straße; st.: sankt; nr: nummer;
    tel: telefon; chr: christus; jh: jahrhundert; usa: u. s. a.; eu: e. u.; ard: a. r. d.""",
    abbreviations_before_numbers="s.: seite; art.: artikel; abs.: absatz; kap.: kapitel; bd.: band",
    units="""km: kilometer; m: meter; cm: zentimeter; mm: millimeter; kg: kilo; g: gramm; l: liter; ml: milliliter;
    h std: stunde, stunden; min: minute, minuten; s sek: sekunde, sekunden; km/h: kilometer pro stunde;
    m^2 qm: quadratmeter; km^2: quadratkilometer; °c °: grad; %: prozent;
    cm^2: quadratzentimeter; m^3: kubikmeter""",
    currencies="€ eur: euro; $ usd: dollar; £ gbp: pfund; chf: franken; ¥: yen",
    cents="€ eur $ usd: cent; chf: rappen",
    scales="k tsd: tausend; mio million millionen: million, millionen; mrd milliarde milliarden: milliarde, milliarden",
    feminine="stunde minute sekunde million milliarde",
    symbols="""&: und; @: ätt; #: raute; +: plus; =: gleich; ×: mal; ÷: geteilt durch; <: kleiner als; §: paragraf;
    ^2: quadrat, hoch zwei; ^3: hoch drei; ^: hoch""",
    marks="""decimal: komma; .: punkt; /: schrägstrich; -: bindestrich; _: unterstrich; colon: doppelpunkt;
    minus: minus; to: bis, zu; #: nummer; * x: mal; >: größer als; and: und; more: mehr als;
    about: etwa; per: pro; rating: von""",
    before_numerals="akt kapitel band teil friedrich heinrich karl ludwig otto wilhelm",
)

GERMAN = Language(
    code="de",
    name="German",
    native_name="Deutsch",
    phones=frozenset(f"{COMMON_PHONES} v z ʃ ʒ ts x h ŋ ʁ a e ɛ ə ɪ o ɔ ʊ ʌ y ø œ aɪ aʊ ɔɪ".split()),
    substitutions="""ɑ a, æ ɛ, ɜ ʌ, ɐ ʌ, ɚ ʌ, r ʁ, ɾ ʁ, ɹ ʁ, ɔø ɔɪ, ɔʏ ɔɪ, eɪ e, oʊ o,
    θ s, ð z, ʝ j, ɲ n j, ʎ l j, ɥ y, dʒ d ʒ, ts̺ ts, s̺ s, c k""",
    text=TextSupport(
        espeak_voice="de",
        piper_voice="de_DE-thorsten-medium",
        noun="katzen",
        accents=({"ə": ""},),
        greeting="Hallo! Schreib etwas, und meine Lippen folgen.",
        reading=_READING,
    ),
)
