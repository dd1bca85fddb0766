"""Italian, with five vowels, since its speakers differ in where e and o are open."""

from .language import COMMON_PHONES, FIVE_VOWELS, Language, ReadingRules, TextSupport

_READING = ReadingRules(
    cardinals="numbering cardinal-masculine cardinal-feminine",
    ordinals=".o o °: ordinal-masculine; .a a: ordinal-feminine",
    months="gennaio febbraio marzo aprile maggio giugno luglio agosto settembre ottobre novembre dicembre",
    dates="{first} {month} {year}",
    times="{hour} e {minute}, {hour} {minute}",
    full_hours="{hour}",
    prices="{whole} {currency} e {cents}, {whole} {currency} e {cents} {cent_name}",
    fractions="2: mezzo, mezzi; 3: terzo, terzi; 4: quarto, quarti; 5: quinto, quinti; 8: ottavo, ottavi",
    abbreviations="""sig: signor, signore; sig.ra: signora; sig.na: signorina; dott dr: dottor, dottore;
    dott.ssa: dottoressa; prof: professor, professore; prof.ssa: professoressa; ing: ingegner, ingegnere; avv: avvocato;
    on.: onorevole; ecc etc: eccetera; es.: esempio; pag: pagina; tel: telefono; a.c: avanti cristo; d.c: dopo cristo;
    p.zza: piazza; ue: u. e.""",
    abbreviations_before_numbers="n.: numero; p.: pagina; art.: articolo; cap.: capitolo; vol.: volume",
    units="""km: chilometro, chilometri; m: metro, metri; cm: centimetro, centimetri; mm: millimetro, millimetri;
    kg: chilo, chili; g: grammo, grammi; l: litro, litri; ml: millilitro, millilitri; h: ora, ore; min: minuto, minuti;
    s: secondo, secondi; km/h: chilometro orario, chilometri orari; m^2 mq: metro quadrato, metri quadrati;
    km^2: chilometro quadrato, chilometri quadrati; °c: grado, gradi; %: per cento;
    cm^2: centimetro quadrato, centimetri quadrati; m^3: metro cubo, metri cubi""",
    currencies="€ eur: euro; $ usd: dollaro, dollari; £ gbp: sterlina, sterline; chf: franco, franchi; ¥: yen",
    cents="€ eur $ usd chf: centesimo, centesimi",
    scales="k mila: mila; mln milione milioni: milione, milioni; mld miliardo miliardi: miliardo, miliardi",
    feminine="ora ore sterlina sterline",
    after_million="di",
    symbols="""&: e; @: chiocciola; #: cancelletto; +: più; =: uguale; ×: per; ÷: diviso; <: minore di; §: paragrafo;
    ^2: al quadrato; ^3: al cubo; ^: elevato a""",
    marks="""decimal: virgola, e; .: punto; /: barra; -: trattino; _: trattino basso; colon: due punti; minus: meno;
    to: a; #: numero; * x: per; >: maggiore di; and: e; more: più di; about: circa; per: al; rating: su""",
    before_numerals="atto capitolo secolo carlo enrico federico luigi paolo pio umberto",
)

ITALIAN = Language(
    code="it",
    name="Italian",
    native_name="Italiano",
    phones=frozenset(f"{COMMON_PHONES} v z ʃ dʒ ts ɲ ʎ r ɾ a e o".split()),
    substitutions=f"""{FIVE_VOWELS}, ə e, ɚ e r, ɜ e r, y u, ø e, œ e, ɥ w,
    θ t, ð d, ʒ dʒ, ŋ n, h, x k, ʁ r, ʝ j, ts̺ ts, s̺ s, c k""",
    text=TextSupport(
        espeak_voice="it",
        piper_voice="it_IT-paola-medium",
        noun="gatti",
        greeting="Ciao! Scrivi quello che vuoi, e le mie labbra lo diranno.",
        reading=_READING,
    ),
)
