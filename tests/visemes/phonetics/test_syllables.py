import pytest

from visemes.phonetics.syllables import Role, syllabify


@pytest.mark.parametrize(
    "expected",
    [
        "ɛ k . s t ɹ ə",
        "s ɪ ŋ . ɚ",
        "æ t . m ə s . f ɪ ɹ . sil",
        "s t ɹ ɛ ŋ θ s . sil",
        "sil . p a . l a . b ɾ a . sil",
        "k a n . t a ɾ . sil",
        "e . tʃ e . ɾ a",
        "sil . ʃ . sil",
    ],
)
def test_onsets_are_as_long_as_the_languages_allow(expected):
    syllables = [syllable.split() for syllable in expected.split(".")]
    _, numbers = syllabify([phone for syllable in syllables for phone in syllable])
    assert numbers == [number for number, syllable in enumerate(syllables) for _ in syllable]


def test_roles():
    roles, _ = syllabify(["sil", "b", "l", "æ", "k", "sil"])
    assert roles == [Role.PAUSE, Role.ONSET, Role.ONSET, Role.NUCLEUS, Role.CODA, Role.PAUSE]


def test_a_consonant_at_the_open_end_awaits_its_vowel():
    assert syllabify(["a", "m"]) == ([Role.NUCLEUS, Role.ONSET], [0, 1])
