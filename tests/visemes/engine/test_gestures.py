from dataclasses import fields

import numpy as np
import pytest

from visemes.animation.curves import CURVE_INDEX, CURVES, HEAD_CURVES
from visemes.engine.gestures import SIDEWAYS_REACH, VERTICAL_REACH, Gestures
from visemes.engine.stages.replay import GestureModel
from visemes.util.errors import InputError
from visemes.util.timing import FPS

KINDS = [field.name for field in fields(Gestures)]
SYLLABLE, PHRASE = 20, 400
ACCENTED_SYLLABLES = (3, 8, 13)


def only(*kinds, strength=1.0):
    return Gestures(**{kind: strength * (kind in kinds) for kind in KINDS})


def speech(seconds=120):
    """Pitch, energy, speech and vowel for phrases of 3 s, with three accents each and 1 s between them."""
    frame = np.arange(seconds * FPS) % PHRASE
    speaking = frame < 300
    vowel = speaking & (frame % SYLLABLE >= 6)
    accent = np.isin(frame // SYLLABLE, ACCENTED_SYLLABLES)
    pitch = vowel * 120 * 2 ** ((4 * accent - frame / 150) / 12)
    energy = np.select([vowel, speaking], [-26 + 6 * accent, -40], -70)
    return np.array([pitch, energy, speaking, vowel], np.float32)


def silence(seconds):
    return np.tile(np.array([[0], [-100], [0], [0]], np.float32), seconds * FPS)


def curve(name, strengths, inputs):
    return GestureModel(strengths, 0).push(*inputs)[0][:, CURVE_INDEX[name]]


def crossings(values, level):
    return np.flatnonzero((values[1:] > level) & (values[:-1] <= level)) + 1


@pytest.mark.parametrize("strength", [-0.1, 2.1, float("nan"), "1", None])
def test_a_bad_strength_is_refused(strength):
    with pytest.raises(InputError, match=r"brows.*0 \(off\) to 2"):
        Gestures(brows=strength)


def test_all_off_is_exactly_still():
    curves, mouth = GestureModel(only(), 0).push(*speech())
    assert not curves.any()
    assert (mouth == 1).all()


def test_the_strongest_gestures_stay_in_range_and_leave_the_mouth_alone():
    curves, _ = GestureModel(only(*KINDS, strength=2), 0).push(*speech())
    assert curves.dtype == np.float32
    for name, values in zip(CURVES, curves.T, strict=True):
        if name in HEAD_CURVES:
            assert 0 < abs(values).max() < np.radians(20)
        elif name.startswith(("jaw", "mouth", "tongue", "viseme")):
            assert not values.any()
        else:
            assert 0 <= values.min() <= values.max() <= 1


@pytest.mark.parametrize("frames", [2, 37, 500])
def test_block_size_changes_nothing(frames):
    inputs, model = speech(40), GestureModel(Gestures(), 5)
    blocks = [model.push(*inputs[:, at : at + frames]) for at in range(0, inputs.shape[1], frames)]
    for parts, whole in zip(zip(*blocks, strict=True), GestureModel(Gestures(), 5).push(*inputs), strict=True):
        np.testing.assert_allclose(np.concatenate(parts), whole, atol=1e-6)


def test_the_seed_decides():
    first, again, other = (GestureModel(Gestures(), seed).push(*speech(20))[0] for seed in (1, 1, -1))
    assert np.array_equal(first, again)
    assert abs(first - other).max() > 0.5


def test_level_and_voice_type_do_not_matter():
    inputs = speech(40)
    child = inputs.copy()
    child[0] *= 3
    child[1] -= 25
    np.testing.assert_allclose(*(GestureModel(Gestures(), 0).push(*voice)[0] for voice in (inputs, child)), atol=1e-4)


def test_kinds_are_independent():
    inputs, everything = speech(40), Gestures()
    np.testing.assert_allclose(*(curve("browInnerUp", kinds, inputs) for kinds in (only("brows"), everything)))
    apart = curve("headPitch", only("nods"), inputs) + curve("headPitch", only("idle"), inputs)
    np.testing.assert_allclose(apart, curve("headPitch", everything, inputs), atol=1e-6)
    alone, among = (crossings(curve("eyeBlinkLeft", kinds, inputs), 0.7) for kinds in (only("blinks"), everything))
    np.testing.assert_allclose(alone, among, atol=1)


def test_strengths_can_change_while_running():
    model, inputs = GestureModel(only(), 0), speech(40)
    model.push(*inputs[:, :2000])
    model.strengths = only("nods", strength=2)
    turned_on = model.push(*inputs[:, 2000:])[0][:, CURVE_INDEX["headPitch"]]
    np.testing.assert_allclose(turned_on, 2 * curve("headPitch", only("nods"), inputs)[2000:], atol=1e-6)


def test_brows_rise_within_some_accented_vowels():
    starts = crossings(curve("browInnerUp", only("brows"), speech()), 0.05)
    assert 10 < len(starts) < 60
    assert np.isin(starts[starts > PHRASE] % PHRASE // SYLLABLE, ACCENTED_SYLLABLES).all()


def test_nods_begin_on_most_accents_and_differ():
    speed = np.degrees(np.diff(curve("headPitch", only("nods"), speech()))) * FPS
    starts = crossings(speed, 12)
    assert 25 < len(starts) < 90
    assert np.isin(starts % PHRASE // SYLLABLE, ACCENTED_SYLLABLES).mean() > 0.85
    assert np.std([speed[start : start + SYLLABLE].max() for start in starts]) > 2


def test_sound_that_is_not_speech_brings_no_speech_gestures():
    inputs = speech(20)
    inputs[2:] = 0
    curves, mouth = GestureModel(only("nods", "brows", "effort"), 0).push(*inputs)
    assert not curves.any()
    assert (mouth == 1).all()


def test_a_shout_widens_eyes_and_mouth_and_then_they_relax():
    inputs = np.concatenate((speech(24), silence(10)), axis=1)
    shout = slice(2000, 2300)
    inputs[0, shout] *= 1.5
    inputs[1, shout] += 15
    curves, mouth = GestureModel(only("effort"), 0).push(*inputs)
    wide = curves[:, CURVE_INDEX["eyeWideLeft"]]
    vowels = inputs[3] > 0.5
    assert 0.9 < np.median(mouth[:2000][vowels[:2000]]) < 1.1
    assert 1.2 < np.median(mouth[shout][vowels[shout]]) <= mouth.max() <= 1.4
    assert mouth.min() >= 0.6
    assert wide[shout].max() > 2 * wide[:2000].max()
    assert abs(np.diff(mouth)).max() < 0.17
    assert (mouth[-1], wide[-1]) == (1, 0)


def test_blinks_gather_at_pauses():
    starts = crossings(curve("eyeBlinkLeft", only("blinks"), speech()), 0.5) % PHRASE
    assert np.mean((starts >= 300) & (starts < 330)) > 0.4


@pytest.mark.parametrize("strength", [0.5, 1, 2])
def test_blink_strength_sets_the_rate_and_every_blink_shuts(strength):
    lid = curve("eyeBlinkLeft", only("blinks", strength=strength), silence(3600))
    starts = crossings(lid[:-FPS], 0.05)
    assert len(starts) / 60 == pytest.approx(17 * strength, rel=0.1)
    for start in starts:
        blink = lid[start : start + 40]
        shut = np.flatnonzero(blink > 0.9)
        assert len(shut) >= 4
        assert np.count_nonzero(blink[shut[-1] :] > 0.05) > 2 * shut[0]


def test_the_eyes_hold_the_camera_while_the_head_moves():
    curves = dict(zip(CURVES, GestureModel(Gestures(), 0).push(*speech())[0].T, strict=True))
    np.testing.assert_allclose(curves["eyeLookOutLeft"], curves["eyeLookInRight"], atol=1e-6)
    leftward = curves["eyeLookOutLeft"] - curves["eyeLookInLeft"]
    downward = curves["eyeLookDownLeft"] - curves["eyeLookUpLeft"]
    for head, eyes in (("headYaw", SIDEWAYS_REACH * leftward), ("headPitch", VERTICAL_REACH * downward)):
        off_camera = abs(np.degrees(curves[head] + eyes))
        assert np.mean(off_camera < 1.5) > 0.9
        assert 2 < off_camera.max() < 8


def test_idle_motion_is_gentle_and_does_not_loop():
    yaw = curve("headYaw", only("idle"), silence(600))
    assert 0.4 < np.degrees(yaw.std()) < 2
    assert np.degrees(abs(np.diff(yaw))).max() * FPS < 5
    likeness = np.fft.irfft(abs(np.fft.rfft(yaw - yaw.mean())) ** 2)
    assert abs(likeness[10 * FPS : 300 * FPS]).max() < 0.4 * likeness[0]
