"""Rhubarb cues against TIMIT's phones and GRID's filmed lips, beside a plain table from each viseme to a shape."""

import itertools
import json

import numpy as np

import visemes
from assets.recipes.measures import VISEME_OF, correlation, film, labels_at, recordings, timit_spans
from avatar.exports import to_rhubarb
from tests.benchmarks.engine.accuracy import tracks_of

TABLE = dict(zip(visemes.Viseme, "XAGBBBBBBEDCBEF", strict=True))
# How far apart the lips are in each drawing, by rank.
OPENING = {"A": 0, "X": 0, "G": 0.5, "B": 1, "F": 1, "E": 2, "C": 2, "H": 2, "D": 3}
# A sound counts as shown if one of these shapes is, between 20 ms before it and its end.
SHOWN = {"p_b_m_shut": ("PP", "A"), "f_v_on_teeth": ("FF", "G"), "open_vowels_open": ("aa", "CDH")}
ONE_FRAME = 1 / 24


def ours(track):
    return [tuple(cue.values()) for cue in json.loads(to_rhubarb(track, "json"))["mouthCues"]]


def by_table(track):
    runs = ((shape, list(run)) for shape, run in itertools.groupby(track.phones, lambda span: TABLE[span.viseme]))
    return [(run[0].start, run[-1].end, shape) for shape, run in runs]


def measure(cues_of, phones, lips):
    shown, lengths, correlations = {name: [] for name in SHOWN}, [], []
    for stem, track in phones.items():
        cues = cues_of(track)
        lengths += [end - start for start, end, _ in cues[1:-1]]
        for start, end, phone in timit_spans(stem):
            during = {shape for first, last, shape in cues if first < end and last > start - 0.02}
            for name, (viseme, shapes) in SHOWN.items():
                if VISEME_OF.get(phone) == viseme:
                    shown[name].append(bool(during & set(shapes)))
    for stem, track in lips.items():
        filmed = film("lips", stem)
        shapes = labels_at(cues_of(track), filmed["time"], "X")
        correlations.append(correlation([OPENING[shape] for shape in shapes], filmed["inner_open"]))
    figures = {name: np.mean(hits) for name, hits in shown.items()} | {
        "lip_gap_r": np.mean(correlations),
        "cues_a_second": 1 / np.mean(lengths),
        "under_a_frame": np.mean(np.array(lengths) < ONE_FRAME),
    }
    return {name: round(float(value), 3) for name, value in figures.items()}


if __name__ == "__main__":
    phones, lips = (tracks_of(recordings(folder), None) for folder in ("phones", "lips"))
    figures = {cues_of.__name__: measure(cues_of, phones, lips) for cues_of in (ours, by_table)}
    print(json.dumps({"recordings": {"phones": len(phones), "lips": len(lips)}, **figures}))
