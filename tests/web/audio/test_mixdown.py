import numpy as np
import pytest

from tests.visemes.audio.sounds import RATE, music, timecode
from tests.web.node import run_script


@pytest.mark.parametrize("other", [timecode, music, np.zeros])
def test_the_page_keeps_the_voice_and_leaves_out_the_other_input(tmp_path, speech, other):
    voice = np.concatenate([speech, np.zeros(4 * RATE), speech])
    np.array([4 * other(len(voice)), voice], np.float32).tofile(file := tmp_path / "samples")
    run_script("audio/mixdown.ts", file)
    assert np.fromfile(file, np.float32)[2 * RATE :] == pytest.approx(voice[2 * RATE :], abs=0.01)
