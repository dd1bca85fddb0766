import io
import re
from dataclasses import replace
from pathlib import Path

import pytest

from avatar.cli.terminal.score_summary import Summary
from visemes import AddedPhone, PhoneScore, Reason, Report, WordScore, WordStress


def word(text, score, *phones, **more):
    """A phone is its symbol, or a tuple of its symbol, its score and what was heard."""
    parts = [(it, 9.5, it) if isinstance(it, str) else it for it in phones]
    times = {"start": 0, "end": 1}
    found = [PhoneScore(phone=p, score=s, heard=h, z_acoustic=0, z_duration=0, **times) for p, s, h in parts]
    return WordScore(word=text, score=score, phones=found, **times, **more)


WORDS = [
    word("Sheep", 5.0, "ʃ", ("i", 3, "ɪ"), ("p", 7.5, "p")),
    word("love", 9.4, "l", "ʌ", "v"),
    word("the", 2.0, ("ð", 2, None), ("ə", 2, None)),
    word("hotel", 6.0, "h", "oʊ", "t", "ɛ", "l", stress=WordStress(syllables=["ho", "tel"], expected=1, heard=0)),
    word("bed.", 6.0, "b", "ɛ", "d", added=[AddedPhone(phone="ə", start=0, end=1, before=3)]),
]
REASONS = {"fluency": Reason("long-pause", {}, "There is a pause of 1.2 s after “love”.")}
REPORT = Report(
    text="", score=6.4, mismatch=False, problem=None, advice=None, words=WORDS, heard=[], expected=[], fluency=7.5,
    reasons=REASONS,
)  # fmt: skip


def shown(report=REPORT, name="a.wav", width=100, has_colour=False, encoding="utf-8"):
    Summary(width, has_colour, encoding, Path("/class")).write(report, Path("/class", name), file := io.BytesIO())
    return file.getvalue().decode(encoding)


def test_it_names_each_fault_and_gives_each_reason():
    assert shown().splitlines() == [
        "a.wav",
        "  Sheep love the hotel bed.",
        "",
        "  Pronunciation  6.4  ━━━━━━────  4 of 5 words need work.",
        "  Fluency        7.5  ━━━━━━━━──  There is a pause of 1.2 s after “love”.",
        "",
        "  ✗ Sheep   5.0  /ʃip/     /i/ sounded like /ɪ/; unsure of /p/",
        "  ✓ love    9.4  /lʌv/",
        "  ✗ the     2.0  /ðə/      left out",
        "  ✗ hotel   6.0  /hoʊtɛl/  stressed HO-tel, not ho-TEL",
        "  ✗ bed.    6.0  /bɛd/     /ə/ was added at the end",
        "",
    ]


@pytest.mark.parametrize("width", [40, 60])
def test_it_fits_a_narrow_terminal_and_loses_nothing(width):
    assert max(map(len, shown(width=width).splitlines())) <= width and shown(width=width).split() == shown().split()


def test_only_its_own_colours_reach_the_terminal():
    hostile = "\x1b[2J\x9b31m\x07\r"
    reasons = {"fluency": Reason("long-pause", {}, hostile)}
    text = shown(replace(REPORT, words=[replace(WORDS[0], word=hostile)], reasons=reasons), hostile, has_colour=True)
    assert "\x1b[31m" in text and not set(re.sub(r"\x1b\[[\d;]+m", "", text)) & set("\x1b\x9b\x07\r")


def test_a_terminal_without_unicode_gets_plain_signs():
    assert "######....  4 of 5" in shown(encoding="ascii") and "+ love" in shown(encoding="ascii")


def test_a_recording_that_cannot_be_judged_gets_its_advice_and_no_marks():
    text = shown(replace(REPORT, problem="silence", advice="No speech was heard."))
    assert "No speech was heard." in text and "6.4" not in text and "sounded like" not in text
