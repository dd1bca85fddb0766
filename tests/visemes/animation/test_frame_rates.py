import numpy as np
import pytest

import visemes


@pytest.fixture(scope="module")
def track(root):
    return visemes.animate(root / "assets/samples/welcome.mp3")


@pytest.mark.parametrize("fps", [12, 24000 / 1001, 25, 30, 60, 120])
def test_every_closure_is_on_a_frame_at_any_rate(track, fps):
    other = track.resampled(fps)
    assert len(other.pitch) == len(other.curves["jawOpen"]) == int((len(track.pitch) - 1) / 100 * fps + 1e-6) + 1
    lips, times = track.curves["viseme_PP"], np.arange(len(other.pitch)) / fps
    runs = np.flatnonzero(np.diff(lips >= 0.9, prepend=False, append=False)).reshape(-1, 2)
    assert len(runs) > 3
    for start, end in runs:
        near = (times >= start / 100 - 0.51 / fps) & (times <= end / 100 + 0.51 / fps)
        assert other.curves["viseme_PP"][near].max() >= lips[start:end].max() - 0.021
    yaw = np.interp(times, np.arange(len(lips)) / 100, track.curves["headYaw"])
    assert other.curves["headYaw"] == pytest.approx(yaw, abs=0.01)


def test_a_whole_rate_is_saved_and_another_is_refused(track):
    again = visemes.Track.from_json(track.resampled(30.0).to_json())
    assert (again.fps, again.phones, again.style) == (30, track.phones, track.style)
    with pytest.raises(visemes.InputError, match="whole frame rate"):
        track.resampled(29.97).to_json()
