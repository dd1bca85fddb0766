import numpy as np

import visemes


def test_accents_are_heard_where_the_head_nods(root):
    sample, nods = root / "assets/samples/welcome.mp3", visemes.Gestures(idle=0, gaze=0, emotion=0)
    # The head lets some accents pass, at random.
    tracks = [visemes.animate(sample, gestures=nods, seed=seed) for seed in range(8)]
    accents, frames = visemes.Accents(), enumerate(tracks[0].frames())
    heard = {at: emphasis for at, frame in frames if (emphasis := accents.hear(frame)) is not None}
    assert len(heard) >= 5 and all(0 <= emphasis <= 1 for emphasis in heard.values())
    heads = np.array([[track.curves[name] for name in visemes.HEAD_CURVES] for track in tracks]).T
    moves = np.linalg.norm(heads[15:] - heads[:-15], axis=1)
    assert np.median(moves[list(heard)]) > 3 * np.median(moves)

    for _ in range(30):
        assert accents.hear(visemes.Frame.rest(0)) is None
    assert not accents.speaking
