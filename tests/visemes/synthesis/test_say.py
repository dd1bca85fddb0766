import json
from itertools import pairwise

import numpy as np
import pytest
import soundfile

import visemes
from visemes.phonetics.phones import LANGUAGE_PHONES, VOWELS
from visemes.synthesis import sentences
from visemes.synthesis.engines.embedded import EmbeddedVoice, _timed_phones
from visemes.synthesis.engines.mnemonics import mnemonics
from visemes.synthesis.engines.symbols import symbols
from visemes.synthesis.engines.synthesizer import WordToSay
from visemes.text import espeak, pronounce
from visemes.text.pronunciation import from_sounds

LIPS = {
    "en": "Bob may pump the baby's map, remember?",
    "es": "Pablo bebe mi sopa, y compró un buen mapa.",
    "eu": "Bihar amonak mapa bat eta piperra, pixka bat.",
}


@pytest.fixture(params=["embedded", "neural"])
def english(request):
    return request.getfixturevalue("neural") if request.param == "neural" else None


def during(track, curve, span):
    values = track.curves.get(curve, np.zeros(len(track.pitch)))
    return values[round(span.start * track.fps) : max(round(span.end * track.fps), round(span.start * track.fps) + 1)]


def phones(track):
    return [span.phone for span in track.phones if span.phone != "sil"]


def loudness(speech, start, end):
    return np.sqrt(
        np.square(speech.samples[round(start * speech.sample_rate) : round(end * speech.sample_rate)]).mean()
    )


@pytest.mark.parametrize(("lang", "kind"), [("en", "neural"), *((lang, "embedded") for lang in LIPS)])
def test_every_p_b_and_m_shuts_the_lips(request, lang, kind):
    voice = request.getfixturevalue("neural") if kind == "neural" else None
    track = visemes.say(LIPS[lang], lang=lang, voice=voice).track
    assert phones(track) == [
        phone for word in pronounce(LIPS[lang], lang=lang) for phone in word.pronunciations[0].phones
    ]
    closures = [span for span in track.phones if span.phone in ("p", "b", "m")]
    assert len(closures) >= 9
    assert sum(span.phone == "sil" for span in track.phones) <= 3
    for span in closures:
        assert during(track, "viseme_PP", span).max() > 0.95
        assert (during(track, "jawOpen", span) - during(track, "mouthClose", span)).min() < 0.01
    assert (track.curves["jawOpen"] - track.curves["mouthClose"]).max() > 0.1


def test_the_lips_round_in_the_g_of_glue(english):
    def pucker(word):
        track = visemes.say(word, voice=english).track
        return during(track, "mouthPucker", next(span for span in track.phones if span.phone == "ɡ")).mean()

    assert pucker("glue") >= pucker("glee") + 0.15


def test_a_closure_belongs_to_its_stop_and_a_pause_to_nobody(english):
    speech = visemes.say("A happy papa. Stop it.", voice=english)
    spans = speech.track.phones
    stop, vowel = next((a, b) for a, b in pairwise(spans) if (a.phone, b.phone) == ("p", "ɑ"))
    level = loudness(speech, vowel.start, vowel.end)
    assert (
        min(loudness(speech, time, time + 0.01) for time in np.arange(stop.start, stop.end - 0.01, 0.005)) < level / 5
    )
    pause = max(spans[1:-1], key=lambda span: span.end - span.start)
    assert pause.phone == "sil"
    assert loudness(speech, pause.start + 0.05, pause.end) < level / 10


def test_the_voice_says_the_lexicons_phones(english, tmp_path):
    (tmp_path / "words.txt").write_text("moon = /ˈsisi/", "utf-8")
    speech = visemes.say("moon", voice=english, lexicon=visemes.Lexicon.load(tmp_path / "words.txt"))
    assert phones(speech.track) == ["s", "i", "s", "i"]
    hiss = [span for span in speech.track.phones if span.phone == "s"][1]
    sound = speech.samples[round(hiss.start * speech.sample_rate) : round(hiss.end * speech.sample_rate)]
    power = np.abs(np.fft.rfft(sound)) ** 2
    assert power[np.fft.rfftfreq(len(sound), 1 / speech.sample_rate) > 3000].sum() > 0.3 * power.sum()


@pytest.mark.parametrize("lang", LIPS)
def test_the_embedded_voice_says_every_phone(lang):
    voice, vowel = EmbeddedVoice(lang), "ɑ" if lang == "en" else "a"
    for phone in sorted(LANGUAGE_PHONES[lang] - {"sil"}):
        sounds = (
            [("k", 0), (phone, int(phone != "ə")), ("k", 0)]
            if phone in VOWELS
            else [(vowel, 0), (phone, 0), (vowel, 1)]
        )
        _, events = voice._synthesize(mnemonics([WordToSay("", from_sounds(sounds), ".")], lang))
        assert phone in [heard for heard, _, _ in _timed_phones(events, 9, lang)]


