import numpy as np
import pytest
import soundfile

from avatar import resources
from avatar.staging import BleedGate
from tests.avatar.staging.two_microphones import HOP, RATE, conversation, gated, heard
from visemes.audio.resampling import resampled


@pytest.fixture(scope="module")
def talk():
    samples, rate = soundfile.read(resources.asset("samples/welcome.mp3"), dtype="float32")
    sentences = np.array_split(np.concatenate(list(resampled([samples], rate)))[: 9 * RATE], 4)
    return conversation(sentences[:3], sentences[::-1][:3])


@pytest.mark.parametrize(("room", "late"), [({"bleed_db": -14}, 0), ({"bleed_db": -24, "gain_db": -15}, 2)])
def test_each_microphone_passes_its_own_person_and_not_the_other(talk, room, late):
    voices, who = talk
    microphones = heard(voices, **room)
    passed = gated(BleedGate(), microphones, late_frames=late)
    before, after = ((sound.reshape(2, -1, HOP) ** 2).sum(axis=2) for sound in (microphones, passed))
    for own in (0, 1):
        for turn in (own, 2):
            assert after[own, who == turn].sum() > 0.95 * before[own, who == turn].sum()
        bleed, leaked = before[own, who == 1 - own], after[own, who == 1 - own]
        assert (leaked > bleed / 2)[bleed > np.median(bleed)].mean() < 0.1


def test_a_microphone_is_left_alone_once_the_other_has_gone(talk):
    loud, faint = heard(talk[0], bleed_db=-20)[:, : 3 * RATE].reshape(2, -1, HOP)
    gate = BleedGate()
    for piece in loud[:100]:
        gate.apply(0, piece, RATE)
    assert np.array_equal([gate.apply(1, piece, RATE) for piece in faint][60:], faint[60:])
