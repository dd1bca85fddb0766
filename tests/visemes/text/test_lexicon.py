import pytest

from visemes import InputError, Lexicon
from visemes.text import pronounce

ENTRIES = """# visemes-lexicon 1
# Names in our game

Nguyen = win  # as she says it
tomato = /təˈmɑːtoʊ/
tomato = T AH0 M EY1 T OW2
GIF  JH IH1 F
GIF(2)  G IH1 F
C++\tsee plus plus
Zoë = ˈzoʊi

[es]
Nguyen = nuyén
"""


@pytest.fixture
def load(tmp_path):
    def load(text, encoding="utf-8"):
        (tmp_path / "words.txt").write_bytes(text.encode(encoding))
        return Lexicon.load(tmp_path / "words.txt")

    return load


def said(text, lexicon, lang="en"):
    words = pronounce(text, lang=lang, lexicon=lexicon)
    return [" ".join(variant.phones) for word in words for variant in word.pronunciations]


@pytest.mark.parametrize(("encoding", "newline"), [("utf-8", "\n"), ("utf-8-sig", "\r\n"), ("utf-16", "\r\n")])
def test_ipa_arpabet_and_respellings_replace_the_built_in_phones(load, encoding, newline):
    lexicon = load(ENTRIES.replace("\n", newline), encoding)
    assert said("“NGUYEN,” zoë", lexicon) == ["w ɪ n", "z oʊ i"]
    assert said("tomato", lexicon) == ["t ə m ɑ t oʊ", "t ə m eɪ t oʊ"]
    assert said("gif", lexicon) == ["dʒ ɪ f", "ɡ ɪ f"]
    assert said("c++", lexicon) == ["s i p l ʌ s p l ʌ s"]
    assert pronounce("tomato", lexicon=lexicon)[0].pronunciations[0].stress == (0, 0, 1, 1, 0, 0)


def test_an_entry_serves_possessives_and_compounds(load):
    assert said("Nguyen's ex-Nguyen", load(ENTRIES)) == ["w ɪ n z", "ɛ k s w ɪ n"]


def test_a_section_is_for_its_language_and_the_rest_is_borrowed(load):
    assert said("Nguyen", load(ENTRIES), "es") == ["n u ʝ e n"]
    assert said("Zoë", load(ENTRIES), "eu") == ["s o w i"]


@pytest.mark.parametrize(
    ("text", "message"),
    [
        ("# visemes-lexicon 2", "line 1: a version 2 lexicon"),
        ("a = b\nNguyen", "line 2: 'Nguyen' lacks"),
        ("Nguyen =", "lacks a word or its sound"),
        ("New York = noo york", "more than one word"),
        ("[xx]", "not a language"),
        ("gif = JH IH1 FF", "'FF' is not ARPAbet"),
        ("xhosa = /ǁosa/", "'ǁ' is no IPA sound"),
    ],
)
def test_a_bad_line_is_named(load, text, message):
    with pytest.raises(InputError, match=f"words.txt, .*{message}|words.txt, {message}"):
        load(text)


def test_an_entry_with_no_sound_in_the_language_is_passed_over(tmp_path):
    (path := tmp_path / "words.txt").write_text("ha = /h/", "utf-8")
    assert pronounce("ha", lang="it", lexicon=Lexicon.load(path)) == pronounce("ha", lang="it")
