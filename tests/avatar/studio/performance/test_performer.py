import numpy as np
import pytest
import soundfile

import visemes
from avatar import resources
from avatar.studio.performance.lines import Utterance
from tests.avatar.studio.rehearsal import Rehearsal
from tests.waiting import eventually

SAMPLE = resources.asset("samples/welcome.mp3")


@pytest.fixture(scope="module")
def voice():
    samples, rate = soundfile.read(SAMPLE, dtype="float32")
    return samples[: 3 * rate], rate


@pytest.mark.parametrize("delay", [0, 0.04, 0.2])
def test_each_moment_carries_the_sound_that_leads_up_to_its_face(voice, delay):
    (samples, rate), rehearsal = voice, Rehearsal(voice={"delay": delay})
    moments = rehearsal.speak(samples[:rate], rate)
    sound = np.concatenate([moment.sound for moment in moments])
    assert np.array_equal(sound, samples[: len(sound)])
    ends = np.cumsum([len(moment.sound) for moment in moments]) / rate
    assert ends == pytest.approx([moment.frame.time for moment in moments], abs=1 / rate)
    alone = visemes.Animator(rate, delay).push(samples[:rate])
    assert rehearsal.curve("jawOpen")[20:] == pytest.approx([frame.weights["jawOpen"] for frame in alone[20:]])


def test_when_the_voice_is_lost_the_mouth_shuts_and_the_idle_goes_on(voice):
    rehearsal = Rehearsal()
    rehearsal.speak(*voice, until=lambda frame: frame.weights["jawOpen"] > 0.2)
    assert rehearsal.performer.frame.weights["jawOpen"] > 0.2
    rehearsal.wait(0.7)
    rehearsal.frames.clear()
    moments = rehearsal.wait(7)
    assert rehearsal.performer.actor.state(rehearsal.now) == "lost"
    assert len(rehearsal.frames) == pytest.approx(700, abs=2)
    assert rehearsal.curve("jawOpen").max() < 0.03 and rehearsal.curve("eyeBlinkLeft").max() > 0.8
    assert not np.allclose(moments[0].pose.rotations, moments[-1].pose.rotations)

    rehearsal.speak(*voice, until=lambda frame: frame.weights["jawOpen"] > 0.2)
    assert rehearsal.performer.frame.weights["jawOpen"] > 0.2
    assert rehearsal.performer.actor.state(rehearsal.now) == "live"


def test_a_stall_is_not_made_up_afterwards():
    rehearsal = Rehearsal()
    rehearsal.wait(0.2)
    rehearsal.now += 5
    rehearsal.frames.clear()
    rehearsal.wait(0.01)
    assert 0 < len(rehearsal.frames) <= 11


def test_mute_stills_the_mouth_and_the_sound_but_not_the_meter(voice):
    rehearsal = Rehearsal()
    rehearsal.performer.actor.is_muted = True
    moments = rehearsal.speak(*voice)
    assert rehearsal.curve("jawOpen").max() < 0.03
    assert not any(moment.sound.any() for moment in moments)
    assert max(moment.peak for moment in moments) > 0.1


def test_an_expression_outlives_a_change_of_microphone(voice):
    rehearsal = Rehearsal()
    rehearsal.performer.actor.animator.style = {"happy": 1}
    rehearsal.wait(1)
    rehearsal.speak(np.zeros(48_000, np.float32), 48_000)
    assert rehearsal.frames[-1].style["happy"] > 0.9


def test_the_head_turns_to_the_presenter_and_a_close_shot_finds_the_face():
    rehearsal = Rehearsal(presenter={"x": -2, "y": 4}, placement={"x": 0.8})
    rehearsal.performer.gaze.look, rehearsal.performance.framing.shot = "presenter", "close"
    x, y, share = rehearsal.wait(1.5)[-1].window
    # The picture's left is the character's right.
    assert rehearsal.curve("headYaw")[-1] < -0.6
    assert 0.3 < x < 0.45 and y > 0.3 and share < 0.25


def test_a_line_plays_its_motion_at_its_word_and_tells_of_one_that_is_missing():
    speech = visemes.say('<speak>Good evening <motion name="wave"/>to <motion name="jig"/>all</speak>')
    rehearsal = Rehearsal()
    performer = rehearsal.performer
    performer.lines.add(Utterance([speech]))
    eventually(lambda: performer.lines.state == "speaking")
    rehearsal.wait(speech.track.words[2].start - 0.15)
    assert performer.body.playing is None
    rehearsal.wait(0.25)
    assert (performer.motion, performer.body.playing is not None) == ("wave", True)
    assert "without its motion “jig”" in rehearsal.notices[0]


def test_lines_are_spoken_in_turn_and_one_that_fails_is_told(voice):
    samples, rate = voice[0][: voice[1]], voice[1]
    speech = visemes.Speech(samples, rate, visemes.animate(samples, sample_rate=rate))

    def synthesize(text):
        if text == "bad":
            raise visemes.InputError("it has no words")
        yield speech

    rehearsal = Rehearsal()
    lines = rehearsal.performer.lines
    for text in ("one", "two", "bad"):
        lines.add(Utterance(synthesize(text)))
    eventually(lambda: rehearsal.notices)
    moments = rehearsal.wait(2.5)
    assert np.array_equal(np.concatenate([it.sound for it in moments if it.is_line]), np.tile(samples, 2))
    assert rehearsal.curve("jawOpen").max() == pytest.approx(speech.track.curves["jawOpen"].max())
    assert rehearsal.notices == ["The line was not spoken: it has no words."]
    eventually(lambda: lines.state == "none")
