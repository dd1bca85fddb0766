import errno
import os
import time

import pytest

import visemes
from avatar.studio.captions.transcripts import Transcript, Transcripts
from visemes import WordSpan


@pytest.fixture
def store(tmp_path):
    return Transcripts(tmp_path / "transcripts")


def written(store, *words, show="News", resume=True):
    """Each word has a second and a row of its own."""
    transcript = Transcript(store, show, 100, resume=resume)
    for at, word in enumerate(words):
        transcript.add(WordSpan(100 + at, 100.5 + at, word, "Ana", "eu"), transcript.last_row + at + 1)
    transcript.save()
    return transcript


def texts(store, name, **span):
    return [word.word for word in store.words(name, **span)]


def test_a_transcript_goes_on_after_a_crash_in_the_middle_of_a_line(store):
    first = written(store, "Kaixo,", "lagunak.")
    first.close()
    with store.find(first.name).open("ab") as file:
        file.write(b'{"type":"word","sta')
    assert texts(store, first.name) == ["Kaixo,", "lagunak."]
    second = written(store, "Berriro.")
    assert (second.name, second.last_row, second.speakers) == (first.name, 2, ["Ana"])
    assert texts(store, first.name) == ["Kaixo,", "lagunak.", "Berriro."]
    second.close()


def test_another_show_another_server_or_a_long_break_has_its_own_transcript(store):
    first = written(store, "one")
    others = [written(store, "two", show="Sport / Weather"), written(store, "three")]
    with pytest.raises(visemes.InputError, match="is being written"):
        store.remove(first.name)
    for transcript in (first, *others):
        transcript.close()
        os.utime(store.find(transcript.name), (0, time.time() - 3600))
    (last := written(store, "four")).close()
    assert [texts(store, it["name"]) for it in store.listing()] == [["four"], ["three"], ["two"], ["one"]]
    store.remove(last.name)
    assert len(store.listing()) == 3


def test_blanked_rows_and_other_times_are_left_out(store):
    transcript = written(store, "a", "b", "c", "d")
    for row, blanked in ((2, True), (3, True), (3, False)):
        transcript.blank(row, blanked)
    transcript.close()
    assert texts(store, transcript.name) == ["a", "c", "d"]
    assert store.words(transcript.name, start=1.5, end=3) == [WordSpan(0.5, 1, "c", None, "eu")]


def test_words_wait_for_a_disk_that_is_full_and_are_written_once(store, monkeypatch):
    def refuse(_):
        raise OSError(errno.ENOSPC, "No space left on device")

    transcript = written(store, "a")
    transcript.add(WordSpan(102, 103, "b", "Ana"), 2)
    with monkeypatch.context() as patch:
        patch.setattr(os, "fsync", refuse)
        with pytest.raises(OSError, match="No space"):
            transcript.save()
    transcript.close()
    assert texts(store, transcript.name) == ["a", "b"]


def test_a_newer_transcript_is_refused_and_left_alone(store):
    store.write("Next", [data := b'{"format":"talking-avatar-captions","version":2,"show":"News","started":1}\n'])
    written(store, "a").close()
    with pytest.raises(visemes.InputError, match="is not version 1"):
        store.words("Next")
    assert store.find("Next").read_bytes() == data
