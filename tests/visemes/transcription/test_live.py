import json
import unicodedata
from dataclasses import replace
from difflib import SequenceMatcher
from itertools import pairwise

import numpy as np
import pytest
import soundfile

import visemes
from visemes.transcription.whisper import Whisper


@pytest.fixture(scope="module")
def sample(root):
    samples, rate = soundfile.read(root / "assets/samples/welcome.mp3", dtype="float32")
    return samples, rate, json.loads((root / "assets/samples/welcome.words.json").read_text())


def plain(word):
    return {"5": "five", "3": "three"}.get(key := word.strip(".,!?").lower(), key)


def test_words_come_once_in_order_and_soon_after_they_are_said(converted_whisper, sample):
    samples, rate, truth = sample
    voice, given = visemes.LiveTranscriber(converted_whisper, rate), []
    stream = np.pad(samples, (3 * rate, 2 * rate))
    for at in range(0, len(stream), rate // 10):
        given += [(word, voice.time) for word in voice.push(stream[at : at + rate // 10])]
    assert (voice.pending_since, voice.flush()) == (None, [])
    assert all(before.start < before.end <= after.start for (before, _), (after, _) in pairwise(given))
    matcher = SequenceMatcher(None, [plain(it["word"]) for it in truth], [plain(it.word) for it, _ in given])
    assert matcher.ratio() > 0.85, [word.word for word, _ in given]
    pairs = [
        (truth[a + i]["end"] + 3, *given[b + i]) for a, b, size in matcher.get_matching_blocks() for i in range(size)
    ]
    assert np.median([abs(word.end - end) for end, word, _ in pairs]) < 0.2
    # This is the stream's own clock, so it does not depend on the machine.
    assert np.median([at - end for end, _, at in pairs]) < 2.5


def test_silence_noise_and_a_chord_give_no_words(converted_whisper):
    times = np.arange(48_000) / 16_000
    chord = sum(0.1 * np.sin(2 * np.pi * pitch * times) for pitch in (220, 277, 330)) * np.exp(-3 * (times % 0.5))
    voice = visemes.LiveTranscriber(converted_whisper, 16_000)
    for sound in (0 * times, np.random.default_rng(0).normal(0, 0.05, len(times)), chord, times * np.nan):
        assert voice.push(sound) == []
    assert voice.flush() == []


def test_skipped_speech_is_never_given_and_a_name_is_spelled_as_listed(converted_whisper, speech):
    # One text in place of a list, with its accents as a Mac may paste them.
    names = unicodedata.normalize("NFD", "Pléasséd Pléassé")
    voice = visemes.LiveTranscriber(converted_whisper, 16_000, lang=["es", "en"], names=names)
    assert voice.push(speech[:14_000]) == []
    assert 0 < voice.pending_since < 0.5
    voice.skip()
    words = voice.flush(speech[:27_000])
    assert (len(words), words[0].word[:7], words[0].lang) == (4, "Pléassé", "en")
    assert words[0].start > 0.85


def test_a_name_that_whisper_repeats_does_not_take_the_place_of_the_speech(converted_whisper, speech, monkeypatch):
    def decode(self, *given, context="", decode=Whisper.decode, **more):
        decoded = decode(self, *given, **more)
        return replace(decoded, text="Olaf? Olaf? Olaf?") if context else decoded

    monkeypatch.setattr(Whisper, "decode", decode)
    words = visemes.LiveTranscriber(converted_whisper, 16_000, names=["Olaf"]).flush(speech[:27_000])
    assert [plain(word.word) for word in words[1:]] == ["to", "meet", "you"]


def test_a_language_that_the_model_lacks_is_refused(converted_whisper):
    with pytest.raises(visemes.InputError, match="the language is 'xx'"):
        visemes.LiveTranscriber(converted_whisper, 16_000, lang="xx")
