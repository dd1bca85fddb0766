import json
from itertools import pairwise

import numpy as np
import pytest
import soundfile

import visemes
from visemes.phonetics.phones import LANGUAGE_PHONES
from visemes.pronunciation.detection import detector


@pytest.fixture(scope="module")
def attempt(spoken):
    """Scores "Five blue balloons, three maps, and a thin moon.", or other samples, against that or another text."""
    said, written, rate = spoken("Five", "moon.")

    def score(text=written, samples=said, **options):
        return visemes.score(samples, text, sample_rate=rate, **options)

    score.samples, score.text, score.rate = said, written, rate
    return score


@pytest.mark.parametrize("plain", [False, True])
def test_clear_speech_scores_high_and_is_heard_as_written(attempt, plain):
    report = attempt(plain=plain)
    phones = [phone for word in report.words for phone in word.phones]
    assert report.score > 8
    assert (report.mismatch, report.problem, report.advice) == (False, None, None)
    assert np.mean([phone.heard == phone.phone for phone in phones]) > 0.8
    assert all(2 <= phone.score <= 10 and phone.start <= phone.end for phone in phones)
    assert all(one.end <= other.start for one, other in pairwise(phones))


def test_the_json_has_an_entry_for_each_token(attempt):
    text = 'Five blue "balloons" — 3 maps,\nand a thin moon.'
    document = json.loads(attempt(text).to_json())
    assert (document["format"], document["version"], document["text"]) == ("visemes-pronunciation", 1, text)
    assert [word["word"] for word in document["words"]] == text.split()
    assert [word["word"] for word in document["words"] if not word["phones"]] == ["—"]
    first = document["words"][0]["phones"][0]
    assert first.keys() == {"phone", "start", "end", "score", "heard", "verdict", "z"}
    assert first["z"].keys() == {"acoustic", "duration"}


@pytest.mark.parametrize("plain", [False, True])
def test_an_ending_that_is_not_said_is_the_worst_of_its_word(attempt, plain):
    report = attempt(attempt.text.replace("blue", "blues"), plain=plain)
    *said, ending = report.words[1].phones
    assert (ending.phone, ending.heard, ending.end) == ("z", None, ending.start)
    assert ending.score < min(6, *(phone.score for phone in said))
    assert [span.phone for span in report.expected].count("z") > [span.phone for span in report.heard].count("z")


def test_the_phone_that_was_said_instead_is_named(attempt):
    report = attempt(attempt.text.replace("moon", "soon"))
    wrong = report.words[-1].phones[0]
    assert wrong.phone == "s" and wrong.heard in ("m", "n", None) and wrong.score < 7
    wrong = attempt(attempt.text.replace("Five", "Fove")).words[0].phones[1]
    assert wrong.heard == "aɪ" != wrong.phone


def test_words_that_were_not_said_stay_in_the_report(attempt):
    report = attempt(attempt.text.replace("three", "seventy-six enormous geographical three"))
    missing = report.words[3:6]
    assert all(word.score == 2 and word.start == word.end for word in missing)
    assert {phone.heard for word in missing for phone in word.phones} == {None}
    assert report.words[2].score > 7 > report.score


def test_a_false_start_costs_little(attempt, spoken):
    start = spoken("Five", "blue", after=0)[0]
    assert attempt(samples=np.concatenate((start, attempt.samples))).score > attempt().score - 1.5


@pytest.mark.parametrize("text", ["We reconvene on Thursday at the usual place.", "Yes.", "Kaixo " * 300])
def test_another_sentence_is_called_so(attempt, text):
    report = attempt(text)
    assert report.mismatch and report.score <= 3 and "different sentence" in report.advice
    assert len(report.words) == len(text.split()) and all(word.phones for word in report.words)
    assert len(report.heard) > 15


def spoilt(samples, fault):
    noise = np.random.default_rng(0).standard_normal(len(samples)).astype(np.float32)
    return {
        "empty": samples[:0],
        "zeros": samples * 0,
        "not numbers": samples * np.nan,
        "faint hiss": noise * 1e-4,
        "hiss": noise * 0.05,
        "hum": 0.2 * np.sin(np.arange(len(samples)) * 0.015),
        "speech in hiss": samples + noise * samples.std(),
        "loud": np.clip(samples * 12 / np.abs(samples).max(), -1, 1),
        "loud, then turned down": np.clip(samples * 12 / np.abs(samples).max(), -1, 1) / 5,
    }[fault]


