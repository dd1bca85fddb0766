"""French, German, Italian and Portuguese, and eSpeak NG's other languages."""

import random

import pytest

from visemes import Lexicon, pronounce
from visemes.phonetics.languages import LANGUAGES, language_code
from visemes.text.pronouncer import spoken_words
from visemes.text.reading import read
from visemes.text.tokens import token_of

READINGS = [
    ("fr", "M. Dupont a-t-il 81 ans", "monsieur dupont a-t-il quatre-vingt-un ans"),
    ("fr", "le 1er mai à 14h30", "le premier mai à quatorze heures trente"),
    ("fr", "au XIXe siècle, Louis XIV", "au dix-neuvième siècle louis quatorze"),
    ("fr", "2,50 € et 3 M€", "deux euros cinquante et trois millions d'euros"),
    ("fr", "10 000 km, 1 h, 25 %", "dix mille kilomètres une heure vingt-cinq pour cent"),
    ("fr", "01/05/2020", "premier mai deux mille vingt"),
    ("de", "am 3. Oktober 1990", "am dritten oktober neunzehnhundertneunzig"),
    ("de", "um 14:30 Uhr, z. B. 1 km", "um vierzehn uhr dreißig zum beispiel ein kilometer"),
    ("de", "3,14 % von 1 Mio. €", "drei komma eins vier prozent von eine million euro"),
    ("de", "Es waren 3. Dann der 2. Ball", "es waren drei dann der zweite ball"),
    ("it", "il dott. Rossi, 3ª volta", "il dottor rossi terza volta"),
    ("it", "nel XIX secolo vi erano 21 km", "nel diciannovesimo secolo vi erano ventun chilometri"),
    ("it", "1° maggio, 20 °C", "primo maggio venti gradi"),
    ("pt", "R$ 2,50 às 2 h", "dois reais e cinquenta centavos às duas horas"),
    ("pt", "R$ 3 milhões no século XX", "três milhões de reais no século vinte"),
    ("pt", "a Sra. Silva e Pedro II", "a senhora silva e pedro segundo"),
]


def usual(text, lang, **options):
    words = pronounce(text, lang=lang, **options)
    return " ".join("".join(word.pronunciations[0].phones) for word in words if word.pronunciations)


@pytest.mark.parametrize(("lang", "written", "said"), READINGS)
def test_numbers_and_abbreviations_are_read(lang, written, said):
    readings = read([token_of(word) for word in written.split()], lang)
    assert " ".join(forms[0] for forms in readings).split() == said.split()


@pytest.mark.parametrize(
    ("lang", "text", "phones"),
    [
        ("fr", "les amis, les héros", "lez ami le eʁo"),
        ("fr", "on y va", "ɔ̃n i va"),
        ("de", "große Stoff", "ɡʁosə ʃtɔf"),
        ("it", "l'uomo è qui", "lwomo e kwi"),
        ("pt", "o mar é", "u mar ɛ"),
        ("nl", "ik 2", "ik tve"),
    ],
)
def test_words_have_their_sounds(lang, text, phones):
    assert usual(text, lang) == phones


@pytest.mark.parametrize("lang", ["fr", "de", "it", "pt", "ru", "zh"])
def test_any_text_gives_phones_of_the_language(lang):
    written = "0 1 21 1984 99999999999999999 . , : / - ' h e º XIV € R$ % km M Uhr der é ß [[ ж 好 mmm"
    pieces = [*written.split(), *"   "]
    chance = random.Random(0)
    text = "".join(chance.choices(pieces, k=1500))
    words = pronounce(text, lang=lang)
    assert len(words) == len(text.split())
    heard = {phone for word in words for way in word.pronunciations for phone in way.phones}
    assert len(heard) > 10 and (lang not in LANGUAGES or heard <= LANGUAGES[lang].phones)


def test_a_lexicon_has_a_section_for_any_language(tmp_path):
    (tmp_path / "names.txt").write_text("[nl]\nXq = /bu/\n[fr]\nXq = /ly/\n", "utf-8")
    lexicon = Lexicon.load(tmp_path / "names.txt")
    assert [usual("Xq", lang, lexicon=lexicon) for lang in ("nl", "fr")] == ["bu", "ly"]


def test_a_language_is_named_by_its_code_locale_or_name():
    assert {language_code(name) for name in ("PT", "pt_BR", "pt-PT", " Portuguese (Brazil)", "português")} == {"pt"}


@pytest.mark.parametrize(
    ("lang", "written", "said"),
    [
        ("fr", "x²", "x au carré"),
        ("fr", "3 m³", "trois mètres cubes"),
        ("de", "5 cm²", "fünf quadratzentimeter"),
        ("it", "10³", "dieci al cubo"),
        ("pt", "10²", "dez ao quadrado"),
    ],
)
def test_squares_and_cubes_are_read(lang, written, said):
    readings = spoken_words(written.split(), lang, None)
    assert " ".join(word.spelling for ways in readings for word in ways[0]) == said
