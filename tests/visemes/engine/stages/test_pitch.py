import numpy as np
import pytest

from tests.visemes.engine.stages.voices import CONDITIONS, band, errors, held, hum, talk, track, vowel, with_noise
from visemes.engine.stages.pitch import PitchTracker
from visemes.util.timing import FPS, HOP, SAMPLE_RATE


def noise(seconds, level, *, below=8000):
    sound = band(np.random.default_rng(0).standard_normal(seconds * SAMPLE_RATE), 1, below)
    return sound / sound.std() * 10 ** (level / 20)


@pytest.mark.parametrize("hz", [55, 60, 82, 100, 120, 220, 440, 800, 1047])
def test_a_held_note_is_in_tune_from_the_start(hz):
    pitch, _ = track(held(hz, 1))
    np.testing.assert_allclose(pitch[5:-5], hz, rtol=0.01)


def test_a_long_note_does_not_become_background():
    pitch, _ = track(np.concatenate((noise(1, -70), np.tile(held(120, 1), 30))))
    np.testing.assert_allclose(pitch[105:-5], 120, rtol=0.01)


@pytest.mark.parametrize("hz", [80, 120, 220, 400, 800])
@pytest.mark.parametrize("condition", CONDITIONS)
def test_speech_of_known_pitch(hz, condition):
    samples, wanted = talk(hz, syllables=16)
    found = errors(wanted, track(CONDITIONS[condition](samples))[0])
    assert found["gross"] <= 0.02
    assert found["voicing"] <= 0.07


@pytest.mark.parametrize(("first", "second"), [(110, 220), (220, 110), (300, 600), (500, 100)])
def test_a_leap_is_followed(first, second):
    pitch, _ = track(np.concatenate((held(first, 1), held(second, 1))))
    np.testing.assert_allclose(pitch[FPS + 15 : -5], second, rtol=0.01)


def test_a_bass_is_heard_after_a_soprano():
    pitch, _ = track(with_noise(np.concatenate((held(800, 1), held(60, 2))), 20))
    np.testing.assert_allclose(pitch[-FPS // 2 : -5], 60, rtol=0.02)


@pytest.mark.parametrize(("lookahead", "tolerance"), [(2, 0.006), (3, 0.003), (9, 0.003), (19, 0.003)])
def test_a_glide_is_reported_on_time(lookahead, tolerance):
    # About 2 ms of the lateness is the ringing of the vowel's own formants.
    octaves_a_second = 1.5
    pitch, _ = track(0.1 * vowel(120 * 2 ** (octaves_a_second * np.arange(SAMPLE_RATE) / SAMPLE_RATE)), lookahead)
    lateness = np.arange(1, FPS + 1)[10:-10] / FPS - np.log2(pitch[10:-10] / 120) / octaves_a_second
    assert abs(np.median(lateness)) < tolerance


@pytest.mark.parametrize("lookahead", [-1, 0, 1])
def test_without_lookahead_a_note_is_heard_within_30_ms(lookahead):
    pitch, energy = PitchTracker(lookahead).push(with_noise(np.concatenate((np.zeros(50 * HOP), held(200, 0.5))), 50))
    assert not pitch[:50].any()
    np.testing.assert_allclose(pitch[52:], 200, rtol=0.03)
    np.testing.assert_allclose(energy[52:], -20, atol=1)


@pytest.mark.parametrize("lookahead", [2, 3, 19])
def test_energy_is_centred(lookahead):
    samples = np.zeros(SAMPLE_RATE)
    samples[50 * HOP - 1 : 50 * HOP + 1] = 0.5, -0.5
    _, energy = track(samples, lookahead)
    assert energy.argmax() == 49
    assert energy[48] == pytest.approx(energy[50], abs=0.1)


def test_energy_is_dbfs_and_ignores_dc():
    pitch, energy = track(0.3 + 0.1 * np.sin(2 * np.pi * 200 * np.arange(SAMPLE_RATE) / SAMPLE_RATE))
    np.testing.assert_allclose(energy[3:-3], -23.01, atol=0.05)
    np.testing.assert_allclose(pitch[5:-5], 200, rtol=0.005)


@pytest.mark.parametrize("offset", [0.0, 1e-30, 0.25])
def test_silence(offset):
    pitch, energy = track(np.full(SAMPLE_RATE, offset))
    assert not pitch.any()
    np.testing.assert_allclose(energy, -100, atol=0.01)


@pytest.mark.parametrize("muted", [0, SAMPLE_RATE], ids=["at once", "after a muted start"])
@pytest.mark.parametrize(
    "background",
    [
        noise(3, -60),
        noise(3, -20),
        noise(3, -50, below=500),
        10 ** (-45 / 20) * hum(3 * SAMPLE_RATE, 50),
        10 ** (-45 / 20) * hum(3 * SAMPLE_RATE, 60),
    ],
    ids=["hiss", "loud hiss", "fan", "50 Hz", "60 Hz"],
)
def test_background_is_unvoiced_before_any_voice_is_heard(background, muted):
    pitch, _ = track(np.concatenate((np.zeros(muted), background)))
    assert np.count_nonzero(pitch) <= 2


@pytest.mark.parametrize("lookahead", [-1, 2, 3, 19])
@pytest.mark.parametrize("frames", [1, 2, 37])
def test_block_size_changes_nothing(lookahead, frames):
    samples, _ = talk(150, syllables=6)
    tracker = PitchTracker(lookahead)
    blocks = [tracker.push(samples[at : at + frames * HOP]) for at in range(0, len(samples), frames * HOP)]
    np.testing.assert_allclose(np.concatenate(blocks, axis=1), PitchTracker(lookahead).push(samples), atol=0.01)


def test_an_empty_block_gives_no_rows():
    assert [len(rows) for rows in PitchTracker(3).push(np.zeros(0, np.float32))] == [0, 0]
