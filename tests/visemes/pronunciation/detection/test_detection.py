import json
from itertools import pairwise

import pytest

import visemes
from avatar.voices import DownloadError, load_voice
from tests.benchmarks.trainer import minimal_pairs
from visemes.engine.recognizers import recognizer_for
from visemes.pronunciation.measurement.analysis import analyse


@pytest.fixture(scope="module")
def changed(spoken, encoder):
    """Scores "Five blue balloons, three maps, and a thin moon." against a text with one word changed."""
    samples, text, rate = spoken("Five", "moon.")
    return lambda old, new, **options: visemes.score(samples, text.replace(old, new), sample_rate=rate, **options)


def wrong_phones(report):
    return {(index, p.phone, p.heard) for index, word in enumerate(report.words) for p in word.phones if p.score < 7}


@pytest.mark.parametrize(
    ("said", "written", "expected", "heard"),
    [("maps", "mops", "ɑ", "æ"), ("moon", "noon", "n", "m"), ("thin", "theen", "i", "ɪ"), ("blue", "brew", "ɹ", "l")],
)
def test_a_swapped_sound_is_named_and_no_other_is_blamed(changed, said, written, expected, heard):
    report = changed(said, written)
    (word,) = (word for word in report.words if written in word.word)
    assert wrong_phones(report) - wrong_phones(changed(said, said)) == {(report.words.index(word), expected, heard)}
    assert word.score < 8 and word.verdict != "right" and not word.added


@pytest.mark.parametrize(
    ("said", "written", "index", "phone", "before"), [("maps", "map", 4, "s", 3), ("Five", "I've", 0, "f", 0)]
)
def test_an_added_sound_is_reported_beside_the_phones(changed, said, written, index, phone, before):
    report = changed(said, written)
    word = report.words[index]
    assert [(it.phone, it.before) for it in word.added] == [(phone, before)]
    assert word.verdict == "wrong" and word.score < 8
    assert word.added[0].start < word.added[0].end and word.added[0].start < word.end and word.start < word.added[0].end
    assert json.loads(report.to_json())["words"][index]["added"][0]["phone"] == phone
    middle = (word.added[0].start + word.added[0].end) / 2
    assert [span.phone for span in report.heard if span.start <= middle < span.end] == [phone]
    assert all(one.start < one.end <= other.start for one, other in pairwise(report.heard))


@pytest.mark.parametrize(
    ("scores", "word_score", "verdict"),
    [((9, 9), 9, "right"), ((9, 7.5), 9, "unsure"), ((9, 9), 7.5, "unsure"), ((10, 4), 9.5, "wrong"), ((), 5, "right")],
)
def test_a_word_is_right_only_if_all_of_it_is(scores, word_score, verdict):
    about = {"phone": "a", "start": 0, "end": 1, "heard": "a", "z_acoustic": 0, "z_duration": 0}
    phones = [visemes.PhoneScore(score=score, **about) for score in scores]
    assert visemes.WordScore(word="a", start=0, end=1, score=word_score, phones=phones).verdict == verdict


def test_a_doubtful_sound_gets_no_praise():
    about = {"phone": "a", "start": 0, "end": 1, "heard": "a", "z_acoustic": 0, "z_duration": 0}
    assert visemes.PhoneScore(score=9.5, doubtful=True, **about).verdict == "unsure"


def test_a_drill_with_a_wrong_sound_in_each_word_is_not_another_sentence(spoken, encoder):
    samples, _, rate = spoken("three", "maps,")
    report = visemes.score(samples, "tree mops", sample_rate=rate)
    assert not report.mismatch and report.words[1].verdict == "wrong"


# Just under the figures of docs/reference/scores.md, on a part of its cases.
LEAST = {
    "accurate": {"under 7": 0.78, "named": 0.75, "word under 8": 0.79},
    "fast": {"under 7": 0.51, "named": 0.48, "word under 8": 0.45},
}
MOST = {"another sound under 7": 0.12, "right sounds under 7": 0.03}


def test_near_pairs_are_caught_in_natives_recordings(shared, recognizer):
    chosen, paths = recognizer_for(recognizer), sorted(shared.glob("data/phones/*.flac"))
    heard = [(analyse(path, chosen), path.with_suffix(".txt").read_text("utf-8")) for path in paths]
    figures = minimal_pairs.pairs_test(heard, "en", chosen, most=3)
    assert all(figures[name] >= least for name, least in LEAST[recognizer].items()), figures
    assert all(figures[name] <= most for name, most in MOST.items()), figures


@pytest.mark.parametrize(
    ("said", "index", "heard"), [("The ship is on the ship.", 1, "ɪ"), ("The sheep is on the sheep.", 5, "i")]
)
def test_the_first_lessons_pair_is_caught_in_both_directions(encoder, said, index, heard):
    try:
        speech = visemes.say(said, voice=load_voice("en_US-ljspeech-medium"))
    except DownloadError as error:
        pytest.skip(f"needs the model hub: {error}")
    word = visemes.score(speech.samples, "The sheep is on the ship.", sample_rate=speech.sample_rate).words[index]
    assert word.score < 8 and word.verdict == "wrong"
    assert [phone.heard if phone.score < 7 else None for phone in word.phones] == [None, heard, None]


def test_a_vowel_that_the_classifier_disputes_gets_no_praise(encoder):
    try:
        speech = visemes.say("The ship is on the ship.", voice=load_voice("en_US-john-medium"))
    except DownloadError as error:
        pytest.skip(f"needs the model hub: {error}")
    word = visemes.score(speech.samples, "The sheep is on the ship.", sample_rate=speech.sample_rate).words[1]
    assert [phone.verdict == "right" for phone in word.phones] == [True, False, True]
