"""French."""

from .language import COMMON_PHONES, Language, ReadingRules, TextSupport

_READING = ReadingRules(
    cardinals="numbering cardinal-masculine cardinal-feminine",
    ordinals="e er ème eme è es èmes: ordinal-masculine; re ère res: ordinal-feminine",
    months="janvier février mars avril mai juin juillet août septembre octobre novembre décembre",
    dates="{first} {month} {year}",
    times="{hour} heures {minute}",
    full_hours="{hour} heures",
    prices="{whole} {currency} {cents}, {whole} {currency} et {cents} {cent_name}",
    last_ordinal_numeral=1,
    fractions="2: demi, demis; 3: tiers; 4: quart, quarts",
    abbreviations="""m.: monsieur, m.; mm.: messieurs; mme: madame; mmes: mesdames; mlle: mademoiselle; dr: docteur;
    pr: professeur; mgr: monseigneur; st: saint; ste: sainte; etc: et cetera; av.: avenue, avant; bd: boulevard;
    apr.: après; j.-c: jésus-christ; env.: environ; cf: confer; c.-à-d: c'est-à-dire; tél: téléphone; cie: compagnie;
    svp s.v.p: s'il vous plaît; rdv: rendez-vous; janv: janvier; févr: février; oct: octobre; nov: novembre;
    déc: décembre; ue: u. e.""",
    abbreviations_before_numbers="p.: page; art.: article; chap.: chapitre; vol.: volume; no no.: numéro",
    units="""km: kilomètre, kilomètres; m: mètre, mètres; cm: centimètre, centimètres; mm: millimètre, millimètres;
    kg: kilo, kilos; g: gramme, grammes; l: litre, litres; ml: millilitre, millilitres; h: heure, heures;
    min: minute, minutes; s: seconde, secondes; km/h: kilomètre heure, kilomètres heure;
    m^2: mètre carré, mètres carrés; km^2: kilomètre carré, kilomètres carrés; °c °: degré, degrés; %: pour cent;
    cm^2: centimètre carré, centimètres carrés; m^3: mètre cube, mètres cubes""",
    currencies="€ eur: euro, euros; $ usd: dollar, dollars; £ gbp: livre, livres; chf: franc, francs; ¥: yen, yens",
    cents="€ eur chf: centime, centimes; $ usd: cent, cents",
    scales="k: mille; m million millions: million, millions; md mds milliard milliards: milliard, milliards",
    feminine="heure heures minute minutes seconde secondes livre livres",
    after_million="de d'",
    symbols="""&: et; @: arobase; #: dièse; +: plus; =: égale; ×: fois; ÷: divisé par; <: inférieur à; §: paragraphe;
    ^2: au carré; ^3: au cube; ^: puissance""",
    marks="""decimal: virgule; .: point; /: slash, sur; -: tiret; _: tiret bas; colon: deux points; minus: moins; to: à;
    #: numéro; * x: fois; >: supérieur à; and: et; more: plus de; about: environ; per: par; rating: sur""",
    before_numerals="acte chapitre tome titre charles henri louis philippe napoléon pie",
)

FRENCH = Language(
    code="fr",
    name="French",
    native_name="Français",
    phones=frozenset(f"{COMMON_PHONES} v z ʃ ʒ ɲ ʁ ɥ a e ɛ ə o ɔ y ø œ ɑ̃ ɔ̃ ɛ̃".split()),
    substitutions="""ɑ a, æ a, ʌ a, ɪ i, ʊ u, œ̃ ɛ̃, ɜ œ, ɚ œ ʁ, r ʁ, ɾ ʁ, ɹ ʁ, x ʁ, h, θ s, ð z, ŋ n, ʝ j, ʎ j,
    dʒ d ʒ, ts t s, ts̺ t s, s̺ s, c k, aɪ a j, aʊ a w, eɪ ɛ j, oʊ o, ɔɪ ɔ j""",
    text=TextSupport(
        espeak_voice="fr",
        piper_voice="fr_FR-siwis-medium",
        noun="chats",
        exceptions="y i",
        has_liaison=True,
        accents=({"ə": ""},),
        greeting="Bonjour ! Écrivez ce que vous voulez, et mes lèvres suivront.",
        reading=_READING,
    ),
)
