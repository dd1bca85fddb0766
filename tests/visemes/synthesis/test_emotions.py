from concurrent.futures import ThreadPoolExecutor
from itertools import pairwise

import numpy as np
import parselmouth
import pytest

import visemes
from visemes.synthesis.engines.embedded import EmbeddedVoice
from visemes.synthesis.prosody import acting
from visemes.synthesis.prosody.emotions import Change, Emotion, delivery_of, places
from visemes.synthesis.prosody.settings import Prosody
from visemes.synthesis.prosody.vocoder import AnalysedSpeech, Warp
from visemes.synthesis.sentences import sentences
from visemes.text.script import script_words

TEXTS = {
    "en": "My brother bought a map, and we left.",
    "es": "Mi hermano compró un mapa, y nos fuimos.",
    "eu": "Amonak mapa bat erosi zuen, eta joan ginen.",
}
ACTED = visemes.EMOTIONS[1:]
RATE = 16_000


def pitch(samples, rate):
    hertz = parselmouth.Sound(samples.astype(float), rate).to_pitch().selected_array["frequency"]
    return hertz[hertz > 0]


def height(speech):
    return np.median(pitch(speech.samples, speech.sample_rate))


def spoken(speech):
    return [span for span in speech.track.phones if span.phone != "sil"]


def length(speech):
    return spoken(speech)[-1].end - spoken(speech)[0].start


def words_of(text):
    return next(sentences(script_words(text, "en"), EmbeddedVoice(), None)).words


@pytest.mark.parametrize(("lang", "kind"), [("en", "neural"), *((lang, "embedded") for lang in TEXTS)])
def test_happy_is_higher_and_sad_is_longer_and_the_track_keeps_step(request, lang, kind):
    voice = request.getfixturevalue("neural") if kind == "neural" else None
    takes = {name: visemes.say(TEXTS[lang], lang=lang, voice=voice, emotion=name) for name in visemes.EMOTIONS}
    assert height(takes["happy"]) > 1.2 * height(takes["neutral"]) > 1.2 * height(takes["sad"])
    assert length(takes["sad"]) > 1.15 * length(takes["angry"])
    assert length(takes["fear"]) < length(takes["neutral"])
    for name in ACTED:
        speech, track = takes[name], takes[name].track
        assert {style: value for style, value in track.style.items() if value} == {name: 1}
        assert [span.phone for span in spoken(speech)] == [span.phone for span in spoken(takes["neutral"])]
        sounding = np.flatnonzero(np.abs(speech.samples) > 0.003) / speech.sample_rate
        assert sounding[[0, -1]] == pytest.approx([spoken(speech)[0].start, spoken(speech)[-1].end], abs=0.12)
        for span in spoken(speech):
            if span.phone in ("p", "b", "m"):
                assert track.curves["viseme_PP"][round(100 * span.start) : round(100 * span.end) + 1].max() > 0.9


@pytest.mark.parametrize(
    ("emotion", "curve"),
    [("happy", "mouthSmileLeft"), ("sad", "mouthFrownLeft"), ("angry", "browDownLeft"), ("fear", "eyeWideLeft")],
)
def test_more_is_more_in_the_voice_and_in_the_face(emotion, curve):
    takes = [visemes.say(TEXTS["en"], emotion=emotion, intensity=intensity) for intensity in (0, 0.5, 1, 2)]
    raised = [abs(np.log(height(take) / height(takes[0]))) for take in takes]
    stretched = [abs(np.log(length(take) / length(takes[0]))) for take in takes]
    shown = [np.mean(take.track.curves.get(curve, 0)) for take in takes]
    for amounts in (raised, shown, stretched[::3]):
        assert all(less < more for less, more in pairwise(amounts))


def test_intensity_0_is_neutral_and_a_seed_fixes_the_take(neural):
    def samples(**options):
        return visemes.say("Good morning.", voice=neural, **options).samples

    assert np.array_equal(samples(), samples(emotion="angry", intensity=0))
    assert np.array_equal(samples(), samples(emotion="neutral", intensity=2))
    with ThreadPoolExecutor(2) as threads:
        assert np.array_equal(*threads.map(lambda _: samples(emotion="sad"), range(2)))
    assert not np.array_equal(samples(), samples(seed=-1))


