import numpy as np
import pytest

from visemes.prosody import SpeakerModel
from visemes.util.timing import FPS


def listen(speaker, seconds, *, hz, level):
    """Vowels with ranges of 2 semitones and 4 dB."""
    for height, loudness in np.random.default_rng(0).standard_normal((seconds * FPS, 2)):
        speaker.observe(hz * 2 ** (2 * height / 12), level + 4 * loudness)


@pytest.mark.parametrize(("hz", "semitones", "level"), [(50, -12, -55), (400, 24, -12)])
def test_it_forms_in_two_seconds(hz, semitones, level):
    speaker = SpeakerModel()
    listen(speaker, 2, hz=hz, level=level)
    assert speaker.pitch.mean == pytest.approx(semitones, abs=0.6)
    assert speaker.pitch.range == pytest.approx(2, abs=0.5)
    assert speaker.energy.mean == pytest.approx(level, abs=1)
    assert speaker.energy.range == pytest.approx(4, abs=0.7)


def test_it_adapts_to_a_new_speaker():
    speaker = SpeakerModel()
    listen(speaker, 120, hz=100, level=-40)
    listen(speaker, 40, hz=200, level=-20)
    assert speaker.pitch.mean == pytest.approx(12, abs=0.6)
    assert speaker.energy.mean == pytest.approx(-20, abs=1)


def test_a_wild_frame_counts_for_little():
    speaker = SpeakerModel()
    listen(speaker, 2, hz=100, level=-40)
    before = speaker.pitch.mean
    assert speaker.observe(1100, 0) == (3, 3)
    assert speaker.pitch.mean == pytest.approx(before, abs=0.05)


def test_a_monotone_keeps_a_range():
    speaker = SpeakerModel()
    for _ in range(60 * FPS):
        speaker.observe(100, -30)
    assert speaker.observe(101, -29.5) == pytest.approx((0, 0), abs=0.2)


def test_a_whisper_teaches_only_energy():
    speaker = SpeakerModel()
    listen(speaker, 2, hz=0, level=-50)
    assert speaker.pitch.count == 0
    assert speaker.energy.mean == pytest.approx(-50, abs=1)