@pytest.mark.parametrize(
    ("accent", "text"),
    [
        ("en", "father parked better cars coffee table"),
        ("en-us", "better water found birds sleeping"),
        ("es", "abogado tengo causa perro llave cielo"),
        ("eu", "atzo zazpi goiz baso etxe"),
    ],
)
def test_a_piper_voice_gets_the_symbols_that_it_was_trained_on(accent, text):
    words = pronounce(text, lang=accent[:2])
    spelled = symbols([WordToSay(word.text, word.pronunciations[0]) for word in words], accent)
    expected = espeak.transcribe(text, accent).replace("_", "").replace("ɛŋ", "eŋ")
    assert " ".join(map("".join, spelled)) == expected


@pytest.mark.parametrize(("text", "phone"), [("Mmm.", "m"), ("Shhh!", "ʃ")])
def test_an_interjection_is_one_held_sound(text, phone):
    [held] = [span for span in visemes.say(text).track.phones if span.phone != "sil"]
    assert held.phone == phone and held.end - held.start > 0.2


def test_every_token_is_a_word_in_order():
    text = "— Mr. Lee paid $5.50 - twice… (Why?) ..."
    track = visemes.say(text).track
    assert [word.word for word in track.words] == text.split()
    assert all(a.start <= a.end <= b.start for a, b in pairwise(track.words))
    assert [a.end for a in track.phones[:-1]] == [b.start for b in track.phones[1:]]
    assert (track.phones[0].start, track.phones[-1].end) == (0, track.duration)


def test_sentences_end_at_stops_and_paragraphs_but_not_at_abbreviations():
    text = "A title\r\n\r\nDr. J. Lee paid 3.50 in\r\nthe U.S. today. “Why?” No. 5 knows!"
    assert [" ".join(word.word for word in part.track.words) for part in visemes.say_sentences(text)] == [
        "A title",
        "Dr. J. Lee paid 3.50 in the U.S. today.",
        "“Why?”",
        "No. 5 knows!",
    ]


@pytest.mark.parametrize("text", ["and so on " * 60, "8" * 120, "zq" * 150])
def test_an_endless_sentence_is_cut_and_loses_nothing(text):
    parts = list(visemes.say_sentences(text))
    assert len(parts) > 1
    assert max(len(phones(part.track)) for part in parts) <= sentences.MAX_PHONES
    assert sum(len(phones(part.track)) for part in parts) == sum(
        len(w.pronunciations[0].phones) for w in pronounce(text)
    )
    assert [word.word for part in parts for word in part.track.words] == text.split()


def test_a_sentence_is_made_only_when_it_is_asked_for(monkeypatch):
    spoken, speak = [], EmbeddedVoice._speak
    monkeypatch.setattr(EmbeddedVoice, "_speak", lambda *given: spoken.append(given) or speak(*given))
    next(visemes.say_sentences("One. Two. Three."))
    assert len(spoken) == 1


def test_sentences_end_to_end_are_one_performance():
    parts = list(visemes.say_sentences("My map is blue. Bob may move. Pay me!"))
    spans, start = [], 0.0
    for part in parts:
        assert len(part.samples) / part.sample_rate == pytest.approx(part.track.duration, abs=1e-4)
        spans += [visemes.PhoneSpan(s.start + start, s.end + start, s.phone, s.viseme) for s in part.track.phones]
        start += part.track.duration
    samples = np.concatenate([part.samples for part in parts])
    whole = visemes.animate(samples, sample_rate=parts[0].sample_rate, phones=spans)
    for curve in ("headYaw", "jawOpen"):
        assert all(a.track.curves[curve][-1] == b.track.curves[curve][0] for a, b in pairwise(parts))
        joined = np.concatenate([part.track.curves[curve][:-1] for part in parts])
        assert np.corrcoef(joined, whole.curves[curve][: len(joined)])[0, 1] > 0.97


def test_saved_speech_is_a_wav_file_and_a_track(tmp_path):
    speech = visemes.say("Kaixo", lang="eu")
    speech.save(tmp_path / "line.1.wav")
    samples, rate = soundfile.read(tmp_path / "line.1.wav")
    assert rate == speech.sample_rate
    assert np.abs(samples - speech.samples).max() < 1e-4
    assert visemes.Track.load(tmp_path / "line.1.json").words == speech.track.words


@pytest.mark.parametrize("text", ["", " \n", "— …"])
def test_a_text_with_nothing_to_say_is_refused(text):
    with pytest.raises(visemes.InputError, match="nothing to say"):
        visemes.say(text)


def test_a_voice_for_another_language_is_refused(neural):
    with pytest.raises(visemes.InputError, match="speaks 'en', not 'es'"):
        visemes.say("hola", lang="es", voice=neural)


def test_a_bad_voice_file_says_what_is_wrong(tmp_path):
    model, settings = tmp_path / "voice.onnx", tmp_path / "voice.onnx.json"
    good = {"espeak": {"voice": "es"}, "audio": {"sample_rate": 22050}, "phoneme_id_map": {s: [0] for s in "^_$ "}}

    def refused(message):
        with pytest.raises(visemes.InputError, match=message):
            visemes.PiperVoice(model)

    refused("no such file")
    model.write_bytes(b'\x12\x01x"\x04Ceil and no more')
    refused(r"voice\.onnx\.json: is missing")
    for document, message in [
        ([], "not a usable"),
        (good | {"espeak": {"voice": "nl"}}, "speaks 'nl'"),
        (good, "damaged"),
    ]:
        settings.write_text(json.dumps(document))
        refused(message)
