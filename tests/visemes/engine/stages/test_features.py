import numpy as np
import pytest

from visemes.audio.analysis.framer import Framer
from visemes.engine.stages.features import BANDS, FFT_SIZE, LATE_WINDOW, WINDOW, FilterBank, Normalizer, mel_filters
from visemes.util.timing import HOP


def features_of(samples):
    return Normalizer().push(FilterBank(mel_filters()).amplitudes(Framer(WINDOW + 1, HOP).push(samples)))


def test_the_core_agrees_with_numpy(speech):
    frames = speech[8000 : 8000 + 20 * (WINDOW + 1)].reshape(20, -1)
    power = np.abs(np.fft.rfft(np.diff(frames) * LATE_WINDOW, FFT_SIZE, norm="ortho")) ** 2
    assert FilterBank(mel_filters()).amplitudes(frames) == pytest.approx(np.sqrt(power @ mel_filters()), 1e-3, 2e-6)


def test_level_and_offset_leave_the_normalised_bands_alone(speech):
    noisy = speech + np.random.default_rng(0).normal(0, 0.01, len(speech)).astype(np.float32)
    noisy[0] = 0
    plain, changed = features_of(noisy), features_of(noisy / 10 + 0.001)
    assert changed[60:, : 2 * BANDS] == pytest.approx(plain[60:, : 2 * BANDS], abs=0.1)


def test_a_warp_moves_the_formants_and_keeps_the_top_of_the_band():
    plain, warped = mel_filters(), mel_filters(1.2)
    assert warped[50].argmax() == plain[60].argmax() > plain[50].argmax()
    assert warped[:, -1].any()