def test_sentence_by_sentence_has_the_same_emotion():
    whole = visemes.say("We won. We really won!", emotion="happy", intensity=0.8)
    parts = list(visemes.say_sentences("We won. We really won!", emotion="happy", intensity=0.8))
    assert [part.track.style["happy"] for part in parts] == [0.8, 0.8]
    assert all(part.track.curves["mouthSmileLeft"].mean() > 0.1 for part in parts)
    # The embedded voice's median pitch varies by 5 % between calls, and the emotion raises it by about 25 %.
    joined = np.median(pitch(np.concatenate([part.samples for part in parts]), whole.sample_rate))
    assert joined == pytest.approx(height(whole), rel=0.08)
    assert joined > 1.15 * height(visemes.say("We won. We really won!"))


@pytest.mark.parametrize("text", ["a", "Shh!", "Hmm?", "Pst", "a, e; i: o, u, a, e", "ah " * 100])
def test_odd_texts_survive_the_strongest_emotions(text):
    for emotion in ("sad", "happy"):
        speech = visemes.say(text, emotion=emotion, intensity=2)
        assert 0.05 < np.abs(speech.samples).max() <= 1
        assert [word.word for word in speech.track.words] == text.split()
        last_sound = np.flatnonzero(np.abs(speech.samples) > 0.003)[-1] / speech.sample_rate
        assert last_sound == pytest.approx(spoken(speech)[-1].end, abs=0.15)


def test_a_recorded_syllable_pattern_is_a_template_and_others_follow_the_rules():
    delivery = delivery_of("angry")
    # As "Der Lappen liegt auf dem Eisschrank".
    recorded = acting._syllables(words_of("The letter came in the morning.")).pattern
    assert recorded == ".X.X..X."
    assert delivery.changes(recorded, is_question=False) is delivery.templates[recorded]
    assert not np.allclose(delivery.templates[recorded], places(recorded) @ delivery.rules, atol=0.1)
    assert np.array_equal(delivery.changes(".X.X", is_question=False), places(".X.X") @ delivery.rules)
    assert not delivery.changes(recorded, is_question=True)[:, Change.EARLY_PITCH : Change.LOUDNESS].any()


def test_each_phone_is_stretched_by_its_place_in_the_syllable():
    words, voice = words_of("Ten big cats."), EmbeddedVoice()
    assert acting._syllables(words).parts.tolist() == [0, 1, 2, 0, 1, 2, 0, 1, 2, 2]
    neutral = voice._speak(words, np.random.default_rng(0))
    angry = acting.acted(words, neutral, voice.sample_rate, [Prosody(emotion=Emotion("angry", 1))] * len(words))
    stretches = (np.diff(angry.times) / np.diff(neutral.times)).ravel()
    assert stretches[-3] > 1.1 * stretches[-1]


def test_the_vocoder_puts_each_sound_where_the_warp_says():
    time = np.arange(RATE) / RATE
    buzz = sum(np.sin(2 * np.pi * 150 * harmonic * time) / harmonic for harmonic in range(1, 20))
    recording = AnalysedSpeech((0.2 * buzz * (abs(time - 0.6) < 0.2)).astype(np.float32), RATE)
    warp = Warp(np.array([0, 0.4, 0.8, 1]), np.array([0, 1, 1.3, 1.5]))
    samples = recording.reshaped(np.full(len(recording.moments), 200.0), warp)
    assert len(samples) == 1.5 * RATE
    assert np.flatnonzero(np.abs(samples) > 0.05)[[0, -1]] / RATE == pytest.approx([1, 1.3], abs=0.03)
    assert np.median(pitch(samples, RATE)) == pytest.approx(200, rel=0.01)


@pytest.mark.parametrize(
    ("options", "fix"),
    [
        ({"emotion": "bored"}, "give one of neutral, happy"),
        ({"emotion": None}, "give one of"),
        *(({"emotion": "sad", "intensity": wrong}, "from 0 to 2") for wrong in (-0.1, 2.1, float("nan"), "1")),
    ],
)
def test_a_wrong_emotion_or_intensity_is_refused(options, fix):
    with pytest.raises(visemes.InputError, match=fix):
        visemes.say("Hello", **options)
