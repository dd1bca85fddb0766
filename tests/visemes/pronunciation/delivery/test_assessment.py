import json

import numpy as np
import pytest

import visemes
from tests.benchmarks.trainer import delivery
from visemes.pronunciation.delivery.reasons import SENTENCES

RATE = 16_000


@pytest.fixture(scope="module")
def sentence(encoder, spoken):
    samples, text, rate = spoken("My", "hear.")
    samples = np.interp(np.arange(0, len(samples), rate / RATE), np.arange(len(samples)), samples).astype(np.float32)
    return samples, visemes.score(samples, text, sample_rate=RATE)


def codes(report):
    return [why.code for why in report.reasons.values()]


def test_a_native_scores_high_and_the_json_says_why(sentence):
    found = json.loads(sentence[1].to_json())
    assert min(found["fluency"], found["prosody"]) >= 9 and found["completeness"] == 10
    assert found["reasons"]["fluency"] == {"code": "fluent", "values": {}, "text": SENTENCES["fluent"]}
    assert codes(sentence[1]) == ["fluent", "natural", "complete"]
    stresses = {word["word"]: word["stress"] for word in found["words"] if word["stress"]}
    assert stresses == {"every": {"syllables": ["eve", "ry"], "expected": 0, "heard": 0}}


def test_a_pause_costs_fluency_unless_the_text_has_one(sentence):
    samples, index = delivery.paused(*sentence)
    words = sentence[1].text.split()
    report = visemes.score(samples, " ".join(words), sample_rate=RATE)
    why = report.reasons["fluency"]
    assert report.fluency < 8.5 and why.code == "long-pause" and words[index] in why.text
    assert why.values == {"seconds": pytest.approx(1, abs=0.15), "word": words[index], "index": index}
    words[index] += ","
    assert visemes.score(samples, " ".join(words), sample_rate=RATE).fluency >= 9


def test_a_repeat_is_a_hesitation(sentence):
    samples, before = sentence
    start, end = (round(RATE * time) for time in (before.words[1].start, before.words[2].end))
    report = visemes.score(np.insert(samples, end, samples[start:end]), before.text, sample_rate=RATE)
    assert report.fluency < before.fluency - 0.7 and report.reasons["fluency"].code == "hesitation"


def test_a_flat_tune_costs_prosody_alone(sentence):
    report = visemes.score(delivery.flattened(sentence[0]), sentence[1].text, sample_rate=RATE)
    assert report.prosody < 7.5 and codes(report) == ["fluent", "flat-tune", "complete"]


def test_words_that_were_left_out_are_named(sentence):
    report = visemes.score(sentence[0], "My lips move quickly with every sound I hear.", sample_rate=RATE)
    assert report.completeness == pytest.approx(10 - 8 / 9, abs=0.01)
    assert report.reasons["completeness"].values == {"count": 1, "words": ["quickly"], "indices": [3]}


def test_wrong_stress_is_named_and_lowers_its_word_alone(spoken, recognizer, tmp_path):
    samples, text, rate = spoken("Five", "maps,")
    (path := tmp_path / "words.txt").write_text("balloons = /ˈbəlunz/", "utf-8")
    right, wrong = (
        visemes.score(samples, text, sample_rate=rate, lexicon=lexicon, recognizer=recognizer)
        for lexicon in (None, visemes.Lexicon.load(path))
    )
    word = wrong.words[2]
    assert (word.stress.expected, word.stress.heard, word.verdict) == (0, 1, "wrong") and word.score <= 6.5
    assert "was bal-LOONS, and should be BAL-loons" in wrong.reasons["prosody"].text
    assert right.words[2].stress.heard == right.words[2].stress.expected == 1 and right.words[2].score > 8
    assert [w.score for w in wrong.words[3:]] == pytest.approx([w.score for w in right.words[3:]], abs=0.1)
    assert wrong.score < right.score and wrong.prosody < right.prosody
    options = {"lexicon": visemes.Lexicon.load(path), "recognizer": recognizer}
    plain = visemes.score(samples, text, sample_rate=rate, plain=True, **options).words[2]
    assert plain.stress.is_wrong
    assert plain.score == pytest.approx(np.mean([phone.score for phone in plain.phones]), abs=0.02)


def test_a_single_word_is_not_punished(spoken, recognizer):
    samples, text, rate = spoken("moon.", "moon.", before=0)
    report = visemes.score(np.pad(samples, rate // 4), text, sample_rate=rate, recognizer=recognizer)
    assert (report.fluency, report.prosody, report.completeness) == (10, 10, 10)
    assert codes(report) == ["too-short", "too-short", "complete"]


@pytest.mark.parametrize("kind", ["nothing", "silence", "another sentence"])
def test_a_recording_without_the_text_is_not_judged(sentence, kind):
    samples = {"nothing": np.zeros(1, np.float32), "silence": np.zeros(RATE, np.float32)}.get(kind, sentence[0])
    report = visemes.score(samples, "We reconvene on Thursday.", sample_rate=RATE)
    assert (report.fluency, report.prosody, report.completeness) == (2, 2, 2) and codes(report) == ["not-judged"] * 3
    assert not any(word.stress for word in report.words)


def test_the_marks_agree_with_experts(shared, encoder):
    found = delivery.against_experts(list(delivery.scored("learners", "accurate")))
    assert found["fluency"] >= 0.83 and found["prosody"] >= 0.8
    assert found["blamed, where no expert did"]["share"] <= 0.085


def test_natives_score_high_and_their_stress_is_heard(shared, encoder):
    natives = list(delivery.scored("phones", "accurate"))
    reports = [report for *_, report in natives]
    assert min(marks["mean"] for marks in delivery.spread(reports).values()) >= 9.4
    assert delivery.blamed(reports)["share"] <= 0.02
    moved = [it for _, samples, report in natives for it in delivery.moved_in_text(samples, report, sample_rate=RATE)]
    assert np.mean(moved) >= 0.86
    spoilt = delivery.spoilt(natives[::6], "accurate")
    assert spoilt["a pause of 1 s"]["fluency"] >= 1.4 and spoilt["a flat pitch"]["prosody"] >= 2.5
    assert min(found["named"]["share"] for found in spoilt.values()) >= 0.8
