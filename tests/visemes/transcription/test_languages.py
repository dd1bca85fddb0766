import pytest

from visemes import InputError
from visemes.transcription.languages import languages_of, wanted_languages
from visemes.transcription.phrases import Phrase

KNOWN = ("en", "es", "eu", "gl", "no", "hy")
# As the small model hears them. It takes half of all Basque for Spanish or for something rarer.
SPANISH, BASQUE = {"es": 0.98}, {"es": 0.6, "eu": 0.3}
ARMENIAN_BASQUE, GALICIAN_SPANISH, EITHER = {"hy": 0.5, "eu": 0.1}, {"gl": 0.98, "es": 0.01}, {"es": 0.9, "eu": 0.017}


def chosen(heard, speakers, wanted=(), seconds=4):
    phrases = [Phrase(5 * number, 5 * number + seconds, speaker) for number, speaker in enumerate(speakers)]
    return " ".join(languages_of(phrases, [dict.fromkeys(KNOWN, 1e-5) | one for one in heard], wanted))


@pytest.mark.parametrize("wanted", [(), ("es", "eu")])
def test_spanish_and_basque_alternate_even_in_one_voice(wanted):
    heard = [SPANISH, BASQUE, SPANISH, ARMENIAN_BASQUE, SPANISH, BASQUE]
    assert chosen(heard, "ABABAB", wanted) == chosen(heard, "AAAAAA", wanted) == "es eu es eu es eu"


def test_two_turns_are_enough_to_find_both_languages():
    assert chosen([SPANISH, BASQUE], "AB") == "es eu"


def test_one_odd_phrase_brings_in_no_language_but_a_clear_one_does():
    assert chosen([SPANISH, GALICIAN_SPANISH, SPANISH], "ABC") == "es es es"
    assert chosen([SPANISH, {"no": 0.99}, SPANISH], "ABC") == "es no es"
    assert chosen([SPANISH, {"no": 0.99}, SPANISH], "ABC", ("es", "en")) == "es es es"


def test_a_doubtful_turn_has_its_speakers_language():
    heard = [SPANISH, BASQUE, SPANISH, BASQUE, SPANISH, EITHER, SPANISH]
    assert chosen(heard, "ABABABA", ("es", "eu")).split()[5] == "eu"
    assert chosen(heard, "ABABCAC", ("es", "eu")).split()[5] == "es"


def test_languages_are_named_as_in_the_other_commands():
    assert wanted_languages("es-ES, Euskara,es,nb", KNOWN) == wanted_languages(["es", "eu", "no"], KNOWN)
    assert wanted_languages(None, KNOWN) == wanted_languages("auto", KNOWN) == ()
    assert wanted_languages(None, ["en"]) == ("en",)
    with pytest.raises(InputError, match=r"'xx'; with this model, use en, es, eu, or"):
        wanted_languages("es,xx", KNOWN)
