"""What earns a tick, and what counts as a weak sound."""

import csv
import io
from dataclasses import replace

import pytest

import visemes
from avatar import tutor
from avatar.tutor.learners.locks import Locks
from tests.avatar.tutor.records import attempt

SENTENCE = tutor.Sentence("The sheep", sounds=("i", "ɪ"), pair=("sheep", "ship"))


def the_sheep(**changes):
    """All is right, but for the sounds that are named."""
    sounds = [("The", "ð"), ("The", "ə"), ("sheep", "ʃ"), ("sheep", "i"), ("sheep", "p")]
    right = (tutor.Sound(word, phone, phone, 9.9, 9.9, "right") for word, phone in sounds)
    return tutor.Attempt("now", "en", "", 9.3, 9.3, tuple(replace(it, **changes.get(it.phone, {})) for it in right))


@pytest.mark.parametrize(
    ("changes", "in_the_lesson", "as_own_text"),
    [
        ({}, "right", "right"),
        ({"i": {"verdict": "wrong"}}, "wrong", "wrong"),
        ({"ð": {"verdict": "wrong"}}, "wrong", "wrong"),
        ({"i": {"verdict": "unsure"}}, "unsure", "unsure"),
        ({"p": {"verdict": "unsure"}}, "unsure", "unsure"),
        ({"ð": {"verdict": "unsure"}}, "right", "unsure"),
        ({"p": {"added_after": "s"}}, "wrong", "wrong"),
        ({"ʃ": {"stress": "wrong"}}, "wrong", "wrong"),
        ({"ʃ": {"stress": "unsure"}}, "unsure", "unsure"),
        ({"i": {"verdict": None, "score": 4.0}}, "wrong", "wrong"),
    ],
)
def test_a_high_score_is_no_tick_while_a_sound_is_wrong_or_a_target_unsure(changes, in_the_lesson, as_own_text):
    assert (the_sheep(**changes).verdict(SENTENCE), the_sheep(**changes).verdict()) == (in_the_lesson, as_own_text)


def test_unsure_sounds_and_skipped_words_are_not_weak():
    lesson, left_out = tutor.load_lesson("en"), {"verdict": "wrong", "heard": None, "score": 2.0}
    assert tutor.propose([the_sheep(i={"verdict": "unsure", "score": 7.1})] * 5, lesson) == []
    # An earlier release gave no verdicts, and its weak sounds stay.
    assert [it.phone for it in tutor.propose([the_sheep(i={"verdict": None, "score": 7.4})], lesson)] == ["i"]
    assert tutor.propose([the_sheep(ð=left_out, ə=left_out)], lesson) == []
    assert [(it.phone, it.heard) for it in tutor.propose([the_sheep(p=left_out)], lesson)] == [("p", None)]


def test_the_history_and_its_export_keep_the_new_marks(speech_file, tmp_path):
    report = visemes.score(speech_file, "hello", recognizer="fast", accent="en-GB")
    (word,) = report.words
    added = [visemes.AddedPhone(phone=phone, start=0, end=0, before=at) for phone, at in (("e", 0), ("s", 4), ("t", 4))]
    stress = visemes.WordStress(syllables=["hel", "lo"], expected=1, heard=0)
    report = replace(report, words=[replace(word, added=added, stress=stress)], fluency=6.5, prosody=7.5)
    made = tutor.Attempt.of(report, report, lang="en")
    tutor.History(tmp_path).add("Ana", made)
    assert tutor.History(tmp_path).attempts("Ana") == [made]
    rows = list(csv.DictReader(io.StringIO(tutor.to_csv("Ana", [made]).decode("utf-8-sig"))))
    assert [row["verdict"] for row in rows] == [phone.verdict for phone in word.phones]
    assert [(row["added_before"], row["added_after"]) for row in rows] == [("e", ""), ("", ""), ("", ""), ("", "s t")]
    assert {(row["accent"], row["fluency"], row["prosody"], row["stress"]) for row in rows} == {
        ("en-GB", "6.5", "7.5", "wrong")
    }


def test_the_class_counts_each_learner_once(tmp_path):
    history = tutor.History(tmp_path)
    for name, made in [("Ana", attempt()), ("bea", attempt(score=5.0)), ("Carl", attempt(lang="es", phone="r"))]:
        history.add(name, made)
    for _ in range(4):
        history.add("ANA", attempt("van", phone="v", heard="b", score=2.0))
    Locks(tmp_path).set_passphrase("Álex", "a passphrase")
    summary = tutor.summarize_class(tmp_path, "en")
    assert [(it.name, it.is_locked, it.attempts, it.weak_sounds) for it in summary.learners] == [
        ("Álex", True, 0, ()),
        ("Ana", False, 5, ("v", "θ")),
        ("bea", False, 1, ("θ",)),
        ("Carl", False, 0, ()),
    ]
    assert [(it.phone, it.heard, it.score, it.learners) for it in summary.sounds] == [
        ("θ", "s", 4.0, ("Ana", "bea")),
        ("v", "b", 2.0, ("Ana",)),
    ]
