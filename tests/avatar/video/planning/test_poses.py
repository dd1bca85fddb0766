from fractions import Fraction

import numpy as np
import pytest

import visemes
from avatar.body import Motion
from avatar.characters import load_character
from avatar.video import Scene
from avatar.video.planning.poses import bodies, faces, travels


def track_of(**curves):
    length = len(next(iter(curves.values())))
    return visemes.Track(
        duration=length / 100, phones=[], curves=curves, pitch=np.zeros(length), energy=np.zeros(length)
    )


def column(values, name):
    return values[:, visemes.CURVES.index(name)]


def test_a_closure_between_two_frames_still_shows():
    closed = np.zeros(20, np.float32)
    closed[6:8] = 0.7, 1
    values = faces(track_of(viseme_PP=closed, jawOpen=0.4 * (1 - closed)), np.arange(5) / 25)
    assert column(values, "viseme_PP").tolist() == [0, 0, 1, 0, 0]
    assert column(values, "jawOpen") == pytest.approx([0.4, 0.4, 0, 0.4, 0.4])


def test_frames_fall_between_samples_and_rest_after_the_end():
    values = faces(track_of(jawOpen=np.arange(10, dtype=np.float32) / 10), np.arange(5) / 30)
    assert column(values, "jawOpen") == pytest.approx([0, 1 / 3, 2 / 3, 0, 0])


def test_a_motion_keeps_its_speed_whatever_the_rate_of_the_track():
    track = visemes.Track(duration=2, phones=[], curves={}, pitch=np.zeros(201), energy=np.zeros(201))
    how = {"skeleton": load_character().skeleton, "beats": 0, "seed": 0}
    usual, slow = (next(bodies(it, [1.5], [(0, Motion.load("wave"))], **how)) for it in (track, track.resampled(25)))
    assert slow.rotations == pytest.approx(usual.rotations, abs=1e-3)


def test_the_camera_ignores_sway_and_follows_a_walk():
    aims = np.array(list(travels([np.full(3, 0.05)] * 30 + [np.array([3.0, 0, 0])] * 60, Fraction(30))))
    assert not aims[:30].any()
    assert aims[-1] == pytest.approx([3, 0, 0], abs=0.15)


@pytest.mark.parametrize(
    ("given", "meant"),
    [(29.97, "30000/1001"), (23.98, "24000/1001"), (Fraction("59.94"), "60000/1001"), (12.5, "25/2")],
)
def test_a_rounded_rate_means_the_exact_one(given, meant):
    assert Scene(fps=given).fps == Fraction(meant)
