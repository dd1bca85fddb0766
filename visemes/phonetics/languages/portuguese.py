"""Portuguese, with the phones of Brazil. A nasal vowel is written as a vowel and ŋ."""

from .language import COMMON_PHONES, Language, ReadingRules, TextSupport

_READING = ReadingRules(
    cardinals="numbering cardinal-masculine cardinal-feminine",
    ordinals=".o o: ordinal-masculine; .a a: ordinal-feminine",
    months="janeiro fevereiro março abril maio junho julho agosto setembro outubro novembro dezembro",
    dates="{first} de {month} de {year}, {day} de {month} de {year}",
    times="{hour} e {minute}, {hour} horas e {minute}, {hour} horas e {minute} minutos",
    full_hours="{hour} horas, {hour}",
    prices="{whole} {currency} e {cents} {cent_name}, {whole} e {cents}",
    last_ordinal_numeral=10,
    fractions="2: meio, meios; 3: terço, terços",
    abbreviations="""sr: senhor; sra: senhora; srta: senhorita; dr: doutor; dra: doutora; prof: professor;
    profa: professora; eng: engenheiro; av: avenida; etc: et cétera; pág: página; tel: telefone; sta: santa; sto: santo;
    ltda: limitada; a.c: antes de cristo; d.c: depois de cristo; vc: você; eua: estados unidos; ue: u. e.""",
    abbreviations_before_numbers="n.: número; p.: página; art.: artigo; cap.: capítulo; vol.: volume; séc.: século",
    units="""km: quilômetro, quilômetros; m: metro, metros; cm: centímetro, centímetros; mm: milímetro, milímetros;
    kg: quilo, quilos; g: grama, gramas; l: litro, litros; ml: mililitro, mililitros; h: hora, horas;
    min: minuto, minutos; s: segundo, segundos; km/h: quilômetro por hora, quilômetros por hora;
    m^2: metro quadrado, metros quadrados; km^2: quilômetro quadrado, quilômetros quadrados; °c °: grau, graus;
    %: por cento;
    cm^2: centímetro quadrado, centímetros quadrados; m^3: metro cúbico, metros cúbicos""",
    currencies="r$ brl: real, reais; € eur: euro, euros; $ us$ usd: dólar, dólares; £ gbp: libra, libras",
    cents="r$ brl $ us$ usd: centavo, centavos; € eur: cêntimo, cêntimos",
    scales="k mil: mil; mi milhão milhões: milhão, milhões; bi bilhão bilhões: bilhão, bilhões",
    feminine="hora horas libra libras",
    after_million="de",
    symbols="""&: e; @: arroba; #: cerquilha; +: mais; =: igual a; ×: vezes; ÷: dividido por; <: menor que;
    §: parágrafo; ^2: ao quadrado; ^3: ao cubo; ^: elevado a""",
    marks="""decimal: vírgula; .: ponto; /: barra; -: hífen; _: sublinhado; colon: dois pontos; minus: menos; to: a;
    #: número; *: vezes; x: por, vezes, a; >: maior que; and: e; more: mais de; about: cerca de; per: por;
    rating: de""",
    before_numerals="ato capítulo século afonso carlos joão luís manuel paulo pedro pio",
)

PORTUGUESE = Language(
    code="pt",
    name="Portuguese",
    native_name="Português",
    phones=frozenset(f"{COMMON_PHONES} v z ʃ ʒ dʒ x ɲ ŋ ʎ r ɾ a e ɛ ə o ɔ ʌ".split()),
    substitutions="""ɑ a, ɐ ʌ, æ ʌ, ɪ i, ʊ u, y i, ɨ ə, ɜ ə, ɚ ə ɾ, ø e, œ ɛ, ɹ ɾ, ʁ x, h x, ɥ w,
    aɪ a j, aʊ a w, eɪ e j, oɪ o j, ɔɪ ɔ j, oʊ o w, eʊ e w, θ s, ð d, ʝ j, ts t s, ts̺ t s, s̺ s, c k""",
    text=TextSupport(
        espeak_voice="pt-br",
        piper_voice="pt_BR-faber-medium",
        noun="gatos",
        exceptions="é ˈɛ, e i, o u, à a, ó ˈɔ",
        other_voices=("pt",),
        accents=({"ə": ""},),
        greeting="Olá! Escreva o que quiser, e os meus lábios acompanham.",
        reading=_READING,
    ),
)
