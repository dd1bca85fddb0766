"""Inputs that are too large are refused before they cost time or memory."""

import numpy as np
import pytest
import soundfile

import visemes
from visemes.engine.voice import Voice

RATE = 1000


@pytest.fixture(scope="module")
def bomb(tmp_path_factory):
    """Seven hours of silence in under 100 kB."""
    path = tmp_path_factory.mktemp("limits") / "silence.flac"
    soundfile.write(path, np.zeros(7 * 3600 * RATE, np.int16), RATE)
    assert path.stat().st_size < 100_000
    return path


@pytest.fixture
def seconds_analysed(monkeypatch):
    counts, push = [], Voice.push
    monkeypatch.setattr(Voice, "push", lambda self, *given: counts.append(len(given[0])) or push(self, *given))
    return lambda: sum(counts) / RATE


def stating(flac, seconds, path):
    """A copy whose header states another length. 0 means unknown."""
    content = bytearray(flac.read_bytes())
    content[22:26] = (seconds * RATE).to_bytes(4)
    path.write_bytes(content)
    return path


@pytest.mark.parametrize(
    "use", [visemes.animate, lambda path: visemes.align(path, "hi"), lambda path: visemes.score(path, "hi")]
)
def test_a_recording_that_states_too_many_hours_is_refused_unheard(bomb, use, seconds_analysed):
    with pytest.raises(visemes.InputError, match=r"silence\.flac: is longer than the limit of 6 hours"):
        use(bomb)
    assert not seconds_analysed()


@pytest.mark.parametrize("seconds", [0, 1])
def test_a_header_that_hides_the_length_is_found_out(bomb, seconds, tmp_path, seconds_analysed):
    with pytest.raises(visemes.InputError, match="limit of 6 hours"):
        visemes.animate(stating(bomb, seconds, tmp_path / "a.flac"), phones=[])
    assert seconds_analysed() < 130


def test_a_recording_of_unknown_length_within_the_limit_is_used_whole(tmp_path):
    soundfile.write(path := tmp_path / "a.flac", np.zeros(200 * RATE, np.int16), RATE)
    assert visemes.animate(stating(path, 0, path), phones=[]).duration == 200


@pytest.mark.parametrize(
    ("read", "limit"),
    [
        (visemes.Track.load, 1000),
        (visemes.formats.read_script, 20),
        (visemes.formats.read_captions, 20),
        (visemes.Lexicon.load, 20),
        (visemes.Reference.load, 20),
        (visemes.Profile.load, 2),
    ],
)
def test_a_huge_text_is_refused_unread(read, limit, tmp_path):
    with (tmp_path / "huge").open("wb") as file:
        file.write(b"a " * 4096)
        file.truncate(limit * 10**6 + 1)
    with pytest.raises(visemes.InputError, match=f"huge: is over the limit of {limit} MB"):
        read(tmp_path / "huge")


def test_a_textgrid_may_be_larger_than_other_scripts(tmp_path):
    head = 'File type = "ooTextFile"\n"TextGrid" 0 1 <exists> 1 "IntervalTier" "words" 0 1 1 0 1 "hello"\n'
    (path := tmp_path / "a.TextGrid").write_text(f"{head}!{'x' * 11_000_000}", "utf-16")
    assert visemes.formats.read_script(path) == "hello"


@pytest.mark.parametrize(
    ("read", "text", "message"),
    [
        (visemes.formats.read_script, "a " * 500_001, "1,000,002 characters, and the limit is 1,000,000"),
        (visemes.formats.read_script, "WEBVTT" + "\n" * 500_001, "lines, and the limit is 500,000"),
        (visemes.Lexicon.load, "\n" * 500_001, "lines, and the limit is 500,000"),
        (visemes.Lexicon.load, "a = " + "b" * 1000, "characters, and the limit is 1,000"),
        (visemes.formats.read_phones, '{"a":' * 1000 + "1" + "}" * 1000, "nested too deeply"),
        (lambda path: visemes.say(path.read_text()), "a " * 150_001, "the limit is 300,000"),
    ],
    ids=["script", "captions", "lexicon", "lexicon's line", "events", "speech"],
)
def test_a_text_of_too_many_parts_is_refused(read, text, message, tmp_path):
    (path := tmp_path / "many").write_text(text)
    with pytest.raises(visemes.InputError, match=message):
        read(path)
