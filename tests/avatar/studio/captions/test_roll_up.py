import itertools
import random

import numpy as np
import pytest

from avatar.studio.captions.recognition import Backlog
from avatar.studio.captions.roll_up import RollUp
from avatar.studio.captions.settings import CaptionSettings
from avatar.studio.taps import AudioChunk
from visemes import WordSpan


def said(text, start=0.0, speaker="Ana"):
    return [WordSpan(start + at / 4, start + (at + 1) / 4, word, speaker) for at, word in enumerate(text.split())]


def run(roll_up, start, seconds, pending=None):
    """The screen after each word, with its time."""
    times = np.arange(start, start + seconds, 0.04)
    return [(now, roll_up.rows) for now in times if roll_up.step(now, pending or {})]


def texts(rows):
    return [row.text for row in rows]


@pytest.mark.parametrize("mark", ["colour", "name", "none"])
def test_what_is_on_air_only_grows_and_no_row_is_too_long(mark):
    chance, roll_up, words, screens = random.Random(1), RollUp(), [], []
    roll_up.settings = CaptionSettings(mark_speakers=mark)
    for start in range(0, 200, 5):
        text = " ".join(chance.choice("abc") * chance.choice([1, 3, 5, 9, 50]) for _ in range(5))
        roll_up.add(said(text, start, chance.choice(["Ana", "Jon Ander Etxeberria Goikoetxea y Fernández"])), start)
        words += text.split()
        screens += [rows for _, rows in run(roll_up, start, 5)]
    screens += [rows for _, rows in run(roll_up, 200, 20)]
    for before, after in itertools.pairwise(screens):
        old = {row.id: row for row in before}
        assert all(row.text.startswith(old[row.id].text) for row in after if row.id in old)
        assert len(after) <= 2
    final = {row.id: row for rows in screens for row in rows}.values()
    assert all(len(row.text) <= (37 if row.colour == "white" else 36) for row in final)
    assert "".join(row.text.rpartition(": ")[2] for row in final).replace(" ", "") == "".join(words)
    assert {row.colour for row in final} == ({"white", "yellow"} if mark == "colour" else {"white"})
    assert any(row.text.startswith("ANA: ") for row in final) == (mark == "name")


def test_a_burst_is_shown_at_a_pace_that_can_be_read_and_then_cleared():
    roll_up = RollUp()
    roll_up.add(said("one two three four five six seven eight nine ten eleven twelve thirteen fourteen fifteen"), 0)
    shown = run(roll_up, 0, 4)
    assert texts(roll_up.rows) == ["eight nine ten eleven twelve thirteen", "fourteen fifteen"]
    assert max(now for now, rows in shown if rows[0].id == 1) > 1.5
    run(roll_up, 4, 6)
    assert roll_up.rows == ()


def test_an_answer_waits_for_the_end_of_the_question_but_not_for_ever():
    roll_up = RollUp()
    roll_up.add(said("Yes.", 3, "Jon"), 3)
    assert not run(roll_up, 3, 1, {"Ana": 1})
    roll_up.add(said("Is it so?", 1), 4)
    assert texts(run(roll_up, 4, 2)[-1][1]) == ["Is it so?", "Yes."]
    roll_up.add(said("Well?", 7, "Jon"), 7)
    assert texts(run(roll_up, 7, 4, {"Ana": 6})[-1][1]) == ["Well?"]


def test_two_who_speak_at_once_do_not_alternate_word_by_word():
    roll_up = RollUp()
    roll_up.add(said("let me finish") + said("but that is wrong", 0.1, "Jon"), 2)
    assert texts(run(roll_up, 2, 3)[-1][1]) == ["let me finish", "but that is wrong"]


def test_words_after_a_blanked_row_begin_another():
    roll_up = RollUp()
    roll_up.add(said("a wrong word"), 0)
    run(roll_up, 0, 2)
    roll_up.remove([1])
    roll_up.add(said("and on", 2), 2)
    assert [(row.id, row.text) for row in run(roll_up, 2, 2)[-1][1]] == [(2, "and on")]


def fill(backlog, start, end, character=1, rate=1000):
    for step in range(round(start * 10), round(end * 10)):
        backlog.add(AudioChunk(character, np.ones(rate // 10, np.float32), rate, (step + 1) / 10, "actor"))


def taken(backlog, now):
    return [(it.character, round(len(it.samples) / it.sample_rate), it.skips, it.ends) for it in backlog.take(now)]


def test_a_backlog_is_skipped_once_it_is_long():
    backlog = Backlog()
    fill(backlog, 0, 4)
    assert taken(backlog, 4) == [(1, 4, False, False)]
    fill(backlog, 4, 14)
    assert taken(backlog, 14) == [(1, 4, True, False)]


def test_an_utterance_ends_where_its_sound_stops_or_changes_its_rate():
    backlog = Backlog()
    fill(backlog, 0, 1)
    fill(backlog, 2, 3)
    fill(backlog, 3, 4, rate=2000)
    fill(backlog, 1, 2, character=2)
    assert taken(backlog, 4) == [(1, 1, False, True), (1, 1, False, True), (1, 1, False, False), (2, 1, False, True)]
    assert taken(backlog, 4.1) == []
    assert taken(backlog, 5) == [(1, 0, False, True)]
    assert taken(backlog, 6) == []
