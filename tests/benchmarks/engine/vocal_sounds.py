"""What shouts, laughs and breaths do to the mouth, at the default delay."""

import json
import warnings

import numpy as np
import soundfile

import visemes
from assets.recipes import measures
from assets.recipes.recognizer.data.corpora import coswara
from tests.benchmarks import corpora as data
from tests.benchmarks.engine.accuracy import tracks_of

# The sentences of the takes that enrol an actor, and of those that test one.
TEXTS = {"enrol": "Kids are talking by the door.", "test": "Dogs are sitting by the door."}


def jaw_peaks(path, gain):
    """The mean of the jaw's widest quarter of frames in the speech, and its peak in the first word."""
    samples, rate = soundfile.read(path, dtype="float32")
    track = visemes.animate(gain(samples), sample_rate=rate, delay=0.04, style={})
    with warnings.catch_warnings(action="ignore"):
        words = visemes.align(samples, TEXTS[path.parts[-3]], sample_rate=rate, verbatim=True).words
    start, first_end, end = (round(time * visemes.FPS) for time in (words[0].start, words[0].end, words[-1].end))
    jaw = track.curves["jawOpen"]
    return np.sort(jaw[start:end])[(start - end) // 4 :].mean(), jaw[start:first_end].max()


def shouts(gain=lambda samples: samples):
    """For each actor, how much wider the jaw opens in strong anger than in neutral takes of the same sentences."""
    ratios = []
    for actor in sorted((measures.DATA / "styles").iterdir()):
        shouted, calm = (
            np.mean([jaw_peaks(path, gain) for path in actor.glob(f"*/*/{name}-*.flac")], 0)
            for name in ("angry-strong", "neutral-normal")
        )
        ratios.append(shouted / calm)
    whole, first_word = np.round(np.transpose(ratios).astype(float), 2).tolist()
    return {"whole take": whole, "first word": first_word}


def smiling(tracks):
    """The share of loud frames with a smile of over 0.3."""
    smiles = [
        track.curves.get("mouthSmileLeft", np.zeros(len(track.energy)))[track.energy > track.energy.max() - 15] > 0.3
        for track in tracks
    ]
    return round(float(np.mean([smile.mean() for smile in smiles])), 3)


def breaths():
    """Of the people of Coswara whom the recipe holds out."""
    sources = (source for source in coswara(data.CORPORA / "coswara") if source.held_out and source.kind == "breath")
    tracks = tracks_of({source.path: data.read(source.path) for source in sources}, 40).values()
    if not tracks:
        return {"skipped": f"needs Coswara in {data.CORPORA}"}
    return round(float(np.mean([measures.lips_as_they_should_be(track, "breath") for track in tracks])), 3)


def measure():
    laughs = {stem: samples for stem, samples in measures.recordings("voices").items() if stem.startswith("laugh")}
    return {
        "shouts": shouts(),
        "shouts, all at one level": shouts(lambda samples: samples * 0.7 / np.abs(samples).max()),
        "smiling": {
            "laughs": smiling(tracks_of(laughs, 40).values()),
            "read sentences": smiling(tracks_of(measures.recordings("phones"), 40).values()),
        },
        "breaths that part the lips": breaths(),
    }


if __name__ == "__main__":
    print(json.dumps(measure()))
