"""How far the presenters' lips move beside the filmed speakers': python -m tests.benchmarks.video.mouth_range

Each presenter speaks the filmed sentences. Lengths are shares of the mouth's median width.
"""

import json

import numpy as np

import visemes
from assets.recipes.measures import DATA, lip_gap
from tests.assets.test_character import FOLDER, Presenter
from visemes.animation.curves import ARKIT_SHAPES


def ranges(gap, width):
    narrow, usual, wide = np.percentile(width, [2, 50, 98])
    shares = {"widest gap": np.percentile(gap, 98) / usual, "narrowest": narrow / usual, "widest": wide / usual}
    return {name: round(float(share), 2) for name, share in shares.items()}


def widths(presenter, track):
    """From corner to corner. The left corner is the vertex beside the lips that a pucker draws in most."""
    head = presenter.parts["Head"]
    corner = head.morphs["mouthPucker"][:, 0].argmin()
    moves = (track.curves[name] * head.morphs[name][corner, 0] for name in ARKIT_SHAPES if name in track.curves)
    return 2 * (head.rest[corner, 0] + sum(moves))


def measure():
    presenters, results = {path.stem: Presenter(path.read_bytes()) for path in sorted(FOLDER.glob("*.glb"))}, {}
    for speaker in ("lips", "lips-woman"):
        films = sorted((DATA / speaker).glob("*.csv"))
        rows = np.concatenate([np.genfromtxt(path, delimiter=",", names=True) for path in films])
        rows = rows[np.isfinite(rows["width"])]
        tracks = [visemes.animate(path.with_suffix(".flac")) for path in films]
        gap = np.concatenate([lip_gap(track) for track in tracks])
        results[speaker] = {"film": ranges(rows["inner_open"], rows["width"])} | {
            name: ranges(gap, np.concatenate([widths(presenter, track) for track in tracks]))
            for name, presenter in presenters.items()
        }
    return results


if __name__ == "__main__":
    print(json.dumps(measure()))
