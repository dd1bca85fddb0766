import numpy as np
import pytest

from visemes.audio.resampling import Resampler


def resampled(rate, hertz):
    resampler = Resampler(rate)
    tone = np.sin(2 * np.pi * hertz * np.arange(rate) / rate).astype(np.float32)
    parts = []
    for steps in (1, 3, 1, 20):
        taken = resampler.needed(steps)
        parts.append(resampler.push(tone[:taken], steps))
        tone = tone[taken:]
    return np.concatenate(parts)[160:]


@pytest.mark.parametrize("rate", [8_000, 11_025, 22_050, 44_100, 44_101, 48_000, 192_000])
def test_a_tone_keeps_its_pitch_and_level(rate):
    output = resampled(rate, 1000)
    wave = np.exp(2j * np.pi * 1000 * np.arange(len(output)) / 16_000)
    amplitude = 2 * np.mean(output * wave.conj())
    assert abs(amplitude) == pytest.approx(1, abs=0.01)
    assert np.abs(output - (amplitude * wave).real).max() < 0.01


def test_what_lies_above_the_band_does_not_fold_into_it():
    assert np.abs(resampled(48_000, 10_000)).max() < 0.002