@pytest.mark.parametrize(
    ("fault", "problem"),
    [
        *((fault, "silence") for fault in ("empty", "zeros", "not numbers", "faint hiss")),
        *((fault, "noise") for fault in ("hiss", "hum", "speech in hiss")),
        *((fault, "clipped") for fault in ("loud", "loud, then turned down")),
    ],
)
def test_a_faulty_recording_gets_advice_and_a_whole_report(attempt, fault, problem):
    report = attempt(samples=spoilt(attempt.samples, fault))
    assert (report.problem, report.mismatch) == (problem, False) and report.advice
    assert all(word["phones"] and 2 <= word["score"] <= 10 for word in json.loads(report.to_json())["words"])


def test_a_recording_that_is_cut_at_either_end_is_not_another_sentence(attempt, spoken):
    for samples, *_ in (spoken("Five", "maps,", after=-0.25), spoken("balloons,", "moon.", before=-0.25)):
        report = attempt(samples=samples)
        assert (report.problem, report.mismatch) == ("cut-off", False)


def test_both_heads_can_be_animated_from_the_report(attempt):
    report = attempt()
    for spans in (report.heard, report.expected):
        track = visemes.animate(attempt.samples, sample_rate=attempt.rate, phones=spans)
        assert [span.phone for span in track.phones if span.phone != "sil"] == [span.phone for span in spans]


def test_a_long_reading_is_scored_throughout(attempt):
    report = attempt(" ".join([attempt.text] * 12), np.tile(attempt.samples, 12))
    assert not report.mismatch and abs(report.score - attempt().score) < 1


@pytest.mark.parametrize("text", ["", " \n", "— …"])
def test_a_text_with_no_words_is_refused(attempt, text):
    with pytest.raises(visemes.InputError, match="no words"):
        attempt(text)


@pytest.mark.parametrize(("lang", "text"), [("es", "El perro corre por el jardín."), ("eu", "Gaur eguraldi ona dago.")])
def test_the_other_languages_are_scored_in_their_own_phones(attempt, lang, text):
    report = attempt(text, lang=lang)
    assert report.mismatch
    phones = [phone for word in report.words for phone in word.phones]
    assert {phone.phone for phone in phones} <= LANGUAGE_PHONES[lang]
    # The only foreign sounds that are named are an English or a French r in place of the language's own.
    foreign = {(phone.phone, phone.heard) for phone in phones if phone.heard not in LANGUAGE_PHONES[lang] | {None}}
    assert foreign <= {(own, other) for own in "rɾ" for other in "ɹʁ"}


def test_scores_follow_the_experts(shared, recognizer):
    pairs = []
    for path in sorted((shared / "data/learners").glob("*.experts.json"))[::4]:
        experts = json.loads(path.read_text("utf-8"))
        samples, rate = soundfile.read(path.with_name(path.name.replace(".experts.json", ".flac")))
        pairs.append(
            (experts["score"], visemes.score(samples, experts["text"], sample_rate=rate, recognizer=recognizer).score)
        )
    assert np.corrcoef(np.transpose(pairs))[0, 1] > 0.72


def test_both_reports_come_from_one_pass_of_the_detector(spoken, monkeypatch):
    samples, text, rate = spoken("Pleased", "hear.")
    options = {"sample_rate": rate, "recognizer": "fast"}
    apart = tuple(visemes.score(samples, text, plain=plain, **options) for plain in (False, True))
    attempts, logits_of = [], detector.logits_of
    monkeypatch.setattr(detector, "logits_of", lambda *given: attempts.append(given[-1]) or logits_of(*given))
    assert visemes.score_both(samples, text, **options) == apart
    assert apart[0] != apart[1]
    assert attempts and len(attempts) == len(set(attempts))


@pytest.mark.parametrize("lang", ["en-GB", "xx", ["en"]])
def test_an_unknown_language_is_answered_with_those_that_are_scored(lang):
    with pytest.raises(visemes.InputError, match="only en, es, eu can be scored"):
        visemes.score(np.zeros(1600, np.float32), "hello", lang=lang, sample_rate=16_000)
