import numpy as np

import visemes


def test_accents_are_heard_where_the_head_nods(root):
    track = visemes.animate(root / "assets/samples/welcome.mp3", gestures=visemes.Gestures(idle=0, gaze=0, emotion=0))
    accents = visemes.Accents()
    heard = {at: emphasis for at, frame in enumerate(track.frames()) if (emphasis := accents.hear(frame)) is not None}
    assert len(heard) >= 5 and all(0 <= emphasis <= 1 for emphasis in heard.values())
    head = np.array([track.curves[name] for name in visemes.HEAD_CURVES]).T
    moves = np.linalg.norm(head[15:] - head[:-15], axis=1)
    assert np.median(moves[list(heard)]) > 3 * np.median(moves)

    for _ in range(30):
        assert accents.hear(visemes.Frame.rest(0)) is None
    assert not accents.speaking
