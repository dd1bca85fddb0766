import itertools

import numpy as np

from visemes.audio.analysis.gain_control import with_gain_control
from visemes.audio.analysis.speech_detector import SpeechDetector
from visemes.speakers import Turn
from visemes.transcription.phrases import Activity, Phrase, sounds_of
from visemes.transcription.windows import windows_of

RATE = 16_000


def silence(seconds):
    return np.zeros(round(seconds * RATE), np.float32)


def test_the_detector_gives_the_same_however_the_stream_is_cut(speech):
    detector = SpeechDetector()
    pieces = np.concatenate([detector.push(block) for block in np.split(speech, [1, 700, 701, 9000])])
    np.testing.assert_allclose(pieces, SpeechDetector().push(speech), atol=1e-5)


def test_levelling_keeps_the_length_and_raises_only_what_is_quiet(speech):
    samples = np.concatenate((speech, silence(1), speech[:-7] / 100))
    whole, pieces = (
        np.concatenate(list(with_gain_control(blocks))) for blocks in ([samples], np.array_split(samples, 300))
    )
    np.testing.assert_allclose(whole, pieces)
    assert len(whole) == len(samples)
    np.testing.assert_allclose(whole[: len(speech)], speech, rtol=1e-5)
    assert whole[-len(speech) :].std() > speech.std() / 20


def test_speech_is_found_at_any_loudness_and_a_chord_or_hiss_is_not(speech):
    times = np.arange(3 * RATE) / RATE
    chord = sum(np.sin(2 * np.pi * pitch * times) for pitch in (220, 277, 330)).astype(np.float32) / 10
    hiss = np.random.default_rng(0).normal(0, 0.05, 3 * RATE).astype(np.float32)
    phrases = Activity([chord, speech, hiss, silence(1), speech / 100, silence(1)]).phrases()
    assert [round(phrase.start) for phrase in phrases] == [3, 9]
    assert Activity([]).phrases() == Activity([silence(0.01)]).phrases() == []


def test_unbroken_speech_is_cut_at_a_change_of_speaker_and_into_short_phrases(speech):
    phrases = Activity([speech[3000:18000]] * 40).phrases([Turn(0, 6, "Ana"), Turn(6, 37.5, "Jon")])
    assert [phrase.speaker for phrase in phrases[:2]] == ["Ana", "Jon"]
    assert abs(phrases[0].end - 6) <= 0.3
    assert max(phrase.last - phrase.first for phrase in phrases) < 1450
    assert all(before.last == after.first for before, after in itertools.pairwise(phrases))


def test_each_window_has_one_language_and_the_samples_of_its_phrases():
    ramp = np.arange(200 * RATE, dtype=np.float32)
    phrases = [Phrase(start, start + 6, None, start * 100, (start + 6) * 100) for start in range(3, 190, 11)]
    sounds = list(sounds_of(phrases, np.array_split(ramp, 47)))
    assert [(sound[0], len(sound)) for sound in sounds] == [(phrase.start * RATE, 6 * RATE) for phrase in phrases]

    langs = ["es", "eu"] * 8 + ["es"]
    windows = list(windows_of(phrases, langs, sounds))
    assert len(windows) == 5
    for lang in ("es", "eu"):
        own = [phrase for window in windows if window.lang == lang for phrase in window.phrases]
        assert own == phrases[lang == "eu" :: 2]
    assert all(len(window.samples) == window.edges[-1] * 160 <= 29 * RATE for window in windows)


def test_a_window_ends_at_the_longest_pause():
    starts = [0, 8.1, 17, 25.1, 33.2]
    phrases = [Phrase(start, start + 8, None, round(start * 100), round(start * 100) + 800) for start in starts]
    windows = windows_of(phrases, ["en"] * 5, [silence(8)] * 5)
    assert [len(window.phrases) for window in windows] == [2, 3]
