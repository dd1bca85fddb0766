import pytest

import visemes
from visemes.phonetics.phones import PHONES
from visemes.pronunciation.measurement.expected import checked_tokens, tokens_by_accent


def ways(text, accent, lang=None):
    token = checked_tokens(text, lang or accent[:2], accent=accent)[0]
    assert all(len(form.stress) == len(form.phones) for form in token.variants)
    return ["".join(PHONES[phone].symbol for phone in form.phones) for form in token.variants]


@pytest.mark.parametrize(
    ("text", "accent", "accepted", "refused"),
    [
        ("garage", "en-US", ["ɡɚɑʒ", "ɡɚɑdʒ"], ["ɡæɹɪdʒ"]),
        ("garage", "en-GB", ["ɡæɹɪdʒ", "ɡəɹɑdʒ"], []),
        ("car park", "en-US", ["kɑɹ"], ["kɑ"]),
        ("car park", "en-GB", ["kɑ"], ["kɑɹ"]),
        ("car alarm", "en-GB", ["kɑ", "kɑɹ"], []),
        ("bath", "en-GB", ["bɑθ", "bæθ"], []),
        ("bath", "en-US", ["bæθ"], ["bɑθ"]),
        ("hair", "en-GB", ["hɛə", "hɛ"], ["hɛɹ"]),
        ("letter", "en-GB", ["lɛtə"], ["lɛtɚ"]),
        ("very", "en-GB", ["vɛɹi"], ["vɛi"]),
        ("44", "en-GB", ["fɔtifɔ"], ["fɔɹtifɔɹ"]),
        ("caza", "es-ES", ["kaθa"], ["kasa"]),
        ("caza", "es-419", ["kasa"], ["kaθa"]),
        ("pollo", "es-ES", ["poʎo", "poʝo"], []),
        ("cepillo", "es-ES", ["θepiʎo", "θepiʝo"], ["sepiʝo"]),
    ],
)
def test_an_accent_has_its_natives_forms(text, accent, accepted, refused):
    found = ways(text, accent)
    assert set(accepted) <= set(found) and set(refused).isdisjoint(found)


def test_basque_may_keep_l_after_i():
    assert ways("mutila", None, "eu") == ["mutiʎa", "mutila"] and ways("bonbilla", None, "eu") == ["bonbiʎa"]


def test_a_text_that_contrasts_s_and_theta_is_castilian_unless_another_accent_is_chosen():
    assert list(tokens_by_accent("Va de caza", "es", None, None)) == ["es-ES", "es-419"]
    assert list(tokens_by_accent("De casa a la caza", "es", None, None)) == ["es-ES"]
    assert list(tokens_by_accent("De casa a la caza", "es", None, "es-419")) == ["es-419"]


@pytest.mark.parametrize(
    ("accent", "used", "heard"), [("es-ES", "es-ES", "s"), ("es_419", "es-419", None), (None, "es-419", None)]
)
def test_s_for_theta_is_an_error_only_in_castilian(encoder, accent, used, heard):
    speech = visemes.say("Tengo sinco años.", lang="es")
    report = visemes.score(
        speech.samples, "Tengo cinco años.", lang="es", accent=accent, sample_rate=speech.sample_rate
    )
    phone = report.words[1].phones[0]
    assert report.accent == used and (phone.heard if phone.score < 7 else None) == heard


@pytest.mark.parametrize(
    ("lang", "accent", "fix"), [("en", "es-ES", "en-US or en-GB"), ("eu", "en-US", "leave it out"), ("en", 1, "en-US")]
)
def test_an_accent_of_another_language_is_refused(lang, accent, fix):
    with pytest.raises(visemes.InputError, match=fix):
        visemes.score([0.0], "a", lang=lang, accent=accent, sample_rate=16_000)
