import numpy as np

from visemes.phonetics.phones import PHONE_INDEX, PHONES, SILENCE
from visemes.pronunciation.measurement.likelihood_ratios import insertion_gains, substitution_gains

B, A, G, Z, K = (PHONE_INDEX[symbol] for symbol in ("b", "ʌ", "ɡ", "z", "k"))


def gains(said, written, bounds):
    """Each phone that is said lasts ten frames, and any other costs 1 a frame."""
    scores = np.eye(len(PHONES), dtype=np.float32)[np.repeat(said, 10)] - 1
    return substitution_gains(scores, np.array(written), np.array(bounds))


def test_no_rival_beats_a_phone_that_was_said():
    found = gains([B, A, G], [B, A, G], [0, 10, 20, 30])
    assert found.argmax(1).tolist() == [B, A, G] and not found.max(1).any()


def test_the_phone_that_was_said_gains_all_its_frames_wherever_the_boundaries_lay():
    assert gains([B, A, K, SILENCE], [B, A, G, SILENCE], [0, 10, 27, 30, 40])[2, K] == 10


def test_leaving_out_gains_the_frames_of_a_phone_that_was_squeezed_in():
    found = gains([B, A, G, A], [B, A, G, Z, A], [0, 10, 20, 27, 30, 40])
    assert found[3, SILENCE] == 3 and (np.delete(found[:, SILENCE], 3) < 0).all()


def test_a_phone_that_the_text_lacks_gains_its_frames_between_its_neighbours():
    scores = np.eye(len(PHONES), dtype=np.float32)[np.repeat([B, A, G, Z, SILENCE], 10)] - 1
    found, frames = insertion_gains(scores, np.array([B, A, G, SILENCE]), np.array([0, 10, 20, 35, 50]))
    assert np.argwhere(found > 0).tolist() == [[2, 1, Z]]
    assert found[2, 1, Z] == 10 and frames[2, 1, Z].tolist() == [30, 40]
