import numpy as np
import pytest

import visemes
from visemes.transcription.pieces import spoken_pieces


def test_pieces_end_in_pauses_and_leave_out_silence(speech):
    line = np.concatenate((speech, np.zeros(24_000, np.float32)))
    pieces = list(spoken_pieces([np.zeros(31 * 16_000, np.float32), *[line] * 10]))
    assert all(np.any(piece) and len(piece) <= 30 * 16_000 and not piece[-800:].any() for piece in pieces)
    assert sum(map(np.count_nonzero, pieces)) == 10 * np.count_nonzero(speech)


def test_a_folder_without_a_model_is_refused(tmp_path, monkeypatch):
    monkeypatch.setattr("platformdirs.user_cache_path", lambda *_, **__: tmp_path / "cache")
    with pytest.raises(visemes.InputError, match=r"has no model\.safetensors"):
        visemes.Transcriber(tmp_path)
    for name in visemes.Transcriber.FILES:
        (tmp_path / name).write_text("cut off")
    with pytest.raises(visemes.InputError, match="not a whole Whisper model"):
        visemes.Transcriber(tmp_path)
