import tracemalloc
from itertools import pairwise

import numpy as np
import pytest
import soundfile

import visemes
from tests.benchmarks.transcripts import conversations
from visemes import Turn
from visemes.speakers.clustering import speakers_of
from visemes.speakers.embedding import SLICE_SECONDS, Slices, slices_of
from visemes.speakers.network import REACH, STEP_SAMPLES, network

RATE = 16_000


@pytest.fixture(scope="module")
def dialogue(two_voices):
    """The voice changes at 4, 9 and 13 s, in the middle of words."""
    woman, man = two_voices
    return np.concatenate([woman[: 4 * RATE], man[: 5 * RATE], woman[4 * RATE : 8 * RATE], man[5 * RATE : 10 * RATE]])


def order(turns):
    return [turns[0].speaker, *(two.speaker for one, two in pairwise(turns) if one.speaker != two.speaker)]


def test_changes_are_found_where_there_is_no_pause(dialogue):
    turns = visemes.diarize(dialogue, sample_rate=RATE)
    assert order(turns) == ["Speaker 1", "Speaker 2"] * 2
    assert conversations.changes(turns) == pytest.approx([4, 9, 13], abs=0.4)
    assert all(one.start < one.end <= two.start for one, two in pairwise(turns))


def test_two_people_who_say_one_sentence_each_are_two(two_voices):
    samples = np.concatenate([voice[: 3 * RATE] for voice in two_voices])
    assert order(visemes.diarize(samples, sample_rate=RATE)) == ["Speaker 1", "Speaker 2"]


def test_one_voice_stays_one_at_any_level(two_voices):
    woman = two_voices[0]
    assert order(visemes.diarize(np.concatenate([woman, 0.03 * woman]), sample_rate=RATE)) == ["Speaker 1"]


@pytest.mark.parametrize("count", [1, 2, 3])
def test_a_given_number_of_speakers_is_kept(dialogue, count):
    assert len(set(order(visemes.diarize(dialogue, sample_rate=RATE, count=count)))) == count


@pytest.mark.parametrize("count", [0, -1, 1.5, "two"])
def test_a_bad_count_is_refused(dialogue, count):
    with pytest.raises(visemes.InputError, match="number of speakers"):
        visemes.diarize(dialogue, sample_rate=RATE, count=count)


def test_a_known_person_is_named_and_a_stranger_gets_a_free_number(dialogue, two_voices):
    profile = visemes.calibrate({"neutral": [two_voices[1][6 * RATE :]]}, sample_rate=RATE)
    assert order(visemes.diarize(dialogue, sample_rate=RATE, speakers={"Jon": profile}))[:2] == ["Speaker 1", "Jon"]
    assert order(visemes.diarize(dialogue, sample_rate=RATE, speakers={"Speaker 1": profile}))[0] == "Speaker 2"


def test_turns_keep_to_the_given_speech_and_to_the_chosen_channel(dialogue, tmp_path):
    soundfile.write(tmp_path / "both.wav", np.stack([0 * dialogue, dialogue], 1), RATE)
    told = []
    turns = visemes.diarize(tmp_path / "both.wav", channel=2, speech=[(1, 3.5)], progress=lambda *now: told.append(now))
    assert 0.9 <= turns[0].start < 1.5 < 3 < turns[-1].end <= 3.6
    assert told[-1] == pytest.approx((18, 18))
    assert visemes.diarize(tmp_path / "both.wav", channel=1) == []


def test_a_span_of_speech_may_run_to_infinity(dialogue):
    endless, to_the_end = (visemes.diarize(dialogue, sample_rate=RATE, speech=[(5, end)]) for end in (np.inf, 18))
    assert endless == to_the_end != []


@pytest.mark.parametrize("speech", [(1, 2), [(np.nan, 2)], [(4, 2)], [(1, 2, 3)]])
def test_bad_spans_of_speech_are_refused(dialogue, speech):
    with pytest.raises(visemes.InputError, match="spans of seconds"):
        visemes.diarize(dialogue, sample_rate=RATE, speech=speech)


def test_a_sample_affects_only_the_steps_within_reach():
    samples = np.random.default_rng(0).normal(0, 0.01, 100 * STEP_SAMPLES).astype(np.float32)
    before = network()(samples)[0]
    samples[50 * STEP_SAMPLES : 51 * STEP_SAMPLES] *= 100
    changed = np.flatnonzero((network()(samples)[0] != before).any(1))
    assert REACH - 2 <= abs(changed - 50).max() <= REACH


@pytest.mark.parametrize("length", [0, 1, 700, 3 * RATE])
@pytest.mark.parametrize("level", [0, 0.1])
def test_silence_and_noise_have_no_turns(length, level):
    noise = np.random.default_rng(0).normal(0, level, length).astype(np.float32)
    assert visemes.diarize(noise, sample_rate=RATE, count=2) == []


def test_a_single_word_is_one_turn_whatever_the_count(two_voices):
    assert order(visemes.diarize(two_voices[0][: RATE * 3 // 4], sample_rate=RATE, count=3)) == ["Speaker 1"]


def test_windows_join_without_a_seam(two_voices):
    samples = np.concatenate([*two_voices, two_voices[0]])[: 1280 * 320]
    slices = slices_of(samples, RATE)
    whole = network()(samples - samples[:RATE].mean())[0].reshape(len(samples) // (2 * STEP_SAMPLES), 2, -1).mean(1)
    assert slices.places[-1] * SLICE_SECONDS > 21
    assert abs(slices.embeddings - whole[slices.places]).max() < 0.02 * abs(whole).max()


def test_a_voice_keeps_its_number_through_a_long_recording_in_little_memory(two_voices):
    short, times = slices_of(np.concatenate(two_voices), RATE), 40
    places = (short.places + 400 * np.arange(times)[:, None]).ravel()
    tracemalloc.start()
    labels = speakers_of(Slices(places, np.tile(short.embeddings, (times, 1)), 32 * times), None).reshape(times, -1)
    peak = tracemalloc.get_traced_memory()[1]
    tracemalloc.stop()
    assert labels.max() == 1
    assert np.mean(labels == labels[0]) > 0.98
    assert peak < 30e6


def test_a_word_belongs_to_who_speaks_most_of_it_or_nearest_to_it():
    turns = [Turn(1, 2, "a"), Turn(2, 3, "b"), Turn(3, 3.8, "a"), Turn(8, 9, "c")]
    words = [(0, 0.1), (1.9, 2.4), (1.5, 3.8), (2.5, 2.5), (4, 5), (7, 7.5), (20, 21)]
    assert [visemes.speaker_at(turns, *word) for word in words] == list("ababacc")
    assert visemes.speaker_at([], 0, 1) is None


def test_three_real_people_on_one_microphone_are_told_apart(shared):
    cases = conversations.trios(conversations.timit())
    figures = conversations.summary(
        [conversations.tally(truth, visemes.diarize(x, sample_rate=RATE)) for x, truth in cases]
    )
    assert figures["right speaker"] >= 0.9
    assert figures["changes found"] >= 0.85
