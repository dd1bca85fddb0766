import numpy as np
import pytest

import visemes


@pytest.mark.parametrize("delay", [None, 0.04])
def test_a_style_shows_from_its_time_also_just_before_the_end(speech, delay):
    settings = {"audio": np.tile(speech, 3), "sample_rate": 16_000, "delay": delay, "style": {}}
    plain = visemes.animate(**settings)
    track = visemes.animate(**settings, style_changes=[(5.4, {"sad": 1}), (1, {"happy": 1}), (3, {})])
    assert (track.duration, len(track.pitch), track.phones) == (plain.duration, len(plain.pitch), plain.phones)
    half_shown = [np.flatnonzero(np.diff(track.style_curves[name] > 0.5)) / 100 for name in ("happy", "sad")]
    assert np.concatenate(half_shown) == pytest.approx([1.05, 3.05, 5.45], abs=0.05)
    assert track.curves["mouthSmileLeft"][150:280].mean() > plain.curves["mouthSmileLeft"][150:280].mean() + 0.15


@pytest.mark.parametrize("changes", [{1: {"sad": 1}}, [(float("inf"), None)], [("0:01", None)]])
def test_a_change_without_a_time_and_a_style_is_refused(speech, changes):
    with pytest.raises(visemes.InputError, match="give seconds and a style"):
        visemes.animate(speech, sample_rate=16_000, style_changes=changes)
