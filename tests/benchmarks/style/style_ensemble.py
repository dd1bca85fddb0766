"""A stacked ensemble for the category of a style, beside the regression that ships, on sentences never seen.

    python -m tests.benchmarks.style.style_ensemble [EMODB]

For each speaker, a search by cross-validation on the training takes chooses the groups of features, then the members.
EmoDB's ten sentences are split in two, and each half tests the other.
"""

import json
import sys
import warnings
from itertools import combinations
from pathlib import Path

import numpy as np
import soundfile
from sklearn.discriminant_analysis import LinearDiscriminantAnalysis
from sklearn.ensemble import ExtraTreesClassifier, StackingClassifier
from sklearn.linear_model import LogisticRegression
from sklearn.model_selection import StratifiedKFold, cross_val_score
from sklearn.neighbors import KNeighborsClassifier
from sklearn.pipeline import make_pipeline
from sklearn.preprocessing import StandardScaler
from sklearn.svm import SVC

import visemes
from tests.benchmarks.style.styles import clips, named
from visemes.engine.styles.takes import takes_of
from visemes.style.cues import CEPSTRA, CLASS_CUES
from visemes.style.general import general

MEMBERS = {
    "logistic": LogisticRegression(class_weight="balanced"),
    "lda": LinearDiscriminantAnalysis(solver="lsqr", shrinkage=0.7),
    "svm": SVC(class_weight="balanced"),
    "neighbour": KNeighborsClassifier(1),
    "trees": ExtraTreesClassifier(30, class_weight="balanced", random_state=0),
}
EMODB_STYLES = {"N": "neutral", "F": "happy", "T": "sad", "W": "angry"}


def features(samples, rate):
    cues = takes_of(samples, rate, None, general().neutral).mean
    is_spectral = (np.arange(len(cues)) % CLASS_CUES < CEPSTRA) & (np.arange(len(cues)) < 3 * CLASS_CUES)
    track = visemes.animate(samples, sample_rate=rate)
    spans = [span for span in track.phones if span.phone != "sil"]
    spoken = sum(span.end - span.start for span in spans)
    shares = [sum(span.end - span.start for span in spans if span.viseme is one) / spoken for one in visemes.Viseme]
    voiced = track.pitch > 0
    contours = [np.percentile(curve[voiced], [5, 50, 95]) for curve in (np.log1p(track.pitch), track.energy)]
    return {
        "prosodic": np.r_[cues[~is_spectral], *contours],
        "spectral": cues[is_spectral],
        "recognizer": np.r_[shares, len(spans) / spoken, spoken / (spans[-1].end - spans[0].start)],
    }


def searched(train, labels, test):
    folds = StratifiedKFold(2)

    def table(rows, groups):
        return np.array([np.concatenate([row[group] for group in groups]) for row in rows])

    def score(member, groups):
        return cross_val_score(make_pipeline(StandardScaler(), member), table(train, groups), labels, cv=folds).mean()

    choices = [groups for size in (3, 2, 1) for groups in combinations(train[0], size)]
    groups = max(choices, key=lambda groups: score(MEMBERS["lda"], groups) + score(MEMBERS["logistic"], groups))
    best = sorted(MEMBERS.items(), key=lambda item: -score(item[1], groups))[:3]
    stack = StackingClassifier(best, LogisticRegression(class_weight="balanced"), cv=folds)
    return make_pipeline(StandardScaler(), stack).fit(table(train, groups), labels).predict(table(test, groups))


def compared(splits):
    """Each split is a speaker's training and test takes, as (style, samples, rate)."""
    ensemble, regression = [], []
    for train, test in splits:
        labels, truth = [style for style, *_ in train], np.array([style for style, *_ in test])
        if min(map(labels.count, EMODB_STYLES.values())) < 2:
            continue
        rows = [[features(*audio) for _, *audio in takes] for takes in (train, test)]
        ensemble += list(searched(rows[0], labels, rows[1]) == truth)
        recordings = {name: [samples for style, samples, _ in train if style == name] for name in set(labels)}
        profile = visemes.calibrate(recordings, sample_rate=train[0][2])
        styles = [visemes.animate(samples, sample_rate=rate, speaker=profile).style for _, samples, rate in test]
        regression += list(np.array([named(style) for style in styles]) == truth)
    return {
        "takes": len(ensemble),
        "ensemble": round(np.mean(ensemble), 3),
        "regression": round(np.mean(regression), 3),
    }


def ravdess():
    for both in zip(clips("enrol").values(), clips("test").values(), strict=True):
        yield [[(style, *audio) for (style, _), audio in own.items()] for own in both]


def emodb(folder):
    paths = [path for path in sorted(folder.glob("wav/*.wav")) if path.name[5] in EMODB_STYLES]
    for speaker in sorted({path.name[:2] for path in paths}):
        halves = [
            [
                (EMODB_STYLES[path.name[5]], *soundfile.read(path, dtype="float32"))
                for path in paths
                if path.name.startswith(speaker + half)
            ]
            for half in "ab"
        ]
        yield from (halves, halves[::-1])


if __name__ == "__main__":
    warnings.simplefilter("ignore")
    results = {"shared actors": compared(ravdess())}
    print(json.dumps(results | ({"EmoDB": compared(emodb(Path(sys.argv[1])))} if sys.argv[1:] else {})))
