"""The sample is the first voice. Played slower, it is a second and deeper one."""

from dataclasses import replace

import numpy as np
import pytest
import soundfile
from scipy.signal import resample_poly

import visemes
from avatar.staging import Cue, Microphone, perform
from avatar.staging.looks import with_looks
from visemes import InputError, WordSpan

RATE = 16_000


@pytest.fixture(scope="module")
def voices(root):
    """(2, samples): the first speaks from 0 to 3.5 s and from 7 s, and the second from 3.5 to 9 s."""
    samples, rate = soundfile.read(root / "assets/samples/welcome.mp3")
    high, low = (resample_poly(samples, to, rate) for to in (RATE, RATE * 7 // 5))
    both = np.zeros((2, 11 * RATE))
    both[0, :56_000], both[0, 7 * RATE :] = high[:56_000], high[56_000:120_000]
    both[1, 56_000 : 9 * RATE] = low[32_000:120_000]
    return both


@pytest.fixture
def write(tmp_path):
    def written(samples, name="talk.wav", rate=RATE):
        soundfile.write(tmp_path / name, np.transpose(samples), rate, "FLOAT")
        return tmp_path / name

    return written


def with_bleed(voices, gain=1.0):
    noise = np.random.default_rng(0).normal(0, 2e-4, voices.shape)
    return (voices + 0.2 * np.roll(voices[::-1], 80, axis=1) + noise) * [[1], [gain]]


def opening(track, start, end):
    return track.curves["jawOpen"][round(100 * start) : round(100 * end)].max()


def labelled(path, *turns):
    track = visemes.animate(path)
    return replace(track, words=[WordSpan(start, end, "word", label) for label, start, end in turns])


@pytest.mark.parametrize("given", ["found", "channels", "files"])
def test_with_a_microphone_each_nobody_speaks_the_bleed_and_both_may_speak(voices, write, given):
    sound = with_bleed(voices, gain=0.3)
    path = write(sound)
    files = [write(sound[0], "a.wav"), write(resample_poly(sound[1, : 10 * RATE], 3, 1), "b.wav", 3 * RATE)]
    microphones = {"channels": [Microphone(path, 1), Microphone(path, 2)], "files": list(map(Microphone, files))}
    first, second = perform(path, people=2, microphones=microphones.get(given, ())).tracks
    assert first.duration == second.duration == 11
    assert max(opening(first, 3.9, 6.8), opening(second, 0, 3.3), opening(second, 9.4, 11)) < 0.03
    assert (
        min(opening(first, 0, 3.5), opening(second, 3.5, 7), opening(first, 7.3, 8.8), opening(second, 7.3, 8.8)) > 0.2
    )
    # The bleed alone does move a mouth.
    assert opening(visemes.animate(path, channel=1), 3.9, 6.8) > 0.2


def test_the_voices_of_a_mix_are_told_apart(voices, write):
    mixed = voices.sum(axis=0)[: 7 * RATE]
    performance = perform(write([np.tile(mixed, 2), 0.7 * np.tile(mixed, 2)]), people=2)
    first, second = performance.tracks
    assert max(opening(first, 4.2, 6.5), opening(second, 0, 3), opening(second, 7.7, 10)) < 0.03
    assert min(opening(first, 0, 3), opening(second, 4.2, 6.5), opening(first, 7.7, 10)) > 0.2
    assert performance.pitches()[0] > performance.pitches()[1] > 0


def test_a_voice_print_says_who_is_who(voices, write):
    profile = visemes.calibrate({"neutral": [write(voices[1], "take.wav")]})
    mixed = np.tile(voices.sum(axis=0)[: 7 * RATE], 2)
    deep, high = perform(write(mixed), people=2, profiles=[profile]).pitches()
    assert 0 < deep < high


def test_channels_count_for_more_than_numbered_speakers_unless_one_is_not_a_voice(voices, write):
    def speakers(sound):
        path = write(sound)
        track = labelled(path, ("Speaker 1", 0, 2), ("Speaker 2", 2, 3), ("Speaker 2", 4, 6))
        return [word.speaker for word in perform(path, track, people=["Ana", "Jon"]).words]

    times = np.arange(voices.shape[1]) / RATE
    chimes = 0.1 * np.sin(2 * np.pi * 880 * times) * (times > 3.5)
    assert speakers(with_bleed(voices)) == ["Ana", "Ana", "Jon"]
    assert speakers([voices[0], chimes]) == ["Ana", "Jon", "Jon"]


def test_names_choose_among_the_labels_and_a_third_voice_is_only_heard(voices, write):
    path = write(voices.sum(axis=0))
    track = labelled(path, ("ANA", 0, 3.4), ("JON", 3.6, 7), ("NARRATOR", 7.1, 11))
    with pytest.warns(UserWarning, match="NARRATOR only heard"):
        performance = perform(path, track, people=["Jon Etxeberria|Mayor", "ana"])
    jon, ana = performance.tracks
    assert [word.speaker for word in performance.words] == ["ana", "Jon Etxeberria", "NARRATOR"]
    assert max(opening(jon, 0, 3.2), opening(ana, 3.9, 11), opening(jon, 7.5, 11)) < 0.03
    assert min(opening(ana, 0, 3.2), opening(jon, 3.9, 7)) > 0.2


def test_a_cue_is_for_the_speaker_unless_it_names_someone(voices, write):
    path = write(voices.sum(axis=0)[: 7 * RATE])
    track = labelled(path, ("ANA", 0, 3.4), ("Speaker 1", 3.6, 7))
    cues = [Cue(4, "emotion", "Sad 50%", seconds=1.5), Cue(4, "emotion", "happy", "Ana"), Cue(1, "gaze", "up", 2)]
    performance = perform(path, track, people=2, cues=cues, style={})
    ana, other = performance.tracks
    assert [person.title for person in performance.people] == ["Ana", ""]
    assert (set(ana.style_curves), set(other.style_curves)) == ({"happy"}, {"sad"})
    assert other.style_curves["sad"][[350, 500, 650]] == pytest.approx([0, 0.5, 0], abs=0.02)
    pitches = [with_looks(performance, person).curves["headPitch"][200:].mean() for person in (0, 1)]
    assert pitches[1] < -0.15 < pitches[0]
    with pytest.raises(InputError, match="line 3: 'Eve' is nobody in this video; give one of Ana, Speaker 1, 1, 2"):
        perform(path, track, people=2, cues=[Cue(1, "motion", "nod", "Eve", place="line 3")])


def test_a_track_is_played_as_it_is_and_keeps_its_emotion_around_a_cued_one(speech, write):
    path = write(np.tile(speech, 3))
    track = visemes.animate(path, style={"happy": 0.8})
    assert perform(path, track, cues=[Cue(1, "shot", "close")]).tracks == [track]
    [cued] = perform(path, track, cues=[Cue(2, "emotion", "angry"), Cue(4, "emotion", "voice")]).tracks
    assert cued.style_curves["happy"][[100, 300, 550]] == pytest.approx([0.8, 0, 0.8], abs=0.02)
    assert cued.style_curves["angry"][[100, 300, 550]] == pytest.approx([0, 1, 0], abs=0.02)
    with pytest.raises(InputError, match="no emotion named 'sulky'; give one of neutral, happy"):
        perform(path, track, cues=[Cue(1, "emotion", "sulky")])
    with pytest.warns(UserWarning, match="line 2: close at 60 s is left out.*write 1:05 as 0:01:05"):
        perform(path, track, cues=[Cue(60, "shot", "close", place="line 2")])


def test_one_person_without_cues_is_what_animate_gives(speech_file):
    [track] = perform(speech_file, seed=3).tracks
    assert track.to_json() == visemes.animate(speech_file, seed=3).to_json()
