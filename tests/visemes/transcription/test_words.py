"""From Whisper's text to words with times, speakers and sentences."""

import itertools

import numpy as np
import pytest

from visemes import WordSpan
from visemes.engine.recognizers import recognizer_for
from visemes.speakers import Turn
from visemes.transcription.attribution import renumbered, with_speakers
from visemes.transcription.hallucinations import is_hallucinated, without_credits
from visemes.transcription.jobs import WordsJob, unwritten
from visemes.transcription.phrases import Phrase
from visemes.transcription.sentences import joined_sentences
from visemes.transcription.timing import can_align, timed_by_aligner, with_lengths
from visemes.transcription.whisper import Decoded
from visemes.transcription.windows import Window

SAID = "Pleased to meet you!"


@pytest.fixture
def window(speech):
    """The same greeting at 10 s and at 60 s."""
    phrases = tuple(Phrase(start + 0.25, start + 1.5, None, start * 100, start * 100 + 165) for start in (10, 60))
    return Window("en", phrases, np.tile(speech[: 165 * 160], 2))


def timed(window, text):
    return timed_by_aligner(window, text, recognizer_for("fast"), None)


def spans(text, gap=0.0):
    return [WordSpan(n * (0.3 + gap), n * (0.3 + gap) + 0.3, word, None, "en") for n, word in enumerate(text.split())]


def test_words_and_phones_are_on_the_recordings_clock(window):
    found = timed(window, f"{SAID} {SAID}")
    assert [word.word for word in found.words] == SAID.split() * 2
    for first, second in zip(found.words[:4], found.words[4:], strict=True):
        assert 10 <= first.start < first.end <= 11.65
        # "Pleased to" shares one closure, so the boundary may lie at either end of it.
        assert second.start - first.start == pytest.approx(50, abs=0.1)
    assert {int(phone.start // 10) for phone in found.phones} == {1, 6}


def test_a_misheard_word_stays_and_a_sentence_that_nobody_said_goes(window):
    found = timed(window, f"Police: to meet you! {SAID} Thank you all so very much for watching this programme.")
    assert " ".join(word.word for word in found.words) == f"Police: to meet you! {SAID}"


def test_words_that_the_aligner_cannot_hear_share_the_speech(window):
    hiss = np.random.default_rng(0).normal(0, 0.05, len(window.samples)).astype(np.float32)
    found = timed(Window("en", window.phrases, hiss), f"{SAID} {SAID}")
    assert [word.word for word in found.words] == SAID.split() * 2
    assert all(10 <= word.start <= word.end <= 11.65 or 60 <= word.start <= word.end <= 61.65 for word in found.words)


def test_a_phrase_that_whisper_passes_over_is_heard_again(window):
    class Hasty:
        """Writes only the first greeting of a window."""

        @property
        def whisper(self):
            return self

        def encode(self, samples):
            return samples

        def decode_all(self, windows, context):
            return [Decoded(SAID, "en", (), -0.1, 0.0) for _ in windows]

    [found] = WordsJob(Hasty())([window])
    assert [(word.word, word.start > 50) for word in found.words] == [
        (word, late) for late in (False, True) for word in SAID.split()
    ]


def test_speech_without_words_is_found():
    words = spans("one two three")
    assert unwritten(Phrase(0, 1.5), words) == unwritten(Phrase(5, 5.5), words) == []
    assert unwritten(Phrase(0, 4), words) == [(pytest.approx(0.9), 4)]
    assert unwritten(Phrase(5, 6), words) == [(5, 6)]


def test_the_aligner_takes_the_languages_that_espeak_reads_with_spaces():
    assert [can_align(lang) for lang in ("eu", "nl", "ja", "yo")] == [True, True, False, False]


def test_every_word_has_a_time_of_its_own_within_the_recording():
    times = [(0.0, 0.5), (0.5, 0.5), (0.5, 1.0), (1.0, 1.0), (1.0, 1.2)]
    words = with_lengths([WordSpan(*pair, "a") for pair in times], 1.0)
    assert all(0 <= word.start < word.end <= 1 for word in words)
    assert all(before.end <= after.start for before, after in itertools.pairwise(words))


def test_the_credits_of_subtitles_are_invented_and_talk_of_subtitles_is_not():
    assert is_hallucinated(Decoded("Subtítulos realizados por la comunidad de Amara.org", "es", (), -0.2, 0.1))
    assert is_hallucinated(Decoded("Thank you.", "en", (), -1.2, 0.9))
    assert is_hallucinated(Decoded("...", "en", (), -0.2, 0.1))
    assert not is_hallucinated(Decoded("Thank you.", "en", (), -0.3, 0.1))
    assert without_credits("Turn subtitles on. Subtitles by the Amara.org community") == "Turn subtitles on."


def test_a_change_of_speaker_moves_to_the_end_of_the_sentence_and_a_blip_is_ignored():
    words = spans("Did you see it? Yes, I saw all of it there.")
    turns = [Turn(0, 1.45, "Ana"), Turn(1.45, 2.1, "Jon"), Turn(2.1, 2.4, "Eva"), Turn(2.4, 3.3, "Jon")]
    assert [word.speaker for word in with_speakers(words, turns)] == ["Ana"] * 4 + ["Jon"] * 7


def test_a_short_answer_keeps_its_speaker():
    turns = [Turn(0, 0.6, "Ana"), Turn(0.6, 0.9, "Jon"), Turn(0.9, 1.5, "Ana")]
    assert with_speakers(spans("You too? Yes. I see."), turns)[2].speaker == "Jon"


def test_numbers_leave_no_gap():
    words = [WordSpan(0, 1, "a", name) for name in ("Speaker 3", "Ana", "Speaker 5", "Speaker 3")]
    assert [word.speaker for word in renumbered(words, ["Ana"])] == ["Speaker 1", "Ana", "Speaker 2", "Speaker 1"]


@pytest.mark.parametrize(
    ("text", "gap", "second_speaker", "mended"),
    [
        ("sí. ¿qué?", 1.0, "Ana", "Sí. ¿Qué?"),
        ("Went. home.", 0.1, "Ana", "Went home."),
        ("U.S. troops.", 0.1, "Ana", "U.S. troops."),
        ("Sí, bai.", 1.0, "Jon", "Sí. Bai."),
        ("Well, no.", 1.0, "Ana", "Well, no."),
        ("Yes. iPhones.", 1.0, "Jon", "Yes. iPhones."),
    ],
)
def test_sentences_are_mended_where_windows_meet(text, gap, second_speaker, mended):
    first, second = text.split()
    words = [WordSpan(0, 1, first, "Ana"), WordSpan(1 + gap, 3, second, second_speaker)]
    assert " ".join(word.word for word in joined_sentences(words, [0, 1])) == mended
