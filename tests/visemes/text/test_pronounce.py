import sys
import unicodedata
from concurrent.futures import ThreadPoolExecutor

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from visemes import InputError
from visemes.phonetics.phones import LANGUAGE_PHONES
from visemes.text import Pronunciation, espeak, pronounce

SCRIPTS = {
    "en": "“It's José's café,” said Dr. O'Neil in 1984... Isn't the U.S. dollar at $1.05? Chapter IV: don't tell us.",
    "es": "«¿Qué pasó?», dijo el Sr. Muñoz en el siglo XXI... Costó 5,50 € y pesó 2 kg, según él.",
    "eu": "«Zer gertatu da?», esan zuen Iñakik 1990ean... XX. mendean %25 igo zen, etab.",
}


def said(text, lang="en"):
    """For each token, its variants as strings."""
    return [[" ".join(variant.phones) for variant in word.pronunciations] for word in pronounce(text, lang=lang)]


def test_each_token_is_one_word_as_written():
    words = pronounce("  “Well —\r\n\r\nfine,”\tshe said. ")
    assert [word.text for word in words] == ["“Well", "—", "fine,”", "she", "said."]
    assert [bool(word.pronunciations) for word in words] == [True, False, True, True, True]
    assert pronounce(" \n") == []


@pytest.mark.parametrize(
    ("word", "lang", "phones", "stress", "syllables"),
    [
        ("about", "en", "ə b aʊ t", (0, 1, 1, 1), (0, 1, 1, 1)),
        ("poet", "en", "p oʊ ə t", (1, 1, 0, 0), (0, 0, 1, 1)),
        ("cuadro", "es", "k w a d ɾ o", (1, 1, 1, 0, 0, 0), (0, 0, 0, 1, 1, 1)),
        ("leer", "es", "l e e ɾ", (0, 0, 1, 1), (0, 0, 1, 1)),
        ("atzo", "eu", "a ts o", (1, 0, 0), (0, 1, 1)),
    ],
)
def test_stress_and_syllables(word, lang, phones, stress, syllables):
    assert pronounce(word, lang=lang)[0].pronunciations[0] == Pronunciation(tuple(phones.split()), stress, syllables)


def test_phones_follow_the_recognizers_conventions():
    assert set(said("either")[0]) == {"i ð ɚ", "aɪ ð ɚ"}
    assert said("zorbitty")[0][0].endswith("t i")
    assert said("cielo abogado", "es") == [["θ j e l o", "s j e l o"], ["a b o ɡ a d o"]]
    assert said("su zu hots hotz", "eu") == [["s̺ u"], ["s u"], ["o ts̺"], ["o ts"]]


@pytest.mark.parametrize(
    ("text", "index", "usual"),
    [
        ("I live here", 1, "l ɪ v"),
        ("a live show", 1, "l aɪ v"),
        ("the record", 1, "ɹ ɛ k ɚ d"),
        ("to record it", 1, "ɹ ɪ k ɔ ɹ d"),
        ("the end", 0, "ð i"),
        ("the start", 0, "ð ə"),
        ("goin'", 0, "ɡ oʊ ɪ n"),
    ],
)
def test_the_usual_variant_depends_on_the_neighbours(text, index, usual):
    assert said(text)[index][0] == usual


@pytest.mark.parametrize(
    ("text", "lang", "usual"),
    [
        ("Mmm Shhh Grr Hmmmm Psst Aaah", "en", "m|ʃ|ɡ ɚ|h m|p s t|ɑ"),
        ("NOOOO! Yesss", "en", "n oʊ|j ɛ s"),
        ("W-w-what? Th-the I-I", "en", "w ə w ə w ʌ t|ð ə ð ə|aɪ aɪ"),
        ("W... w... what", "en", "w ə|w ə|w ʌ t"),
        ("T-shirt D-Day no-no", "en", "t i ʃ ɚ t|d i d eɪ|n oʊ n oʊ"),
        ("Mmm, ¿q-qué? Ayyy GRRR", "es", "m|k e k e|a j|ɡ r"),
        ("Shhh, z-zer? Baiii", "eu", "ʃ|s e s e ɾ|b a j"),
    ],
)
def test_spellings_that_imitate_a_voice(text, lang, usual):
    assert "|".join(variants[0] for variants in said(text, lang)) == usual


def test_a_stutter_may_be_shorter_than_it_is_written():
    assert {"w ə w ʌ t", "w ʌ t"} <= set(said("W-w-what")[0])


def test_native_variants_follow_the_dictionarys():
    assert said("beige")[0] == ["b eɪ ʒ", "b eɪ dʒ"]
    assert said("tune")[0] == ["t u n", "t j u n"]
    assert said("measure noon") == [["m ɛ ʒ ɚ"], ["n u n"]]


def test_a_token_has_the_phones_of_each_reading():
    assert "n aɪ n t i n oʊ f aɪ v" in said("1905")[0]
    assert any("θ aʊ z" in variant for variant in said("1905")[0])


@pytest.mark.parametrize("lang", SCRIPTS)
def test_the_form_of_a_script_changes_no_phone(lang):
    text = SCRIPTS[lang]
    forms = [
        text.upper(),
        text.lower(),
        unicodedata.normalize("NFD", text),
        "\ufeff" + text.replace(" ", "\r\n\r\n"),
        text.replace("'", "’").replace("...", "…").replace("a", "a\xad"),
        text.translate(str.maketrans("“”«»", '""""')),
    ]
    for form in forms:
        assert said(form, lang) == said(text, lang), form


@pytest.mark.parametrize("lang", SCRIPTS)
def test_names_symbols_and_other_scripts_are_spoken(lang):
    text = "Xochitl Nguyen zorblax xkcd Łódź Привет 東京 π & @ % € + = 😀 ∞ " + "q" * 500 + " " + "7" * 5000
    assert all(said(text, lang))


PIECES = [*"0123456789.,:/-$€%'#&x ", "1st", "000", "km", "am", "million", "March", "ko", "ii", "½", "º", "[[", "\0"]


@settings(max_examples=150, deadline=None)
@given(st.lists(st.sampled_from(PIECES) | st.characters(), max_size=14).map("".join), st.sampled_from(list(SCRIPTS)))
def test_any_text_gives_the_languages_own_phones(text, lang):
    words = pronounce(text, lang=lang)
    assert [word.text for word in words] == text.split()
    for word in words:
        for variant in word.pronunciations:
            assert 0 < len(variant.phones) == len(variant.stress) == len(variant.syllables)
            assert set(variant.phones) <= LANGUAGE_PHONES[lang] - {"sil"}


def test_threads_do_not_mix_their_languages():
    texts = [(f"zaza{'ce' * count}", lang) for count in range(1, 15) for lang in SCRIPTS]
    with ThreadPoolExecutor(6) as pool:
        results = list(pool.map(lambda pair: said(*pair)[0][0], texts))
    assert [result[0] for result in results] == ["z", "θ", "s"] * 14


def test_an_unknown_language_is_named():
    with pytest.raises(InputError, match=r"'xx'.*en, es, eu"):
        pronounce("oui", lang="xx")


def test_a_missing_extra_says_what_to_install(monkeypatch):
    monkeypatch.setitem(sys.modules, "espeakng_loader", None)
    with pytest.raises(InputError, match=r"espeakng_loader is missing.*\[speech\]"):
        espeak._library.__wrapped__()


def test_emphasis_tags_are_not_spoken():
    assert said("a <B>dark</B> <i>blue suit</i>.") == said("a dark blue suit.")
