import numpy as np
import pytest

from avatar.staging import SpeakerCuts
from avatar.staging.interview.cuts import SHORTEST_SHOT, planned_cuts

FPS = 50


def speaking(seconds, *turns):
    frames = np.zeros((seconds * FPS, 2), bool)
    for person, start, end in turns:
        frames[round(start * FPS) : round(end * FPS), person] = True
    return frames.tolist()


def live(frames):
    rule = SpeakerCuts()
    shots = [None, *(rule.step(1 / FPS, frame) for frame in frames)]
    return [(round(at / FPS, 1), shot) for at, shot in enumerate(shots[1:]) if shot != shots[at]]


def test_it_opens_on_both_and_follows_the_speaker_but_not_a_murmur():
    frames = speaking(14, (0, 0, 6), (1, 3, 3.4), (1, 6.3, 14), (0, 9, 9.5))
    assert live(frames) == [(2.0, 0), (7.0, 1)]
    assert np.round(planned_cuts(frames, FPS)[1:], 1).tolist() == [[2.0, 0], [6.1, 1]]


@pytest.mark.parametrize(
    "turns",
    [
        [(0, 0, 11), (1, 5, 11)],
        [(0, 0, 5)],
        [(0, 0, 5), (1, 5, 6.2), (0, 6.2, 7.4), (1, 7.4, 8.6), (0, 8.6, 9.8), (1, 9.8, 11)],
    ],
    ids=["overlap", "silence", "quick exchange"],
)
def test_both_are_shown(turns):
    cuts = live(speaking(11, *turns))
    assert cuts[0] == (2.0, 0) and cuts[-1][1] is None and cuts[-1][0] < 8


def test_short_sentences_in_a_row_take_the_floor():
    frames = speaking(12, (0, 0, 6), (1, 6.3, 6.9), (1, 7.6, 8.2), (1, 8.9, 9.5))
    assert [shot for _, shot in live(frames)[:2]] == [shot for _, shot in planned_cuts(frames, FPS)[1:3]] == [0, 1]


def test_a_long_answer_is_relieved_by_a_shot_of_both():
    assert [shot for _, shot in live(speaking(25, (1, 0, 25)))] == [1, None, 1]


def test_no_shot_is_short_whatever_is_said():
    random = np.random.default_rng(0)
    starts = random.uniform(0, 300, 150)
    frames = speaking(300, *zip(random.integers(0, 2, 150), starts, starts + random.exponential(2, 150), strict=True))
    for cuts in (live(frames), [*planned_cuts(frames, FPS), (300, None)]):
        assert len(cuts) > 20 and np.diff([time for time, _ in cuts]).min() >= SHORTEST_SHOT - 0.11
